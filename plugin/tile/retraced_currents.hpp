#pragma once

#include <array>
#include <map>

#include "plugin/tile/local_surface.hpp"

namespace risray {

/// The currents that an observer's own wave would make on a grating, on an even grid of nodes from rim to rim.
struct RetracedCurrents {
    /// From E_t + z x eta H of the wave to Jx, Jy, Mx and My: for its x and then its y, as real and imaginary parts.
    using Map = std::array<float, 16>;

    /// For a wave that comes `from` that direction.
    static Map map_of(bool is_mirror_order, const OrderResponse& response, const Vec3& from) {
        Map map;
        for (float* next = map.data(); const CVec2& axis : {CVec2{1, 0}, CVec2{0, 1}}) {
            const Currents own =
                order_currents(is_mirror_order, response, -from, from_ludwig(axis, from) / (1 + from.z));
            for (const Complex part : {own.electric.x, own.electric.y, own.magnetic.x, own.magnetic.y}) {
                *next++ = static_cast<float>(part.real());
                *next++ = static_cast<float>(part.imag());
            }
        }
        return map;
    }

    /// By node along x, and then along y. They start as zeros.
    std::vector<Map>& maps_of(int order) { return by_order.try_emplace(order, nodes * nodes).first->second; }

    int nodes;
    Vec2 shift;     ///< of order 1, in direction cosines
    double offset;  ///< the path that order 1 gets at the tile's centre; m
    std::map<int, std::vector<Map>> by_order{};
};

}  // namespace risray
