#pragma once

#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// A closed outline, without its first corner repeated.
using Ring = std::vector<Vec2>;

/// By the even-odd rule.
inline bool encloses(const Ring& ring, Vec2 point) {
    bool inside = false;
    Vec2 from = ring.back();
    for (const Vec2 to : ring) {
        if ((from.y > point.y) != (to.y > point.y) && (cross(to - from, point - from) > 0) == (to.y > from.y))
            inside = !inside;
        from = to;
    }
    return inside;
}

}  // namespace risray
