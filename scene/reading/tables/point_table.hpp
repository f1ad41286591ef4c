#pragma once

#include <optional>
#include <string_view>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

struct NamedPoint {
    std::string name;  ///< empty if it has none
    Vec3 position;
    Location where;
};

/// Columns x and y, and optionally name. z is either a column or `height`. Throws InputError.
std::vector<NamedPoint> parse_point_csv(std::string_view text, const Location& file, std::optional<double> height);

}  // namespace risray
