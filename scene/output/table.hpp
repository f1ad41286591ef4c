#pragma once

#include <string>
#include <vector>

namespace risray {

/// Rows of text under a header. The first `text_columns` hold words and the rest hold numbers.
struct Table {
    std::vector<std::string> header;
    std::size_t text_columns = 1;
    std::vector<std::vector<std::string>> rows;

    /// Aligned for a terminal. An empty header is left out.
    std::string text(std::size_t indent = 0) const;
};

/// With this many decimals; `absent` if the value is not finite.
std::string fixed(double value, int decimals, const char* absent = "no path");

std::string percent(double share, int decimals = 1);

/// "28 GHz"
std::string frequency_text(double hertz);

/// "height 1.5 m", or "1.5 m above the ground"
std::string height_text(double metres, bool is_above_ground);

/// "87 m²"
std::string area_text(double square_metres);

/// "a, b and c"
std::string listed(const std::vector<std::string>& items);

/// "1 tile", "2 tiles"
std::string counted(std::size_t count, const std::string& noun);

}  // namespace risray
