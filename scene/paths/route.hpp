// The geometry of paths. Positions are relative to the World's origin.
#pragma once

#include "scene/geometry/box_tree.hpp"

namespace risray {

/// The facets that a path reflects from, in order. Transmissions are found when the path is solved.
using Sequence = SmallVector<Index, 4>;

/// In a sequence, wedge_mark + i stands for diffraction at wedge i.
inline constexpr Index wedge_mark = Index{1} << 31U;
inline bool is_wedge(Index step) { return step >= wedge_mark; }

struct Wedge;

/// How a route is diffracted.
struct Bend {
    const Wedge* wedge = nullptr;
    double source_angle = 0;  ///< around the edge, from its first face
    double target_angle = 0;
    double before = 0;  ///< the route's lengths on either side
    double after = 0;
    Vec3 leaving;
};

struct Interaction {
    enum class Kind : std::uint8_t { reflection, transmission, diffraction };

    Kind kind;
    Index pane;
    Vec3 point;
};

/// A ray from one antenna, by way of walls, to another antenna or to a tile.
struct Route {
    SmallVector<Interaction, 6> interactions;
    Vec3 departure;  ///< unit directions of travel
    Vec3 arrival;
    double length = 0;
    Bend bend;                      ///< only with a diffraction
    bool hidden_by_a_tile = false;  ///< so that it exists only in the scene without tiles

    int count(Interaction::Kind kind) const {
        return static_cast<int>(std::ranges::count(interactions, kind, &Interaction::kind));
    }
};

/// A receiver moved by 0.1 micrometre. Round coordinates often put a path exactly through a corner or along a seam,
/// where it would be counted twice or leak through; after the nudge it falls on one side.
inline Vec3 nudged(const Vec3& receiver) { return receiver + tolerance::sliver * Vec3{0.3182, 0.5403, 0.7791}; }

}  // namespace risray
