#pragma once

#include "scene/results/power_map.hpp"
#include "scene/sums/completion.hpp"
#include "scene/team.hpp"

namespace risray {

/// The median radius of probes on these cells of the scene's map; m.
double typical_probe_radius(const Scene& scene, const Site& site, std::span<const Index> cells);

/// The probes of a map. Where its points lie closer than a probe is wide, they share a lattice of them, and each takes
/// its remainder from the corners around it that it sees. Any other point has a probe of its own.
class MapProbes {
public:
    /// The first probes lie on the first sample of each `watched` cell, and the others serve `cells`. The processes of
    /// a `team` must all make the same call.
    MapProbes(const PowerMap& map, const Site& site, double radius, std::span<const Index> watched,
              std::span<const Index> cells, const Team& team = {});

    const Probes& probes() const { return *probes_; }
    Mix mix_for(Index cell, std::size_t sample) const;

private:
    Vec3 point_of(Index cell, std::size_t sample) const { return site_.world.spot_at(grid_.sample(cell, sample)); }
    std::vector<std::uint8_t> corners_seen_from(std::span<const Index> cells) const;
    Mix corners_of(Index cell, std::size_t sample) const;
    Vec3 node_at(std::size_t node) const;
    Vec2 place_of(const Vec3& point) const { return (point - first_node_).xy() / spacing_; }

    const MapGrid& grid_;
    const Site& site_;
    Vec3 first_node_;
    double spacing_ = 0;
    std::size_t columns_ = 0;  // none without a lattice
    std::vector<Index> probe_of_node_;
    std::vector<std::uint8_t> corners_seen_;  // by point, a bit for each
    std::vector<std::size_t> loners_;         // the points with a probe of their own, in order
    Index first_loner_ = 0;
    std::optional<Probes> probes_;
};

}  // namespace risray
