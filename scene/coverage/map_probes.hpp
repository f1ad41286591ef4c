#pragma once

#include "scene/coverage/completion.hpp"

namespace risray {

/// The probes of a map. Where its points lie closer than a probe is wide, they share a lattice of them, and each takes
/// its remainder from the corners around it that it sees. Any other point has a probe of its own.
class MapProbes {
public:
    /// The first probes lie on the first sample of each `watched` cell, and the others serve `cells`.
    MapProbes(const Scene& scene, const Site& site, std::span<const Index> watched, std::span<const Index> cells);

    const Probes& probes() const { return *probes_; }
    ProbeMix mix_for(Index cell, std::size_t sample) const;

private:
    Vec3 point_of(Index cell, std::size_t sample) const {
        return nudged(grid_.sample(cell, sample) - site_.world.origin());
    }
    Vec3 node_at(std::size_t node) const;
    /// With nodes in place of probes.
    ProbeMix corners_seen(const Vec3& point) const;

    const MapGrid& grid_;
    const Site& site_;
    Vec3 first_node_;
    double spacing_ = 0;
    std::size_t columns_ = 0;  // none without a lattice
    std::vector<Index> probe_of_node_;
    std::vector<std::size_t> loners_;  // the points with a probe of their own, in order
    Index first_loner_ = 0;
    std::optional<Probes> probes_;
};

}  // namespace risray
