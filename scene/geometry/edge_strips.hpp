#pragma once

#include "scene/geometry/wedges.hpp"

namespace risray {

/// A ray never meets an edge, so the rays that land on a strip beside it stand in for the wave there. Gentle folds have
/// none, since they only blur the rims of reflections.
class EdgeStrips {
public:
    struct Strip {
        Index wedge;
        int face;  ///< 0 or 1
        Float3 start, axis;
        float length, squared_width;

        /// For a point of its pane.
        bool holds(const Float3& point) const {
            const float along = dot(point - start, axis);
            const Float3 aside = point - start - along * axis;
            return along >= 0 && along < length && dot(aside, aside) < squared_width;
        }
    };

    EdgeStrips() = default;
    EdgeStrips(const World& world, std::span<const Wedge> wedges, double wavelength);

    std::span<const Strip> on(Index pane) const {
        return std::span(strips_).subspan(starts_[pane], starts_[pane + 1] - starts_[pane]);
    }
    /// Its area over its length, since a pane may be narrower than it; m.
    double width(Index wedge, int face) const { return widths_[wedge][face]; }
    bool has_any(Index wedge) const { return widths_[wedge][0] + widths_[wedge][1] > 0; }

private:
    std::vector<Strip> strips_;
    std::vector<Index> starts_;
    std::vector<std::array<double, 2>> widths_;
};

}  // namespace risray
