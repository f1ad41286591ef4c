#include "scene/coverage/power_map.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/coverage/decibels.hpp"
#include "scene/coverage/power_sum.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Larger maps are traced in bands, which bounds the memory for candidates.
constexpr std::size_t cells_per_band = std::size_t{1} << 21U;

Vec3 cell_centre(const MapGrid& grid, std::size_t cell) {
    return {grid.centre(cell).x, grid.centre(cell).y, grid.height};
}

void store_cell(const Scene& scene, std::span<const PowerSum> by_transmitter, std::size_t cell, PowerMap& map) {
    double best = -infinity;
    double through_tiles = -infinity;
    for (std::size_t i = 0; i < by_transmitter.size(); ++i) {
        // No cell receives more than was sent, not even one that holds the transmitter.
        const double gain = by_transmitter[i].total(map.grid.combine);
        const bool at_source = too_near(scene.transmitters[i], cell_centre(map.grid, cell), scene.wavelength());
        const double received = scene.transmitters[i].power_dbm + to_db(at_source ? std::min(gain, 1.0) : gain);
        if (received <= best) continue;
        best = received;
        through_tiles = scene.transmitters[i].power_dbm + to_db(by_transmitter[i].through_tiles);
    }
    map.power_dbm[cell] = static_cast<float>(best);
    map.ris_dbm[cell] = static_cast<float>(through_tiles);
}

void warn_about_near_cells(const Scene& scene, const Variant& variant, PowerMap& map) {
    std::size_t count = 0;
    for (std::size_t cell = 0; cell < map.grid.cell_count(); ++cell) {
        const Vec3 centre = cell_centre(map.grid, cell);
        const bool near =
            std::ranges::any_of(variant.tiles, [&](const Tile& tile) { return too_near(tile, centre); }) ||
            std::ranges::any_of(scene.transmitters,
                                [&](const Device& d) { return too_near(d, centre, scene.wavelength()); });
        count += near ? 1 : 0;
    }
    if (count == 0) return;
    map.warnings.add(scene.where, fmt::format("the model does not hold in {} of the map's cells, which are within ten "
                                              "wavelengths of a tile or one of a transmitter",
                                              count));
}

void trace_band(const Scene& scene, const Site& site, std::span<const Variant> variants, std::size_t first_cell,
                std::vector<PowerMap>& maps, const Progress& progress) {
    const MapGrid& grid = maps[0].grid;
    std::vector<Vec3> centres(std::min(cells_per_band, grid.cell_count() - first_cell));
    for (std::size_t i = 0; i < centres.size(); ++i) centres[i] = cell_centre(grid, first_cell + i);
    const PathFinder paths(site, positions(scene.transmitters), std::move(centres), progress);
    std::vector<SurfaceSet> surfaces;
    for (const Variant& variant : variants) surfaces.push_back(surfaces_of(variant.tiles));
    const FieldSolver fields(scene, paths, scene.frequency, std::move(surfaces));
    for (Index variant = 0; variant < maps.size(); ++variant) maps[variant].warnings.add(fields.warnings(variant));

    const std::size_t transmitters = scene.transmitters.size();
    const std::vector<const Antenna*> antennas(Targets::max_batch_size, &grid.antenna);
    std::atomic<std::size_t> done = first_cell;
    parallel_for(paths.receivers().batch_count(), [&](std::size_t batch) {
        const std::span<const Index> numbers = paths.receivers().numbers(batch);
        std::vector<PowerSum> sums(maps.size() * numbers.size() * transmitters);
        const auto sums_of = [&](std::size_t variant, std::size_t slot) {
            return std::span(sums).subspan((variant * numbers.size() + slot) * transmitters, transmitters);
        };
        fields.solve(batch, antennas, [&](const Arrival& arrival) {
            for (Index variant = 0; variant < maps.size(); ++variant) {
                if (fields.belongs_to(arrival, variant))
                    sums_of(variant, arrival.slot)[arrival.transmitter].add(arrival);
            }
        });
        for (std::size_t variant = 0; variant < maps.size(); ++variant) {
            for (std::size_t slot = 0; slot < numbers.size(); ++slot) {
                store_cell(scene, sums_of(variant, slot), first_cell + numbers[slot], maps[variant]);
            }
        }
        progress("cells", static_cast<double>(done += numbers.size()) / static_cast<double>(grid.cell_count()));
    });
}

}  // namespace

std::vector<PowerMap> compute_maps(const Scene& scene, std::span<const Variant> variants, const Progress& progress) {
    if (!scene.map) {
        throw InputError(scene.where,
                         "the scene has no map; add one, as in map: {area: [[0, 0], [20, 10]], cell: 0.1}");
    }
    require_devices(scene, scene.transmitters, "transmitters");
    const MapGrid& grid = *scene.map;
    std::vector<PowerMap> maps;
    for (const Variant& variant : variants) {
        maps.push_back({grid, Layer(grid.cell_count()), Layer(grid.cell_count())});
        if (!variant.tiles.empty()) warn_if_near_tiles(scene, scene.transmitters, maps.back().warnings);
        warn_about_near_cells(scene, variant, maps.back());
    }
    const Site site(scene);
    for (std::size_t first = 0; first < grid.cell_count(); first += cells_per_band) {
        trace_band(scene, site, variants, first, maps, progress);
    }
    return maps;
}

PowerMap compute_map(const Scene& scene, const Progress& progress) {
    const Variant as_given{"", scene.tiles};
    return std::move(compute_maps(scene, {&as_given, 1}, progress)[0]);
}

}  // namespace risray
