#pragma once

#include "scene/paths/rows/edge_row.hpp"
#include "scene/paths/rows/street.hpp"

namespace risray {

struct RowEnd {
    Vec3 antenna;
    const Descent& descent;
};

/// The leg along a row, with its screens.
Leg row_leg(const Site& site, const EdgeRow& row, const RowEnd& source, const RowEnd& target);

}  // namespace risray
