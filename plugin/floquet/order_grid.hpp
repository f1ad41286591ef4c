// The orders of a surface that is periodic along both of its axes.
#pragma once

#include "plugin/floquet/modes.hpp"

namespace risray {

struct GridOrder {
    int i, j;      ///< along x and y
    Vec2 shift;    ///< of the direction cosines
    Vec3 leaving;  ///< a unit vector
};

/// Visits each order that propagates, for a wave that travels along `direction`.
template <class Visit>
void for_each_propagating_order(const Vec3& direction, Vec2 step, const Visit& visit) {
    const OrderRange along_x = propagating_orders({0, direction.x}, step.x);
    const OrderRange along_y = propagating_orders({0, direction.y}, step.y);
    for (int i = along_x.first; i <= along_x.last; ++i) {
        for (int j = along_y.first; j <= along_y.last; ++j) {
            const Vec2 shift{i * step.x, j * step.y};
            const Vec2 cosines = direction.xy() + shift;
            if (propagates(cosines)) visit(GridOrder{i, j, shift, upwards(cosines)});
        }
    }
}

}  // namespace risray
