#include "scene/output/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace risray {
namespace {

std::size_t characters(const std::string& utf8) {
    return std::ranges::count_if(utf8, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

}  // namespace

std::string Table::text(std::size_t indent) const {
    std::vector<std::vector<std::string>> lines = rows;
    if (!header.empty()) lines.insert(lines.begin(), header);
    std::vector<std::size_t> widths;
    for (const auto& line : lines) {
        widths.resize(std::max(widths.size(), line.size()));
        for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], characters(line[i]));
    }
    std::string result;
    for (const auto& line : lines) {
        result.append(indent, ' ');
        for (std::size_t i = 0; i < line.size(); ++i) {
            const std::string padding(widths[i] - characters(line[i]), ' ');
            result += (i < text_columns ? line[i] + padding : padding + line[i]) + "  ";
        }
        while (result.ends_with(' ')) result.pop_back();
        result += '\n';
    }
    return result;
}

std::string fixed(double value, int decimals, const char* absent) {
    if (!std::isfinite(value)) return absent;
    return fmt::format("{:.{}f}", std::abs(value) < 0.5 * std::pow(10, -decimals) ? 0.0 : value, decimals);
}

std::string percent(double share, int decimals) { return fixed(100 * share, decimals, "-") + " %"; }

std::string frequency_text(double hertz) {
    return hertz >= 1e9 ? fmt::format("{:g} GHz", hertz / 1e9) : fmt::format("{:g} MHz", hertz / 1e6);
}

std::string height_text(double metres, bool is_above_ground) {
    return is_above_ground ? fmt::format("{:g} m above the ground", metres) : fmt::format("height {:g} m", metres);
}

std::string area_text(double square_metres) {
    return fmt::format("{} m²", fixed(square_metres, square_metres < 10 ? 1 : 0));
}

std::string listed(const std::vector<std::string>& items) {
    std::string text;
    for (std::size_t i = 0; i < items.size(); ++i)
        text += (i == 0 ? "" : i + 1 < items.size() ? ", " : " and ") + items[i];
    return text;
}

std::string counted(std::size_t count, const std::string& noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace risray
