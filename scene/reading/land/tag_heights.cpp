#include "scene/reading/land/tag_heights.hpp"

#include <fmt/core.h>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

std::optional<double> parse_height(std::string text, double unit) {
    std::ranges::replace(text, ',', '.');
    if (const std::optional<double> bare = parse_number(text)) return *bare * unit;
    std::string_view rest = text;
    if (const std::optional<double> feet = take_number(rest); feet && rest.starts_with('\'')) {
        rest = trim(rest.substr(1));
        return 0.3048 * *feet + 0.0254 * take_number(rest).value_or(0);
    }
    try {
        return parse_quantity(text, Dimension::length);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
}

}  // namespace

std::optional<double> TagHeights::read(const MapFeature& feature, const std::string& key, double unit) {
    constexpr double highest = 2000;  // m
    const std::string& text = feature.tag(key);
    if (text.empty()) return std::nullopt;
    const std::optional<double> value = parse_height(text, unit);
    if (value && *value < highest) return *value >= 0 ? value : std::nullopt;
    if (unreadable_++ == 0)
        first_ = fmt::format("feature {}: {} '{}'", feature.number, printable(key), printable(text));
    return std::nullopt;
}

void TagHeights::report(const Location& file, Messages& warnings) const {
    if (unreadable_ == 0) return;
    warnings.add(file, fmt::format("{} cannot be read{}, so the height comes from elsewhere; write it in metres",
                                   first_, unreadable_ > 1 ? fmt::format(", nor can {} more", unreadable_ - 1) : ""));
}

}  // namespace risray
