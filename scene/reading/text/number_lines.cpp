#include "scene/reading/text/number_lines.hpp"

#include <fmt/core.h>

#include <cmath>

#include "scene/description/limits.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {

NumberLines::NumberLines(std::string_view text, Location file, std::string_view comment)
    : rest_(text), comment_(comment), where_(std::move(file)) {
    where_.line = 0;
    advance();
}

void NumberLines::advance() {
    for (line_ = {}; line_.empty() && !rest_.empty(); ++where_.line) {
        line_ = take_line(rest_);
        line_ = trim(comment_.empty() ? line_ : line_.substr(0, line_.find(comment_)));
    }
}

std::vector<double> NumberLines::take(std::size_t count, const char* what) {
    constexpr double largest = 1e15;
    if (at_end()) throw InputError(where_, fmt::format("the file ends where {} should follow", what));
    std::vector<std::string_view> parts = words(line_, " \t;");
    if (parts.size() != count || line_.find(", ") != std::string_view::npos) parts = words(line_, " \t,");
    if (parts.size() != count)
        throw InputError(where_, fmt::format("expected {} as {} number(s), not '{}'", what, count, printable(line_)));
    std::vector<double> values;
    for (const std::string_view word : parts) {
        const std::optional<double> value = parse_decimal(word);
        if (!value || std::abs(*value) > largest)
            throw InputError(where_, fmt::format("'{}' is not a number of at most {:g}", printable(word), largest));
        values.push_back(*value);
    }
    advance();
    return values;
}

std::size_t NumberLines::as_count(double value) const {
    if (value >= 1 && value <= limits::pattern_samples && value == std::floor(value))
        return static_cast<std::size_t>(value);
    throw InputError(where_, fmt::format("{:g} is no count from 1 to the limit of {}", value, limits::pattern_samples));
}

}  // namespace risray
