#include "scene/maps/map_probes.hpp"

#include "scene/sharing.hpp"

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
                     std::span<const Index> cells, const Team& team)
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
    const std::vector<std::uint8_t> seen =
        gathered<std::uint8_t>(team, (cells.size() + chunk - 1) / chunk, [&](std::size_t part) {
            return corners_seen_from(cells.subspan(part * chunk, std::min(chunk, cells.size() - part * chunk)));
        });
    corners_seen_.resize(cells.empty() ? 0 : grid_.cell_count() * samples);
    std::vector<bool> is_used(probe_of_node_.size());
    std::vector<bool> is_counted(is_used.size());
    const auto is_counted_cell = [&](Index cell) { return map.classes[cell] == map.counting.map; };
    for (std::size_t i = 0; i < seen.size(); ++i) {
        const Index cell = cells[i / samples];
        corners_seen_[cell * samples + i % samples] = seen[i];
        if (seen[i] == 0) loners_.push_back(cell * samples + i % samples);
        for (const PointShare& corner : corners_of(cell, i % samples)) {
            is_used[corner.point] = true;
            if (is_counted_cell(cell)) is_counted[corner.point] = true;
        }
    }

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
    for (const std::size_t point : loners_)
        add(point_of(point / samples, point % samples), is_counted_cell(point / samples));
    probes_.emplace(site, std::move(probes));
}

std::vector<std::uint8_t> MapProbes::corners_seen_from(std::span<const Index> cells) const {
    const std::size_t samples = grid_.samples_per_cell();
    std::vector<std::uint8_t> seen(cells.size() * samples);
    for (std::size_t i = 0; i < seen.size() && columns_ > 0; ++i) {
        const Vec3 point = point_of(cells[i / samples], i % samples);
        corners_around(place_of(point), columns_, [&](Index node, unsigned corner) {
            if (Crossings none; site_.rays.passes({point, node_at(node)}, 0, none)) seen[i] |= 1U << corner;
            return false;
        });
    }
    return seen;
}

Mix MapProbes::corners_of(Index cell, std::size_t sample) const {
    const unsigned seen = corners_seen_[cell * grid_.samples_per_cell() + sample];
    if (seen == 0) return {};
    return corners_around(place_of(point_of(cell, sample)), columns_,
                          [&](Index /*node*/, unsigned corner) { return (seen >> corner & 1U) != 0; });
}

Vec3 MapProbes::node_at(std::size_t node) const {
    const std::size_t row = node / columns_;
    Vec3 point = first_node_ + spacing_ * Vec3{static_cast<double>(node % columns_), static_cast<double>(row), 0};
    if (grid_.ground) point.z += grid_.ground->at((point + site_.world.origin()).xy());
    return point;
}

Mix MapProbes::mix_for(Index cell, std::size_t sample) const {
    const std::size_t point = cell * grid_.samples_per_cell() + sample;
    Mix mix = corners_of(cell, sample);
    if (mix.empty())
        return {{static_cast<Index>(first_loner_ + (std::ranges::lower_bound(loners_, point) - loners_.begin())), 1}};
    normalize(mix);
    for (PointShare& corner : mix) corner.point = probe_of_node_[corner.point];
    return mix;
}

}  // namespace risray
