#pragma once

#include "scene/geometry/wedges.hpp"

namespace risray {

/// A ray never meets an edge, so the rays that land on a strip beside it stand in for the wave there.
class EdgeStrips {
public:
    struct Strip {
        Index wedge;
        int face;  ///< 0 or 1
    };

    EdgeStrips() = default;
    EdgeStrips(const World& world, std::span<const Wedge> wedges);

    std::span<const Strip> on(Index pane) const {
        return std::span(strips_).subspan(starts_[pane], starts_[pane + 1] - starts_[pane]);
    }
    double area(Index wedge, int face) const { return areas_[wedge][face]; }

    static double width(const Wedge& wedge) { return std::clamp(wedge.length / 16, 0.02, 1.0); }

private:
    std::vector<Strip> strips_;
    std::vector<Index> starts_;
    std::vector<std::array<double, 2>> areas_;
};

}  // namespace risray
