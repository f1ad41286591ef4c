#include "scene/reading/land/ascii_grid.hpp"

#include <fmt/core.h>

#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {

void check_ascii_grid(std::string_view text, const Location& file) {
    double expected = 1;
    double found = 0;
    for (int line = 1; !text.empty(); ++line) {
        const std::vector<std::string_view> parts = words(take_line(text));
        if (found == 0 && parts.size() == 2 && !parse_decimal(parts[0]) && lower(parts[0]) != "nan") {
            if (!parse_decimal(parts[1]) && lower(parts[1]) != "nan")
                throw InputError(file.at(line), fmt::format("'{}' is not a number", printable(parts[1])));
            if (lower(parts[0]) == "ncols" || lower(parts[0]) == "nrows") expected *= *parse_decimal(parts[1]);
            continue;
        }
        for (const std::string_view part : parts) {
            if (!parse_decimal(part) && lower(part) != "nan")
                throw InputError(file.at(line), fmt::format("'{}' is not a height", printable(part)));
            ++found;
        }
    }
    if (found != expected)
        throw InputError(file,
                         fmt::format("the header promises {:.0f} heights, and there are {:.0f}", expected, found));
}

}  // namespace risray
