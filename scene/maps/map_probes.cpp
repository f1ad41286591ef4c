#include "scene/maps/map_probes.hpp"

#include <atomic>

#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double max_nodes = 400'000;
constexpr double uncounted_stake = 0.3;  // of cells that the map's figures are not about

}  // namespace

double typical_probe_radius(const Scene& scene, const Site& site, std::span<const Index> cells) {
    std::vector<double> radii(cells.size());
    parallel_for(radii.size(), [&](std::size_t i) {
        radii[i] = probe_radius(site, site.world.spot_at(scene.map->sample(cells[i], 0)), scene.transmitters);
    });
    std::ranges::sort(radii);
    // In steps, so that moving one transmitter seldom changes the probes of the others.
    return radii.empty() ? 1 : std::exp2(std::round(4 * std::log2(radii[radii.size() / 2])) / 4);
}

MapProbes::MapProbes(const PowerMap& map, const Site& site, double radius, std::span<const Index> watched,
                     std::span<const Index> cells)
    : grid_(map.grid), site_(site) {
    const Vec2 extent = grid_.far_corner() - grid_.corner;
    spacing_ = std::max(radius, std::sqrt(extent.x * extent.y / max_nodes));
    if (spacing_ > grid_.cell / grid_.samples) {
        // No round offset, so that no node lies in a wall.
        first_node_ =
            site.world.spot_at({grid_.corner.x - 0.3819 * spacing_, grid_.corner.y - 0.4142 * spacing_, grid_.height});
        columns_ = static_cast<std::size_t>(extent.x / spacing_) + 3;
        probe_of_node_.resize(columns_ * (static_cast<std::size_t>(extent.y / spacing_) + 3));
    }

    constexpr std::size_t chunk = 1024;
    const std::size_t samples = grid_.samples_per_cell();
    corners_seen_.resize(cells.empty() ? 0 : grid_.cell_count() * samples);
    std::vector<std::atomic<bool>> is_used(probe_of_node_.size());
    std::vector<std::atomic<bool>> is_counted(is_used.size());
    const auto is_counted_cell = [&](Index cell) { return map.classes[cell] == map.counting.map; };
    std::vector<std::vector<std::size_t>> alone((cells.size() + chunk - 1) / chunk);
    parallel_for(alone.size(), [&](std::size_t part) {
        for (const Index cell : cells.subspan(part * chunk, std::min(chunk, cells.size() - part * chunk))) {
            for (std::size_t sample = 0; sample < samples; ++sample) {
                const Vec3 point = point_of(cell, sample);
                std::uint8_t& seen = corners_seen_[cell * samples + sample];
                const auto try_corner = [&](Index node, unsigned corner) {
                    if (Crossings none; !site.rays.passes({point, node_at(node)}, 0, none)) return false;
                    seen |= 1U << corner;
                    is_used[node].store(true, std::memory_order_relaxed);
                    if (is_counted_cell(cell)) is_counted[node].store(true, std::memory_order_relaxed);
                    return true;
                };
                if (columns_ == 0 || corners_around(place_of(point), columns_, try_corner).empty())
                    alone[part].push_back(cell * samples + sample);
            }
        }
    });

    std::vector<Probe> probes;
    const auto add = [&](const Vec3& centre, bool counts) {
        probes.push_back({centre, std::max(radius, spacing_), &grid_.antenna, counts ? 1 : uncounted_stake});
    };
    for (const Index cell : watched) add(point_of(cell, 0), true);
    for (std::size_t node = 0; node < is_used.size(); ++node) {
        probe_of_node_[node] = probes.size();
        if (is_used[node]) add(node_at(node), is_counted[node]);
    }
    first_loner_ = probes.size();
    for (const std::vector<std::size_t>& some : alone) loners_.insert(loners_.end(), some.begin(), some.end());
    for (const std::size_t point : loners_)
        add(point_of(point / samples, point % samples), is_counted_cell(point / samples));
    probes_.emplace(site, std::move(probes));
}

Vec3 MapProbes::node_at(std::size_t node) const {
    const std::size_t row = node / columns_;
    Vec3 point = first_node_ + spacing_ * Vec3{static_cast<double>(node % columns_), static_cast<double>(row), 0};
    if (grid_.ground) point.z += grid_.ground->at((point + site_.world.origin()).xy());
    return point;
}

Mix MapProbes::mix_for(Index cell, std::size_t sample) const {
    const std::size_t point = cell * grid_.samples_per_cell() + sample;
    const unsigned seen = corners_seen_[point];
    if (seen == 0)
        return {{static_cast<Index>(first_loner_ + (std::ranges::lower_bound(loners_, point) - loners_.begin())), 1}};
    Mix mix = corners_around(place_of(point_of(cell, sample)), columns_,
                             [&](Index /*node*/, unsigned corner) { return (seen >> corner & 1U) != 0; });
    normalize(mix);
    for (PointShare& corner : mix) corner.point = probe_of_node_[corner.point];
    return mix;
}

}  // namespace risray
