#pragma once

#include "scene/geometry/world.hpp"

namespace risray {

/// Where a segment passes through a pane.
struct Crossing {
    Index pane;
    double share;  ///< of the way along the segment
};

using Crossings = SmallVector<Crossing, 4>;

using IgnoredFacets = std::array<Index, 2>;
inline constexpr IgnoredFacets no_facets{no_index, no_index};

struct RayHit {
    Index pane = no_index;
    double distance = infinity;
};

struct Segment {
    Vec3 from, to;
    /// The facets that the ends lie on.
    IgnoredFacets ignored = no_facets;
};

/// How far beyond its sides single precision must take a pane, so that no ray slips between two; m.
double padding_of(const Pane& pane);

class FewPanes;

/// Segment queries. Embree proposes panes in single precision, and each is then decided in double.
class RayCaster {
public:
    explicit RayCaster(const World& world);
    RayCaster(const RayCaster&) = delete;
    RayCaster& operator=(const RayCaster&) = delete;
    ~RayCaster();

    /// False if the segment meets an opaque pane, or more than `max_crossings` facets.
    /// Otherwise `crossings` has one entry for each facet, in order.
    bool passes(const Segment& segment, int max_crossings, Crossings& crossings) const;

    /// The first pane along a unit direction. Of two within a millimetre, it may be the second.
    RayHit first_hit(const Vec3& from, const Vec3& direction, const IgnoredFacets& ignored = no_facets,
                     double within = infinity) const;

    /// Calls `is_last(pane, point)` for the walls straight above a point, or below it, until that says so.
    template <class IsLast>
    void for_each_layer(Vec3 from, double upwards, IsLast is_last) const {
        constexpr int max_layers = 16;  // furniture and floors
        IgnoredFacets passed = no_facets;
        for (int layer = 0; layer < max_layers; ++layer) {
            const RayHit hit = first_hit(from, {0, 0, upwards}, passed);
            if (hit.pane == no_index) return;
            from.z += upwards * hit.distance;
            if (is_last(hit.pane, from)) return;
            passed[0] = world_.panes()[hit.pane].facet;
        }
    }

    /// As first_hit, in single precision throughout, so that panes have their padding.
    RayHit rough_hit(const Float3& from, const Float3& direction, const IgnoredFacets& ignored,
                     float within = INFINITY) const;

private:
    struct Embree;

    const World& world_;
    std::unique_ptr<Embree> embree_;  // none for a few panes
    std::unique_ptr<FewPanes> few_;
};

}  // namespace risray
