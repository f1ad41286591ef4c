#pragma once

#include "scene/geometry/world.hpp"

namespace risray {

/// Where a segment passes through a panel.
struct Crossing {
    Index panel;
    double share;  ///< of the way along the segment
};

using Crossings = SmallVector<Crossing, 4>;

struct Segment {
    Vec3 from, to;
    /// The facets that the ends lie on.
    std::array<Index, 3> ignored{no_index, no_index, no_index};
};

/// Segment queries. Embree proposes panels in single precision, and each is then decided in double.
class RayCaster {
public:
    explicit RayCaster(const World& world);
    RayCaster(const RayCaster&) = delete;
    RayCaster& operator=(const RayCaster&) = delete;
    ~RayCaster();

    /// False if the segment meets an opaque panel, or more than `max_crossings` facets.
    /// Otherwise `crossings` has one entry for each facet, in order.
    bool passes(const Segment& segment, int max_crossings, Crossings& crossings) const;

    /// The first panel on the segment, or no_index.
    Crossing first_crossing(const Segment& segment) const;

private:
    struct Embree;

    const World& world_;
    std::unique_ptr<Embree> embree_;
};

}  // namespace risray
