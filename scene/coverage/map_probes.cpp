#include "scene/coverage/map_probes.hpp"

#include <atomic>

#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double max_nodes = 400'000;

}  // namespace

MapProbes::MapProbes(const Scene& scene, const Site& site, std::span<const Index> watched, std::span<const Index> cells)
    : grid_(*scene.map), site_(site) {
    const Vec2 extent = grid_.far_corner() - grid_.corner;
    std::vector<double> radii;
    for (const Index cell : watched) radii.push_back(probe_radius(site, point_of(cell, 0), scene.transmitters));
    std::ranges::sort(radii);
    const double radius = radii[radii.size() / 2];
    spacing_ = std::max(radius, std::sqrt(extent.x * extent.y / max_nodes));
    if (spacing_ > grid_.cell / grid_.samples) {
        // No round offset, so that no node lies in a wall.
        first_node_ =
            nudged(Vec3{grid_.corner.x - 0.3819 * spacing_, grid_.corner.y - 0.4142 * spacing_, grid_.height} -
                   site.world.origin());
        columns_ = static_cast<std::size_t>(extent.x / spacing_) + 3;
        probe_of_node_.resize(columns_ * (static_cast<std::size_t>(extent.y / spacing_) + 3));
    }

    constexpr std::size_t chunk = 1024;
    const std::size_t samples = grid_.samples_per_cell();
    std::vector<std::atomic<bool>> is_used(probe_of_node_.size());
    std::vector<std::vector<std::size_t>> alone((cells.size() + chunk - 1) / chunk);
    parallel_for(alone.size(), [&](std::size_t part) {
        for (const Index cell : cells.subspan(part * chunk, std::min(chunk, cells.size() - part * chunk))) {
            for (std::size_t sample = 0; sample < samples; ++sample) {
                const ProbeMix corners = corners_seen(point_of(cell, sample));
                if (corners.empty()) alone[part].push_back(cell * samples + sample);
                for (const ProbeShare& corner : corners) is_used[corner.probe].store(true, std::memory_order_relaxed);
            }
        }
    });

    std::vector<Probe> probes;
    const auto add = [&](const Vec3& centre) {
        probes.push_back({centre, std::max(radius, spacing_), &grid_.antenna});
    };
    for (const Index cell : watched) add(point_of(cell, 0));
    for (std::size_t node = 0; node < is_used.size(); ++node) {
        probe_of_node_[node] = probes.size();
        if (is_used[node]) add(node_at(node));
    }
    first_loner_ = probes.size();
    for (const std::vector<std::size_t>& some : alone) loners_.insert(loners_.end(), some.begin(), some.end());
    for (const std::size_t point : loners_) add(point_of(point / samples, point % samples));
    probes_.emplace(site, std::move(probes));
}

Vec3 MapProbes::node_at(std::size_t node) const {
    const std::size_t row = node / columns_;
    Vec3 point = first_node_ + spacing_ * Vec3{static_cast<double>(node % columns_), static_cast<double>(row), 0};
    if (grid_.ground) point.z += grid_.ground->at((point + site_.world.origin()).xy());
    return point;
}

ProbeMix MapProbes::corners_seen(const Vec3& point) const {
    ProbeMix corners;
    if (columns_ == 0) return corners;
    const Vec3 place = (point - first_node_) / spacing_;
    const Vec2 within{place.x - std::floor(place.x), place.y - std::floor(place.y)};
    const std::size_t lowest = static_cast<std::size_t>(place.y) * columns_ + static_cast<std::size_t>(place.x);
    double seen = 0;
    Crossings none;
    for (const std::size_t up : {0, 1}) {
        for (const std::size_t right : {0, 1}) {
            const std::size_t node = lowest + up * columns_ + right;
            const double share = (up == 1 ? within.y : 1 - within.y) * (right == 1 ? within.x : 1 - within.x);
            if (!(share > 0) || !site_.rays.passes({point, node_at(node)}, 0, none)) continue;
            corners.push_back({static_cast<Index>(node), share});
            seen += share;
        }
    }
    for (ProbeShare& corner : corners) corner.share /= seen;
    return corners;
}

ProbeMix MapProbes::mix_for(Index cell, std::size_t sample) const {
    ProbeMix mix = corners_seen(point_of(cell, sample));
    for (ProbeShare& corner : mix) corner.probe = probe_of_node_[corner.probe];
    if (!mix.empty()) return mix;
    const auto loner = std::ranges::lower_bound(loners_, cell * grid_.samples_per_cell() + sample);
    return {{static_cast<Index>(first_loner_ + (loner - loners_.begin())), 1}};
}

}  // namespace risray
