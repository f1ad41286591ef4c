#pragma once

#include <map>

#include "scene/fields/field_solver.hpp"

namespace risray {

/// One tile as it is steered for each receiver of a batch. It aims along a receiver's first leg.
class Tracking {
public:
    /// With `lights_all`, a surface is solved for all of its waves at once, and otherwise for each when it is needed.
    Tracking(const FieldSolver& fields, Index tile, bool lights_all);

    /// The receivers whose first leg is still to come; none if no variant tracks.
    BatchMask unaimed() const { return unaimed_; }
    /// To be called with every junction, in order.
    void meet(const Junction& at);

    /// Whether it joins a strong wave to the leg that the tile aims along.
    bool is_aimed_along(const Junction& at) const;

    const Lighting& lighting(Index variant, const Junction& at);

private:
    struct Aim {
        StepsKey leg;
        Vec3 target;
    };
    struct Steered {
        std::shared_ptr<const Surface> surface;
        std::map<const Illumination*, Lighting> lighting;
    };

    const FieldSolver& fields_;
    Index tile_;
    bool lights_all_;
    BatchMask unaimed_ = 0;
    std::vector<Aim> aims_;                               // by slot
    std::map<std::pair<Index, Index>, Steered> steered_;  // by variant and slot
};

}  // namespace risray
