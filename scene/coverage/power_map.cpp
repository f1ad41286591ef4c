#include "scene/coverage/power_map.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/coverage/inspection.hpp"
#include "scene/coverage/map_cell.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Larger maps are traced in bands, which bounds the memory for candidates.
constexpr std::size_t points_per_band = std::size_t{1} << 21U;

std::vector<CellClass> classify_cells(const Scene& scene, const Site& site, const MapGrid& grid) {
    const bool has_buildings =
        std::ranges::any_of(scene.objects, [](const Object& o) { return o.indoors_above.has_value(); });
    std::vector<CellClass> classes(grid.cell_count());
    parallel_for(grid.rows, [&](std::size_t row) {
        for (std::size_t cell = row * grid.columns; cell < (row + 1) * grid.columns; ++cell) {
            const Vec2 centre = grid.centre(cell);
            if (!grid.polygon.empty() && !encloses(grid.polygon, centre)) {
                classes[cell] = CellClass::outside_polygon;
            } else if (has_buildings && is_indoors(scene, site, nudged({centre.x, centre.y, grid.height}))) {
                classes[cell] = CellClass::indoors;
            }
        }
    });
    return classes;
}

std::vector<PowerMap> blank_maps(const Scene& scene, std::size_t count) {
    const std::size_t layers = scene.bandwidth ? layer_kinds.size() : static_cast<std::size_t>(LayerId::snr);
    std::vector<PowerMap> maps(count, {*scene.map});
    for (PowerMap& map : maps) map.layers.assign(layers, Layer(map.grid.cell_count(), -INFINITY));
    return maps;
}

void warn_about_near_cells(const Scene& scene, const Variant& variant, std::span<const Index> cells, PowerMap& map) {
    std::atomic<std::size_t> count = 0;
    parallel_for(cells.size(), [&](std::size_t i) {
        const Vec3 centre{map.grid.centre(cells[i]).x, map.grid.centre(cells[i]).y, map.grid.height};
        if (std::ranges::any_of(variant.tiles, [&](const Tile& tile) { return too_near(tile, centre); }) ||
            std::ranges::any_of(scene.transmitters,
                                [&](const Device& d) { return too_near(d, centre, scene.wavelength()); }))
            ++count;
    });
    if (count == 0) return;
    map.warnings.add(
        scene.where,
        fmt::format("the model does not hold in {} of the map's cells, which are too near to a tile or a transmitter",
                    count.load()));
}

void trace_band(const Scene& scene, const Site& site, std::span<const Variant> variants, std::span<const Index> cells,
                std::vector<PowerMap>& maps, const Progress& progress) {
    const MapGrid& grid = maps[0].grid;
    const std::size_t samples = grid.samples_per_cell();
    std::vector<Vec3> points(cells.size() * samples);
    parallel_for(cells.size(), [&](std::size_t i) {
        for (std::size_t sample = 0; sample < samples; ++sample)
            points[i * samples + sample] = grid.sample(cells[i], sample);
    });
    const PathFinder paths(site, positions(scene.transmitters), std::move(points), progress,
                           {static_cast<Index>(samples)});
    const FieldSolver fields(scene, paths, scene.frequency, variants);
    for (Index variant = 0; variant < maps.size(); ++variant) maps[variant].warnings.add(fields.warnings(variant));

    const std::size_t transmitters = scene.transmitters.size();
    const std::vector<const Antenna*> antennas(Targets::max_batch_size, &grid.antenna);
    std::atomic<std::size_t> done = 0;
    parallel_for(paths.receivers().batch_count(), [&](std::size_t batch) {
        const std::span<const Index> numbers = paths.receivers().numbers(batch);
        const std::size_t per_cell = samples * transmitters;
        const std::size_t per_variant = numbers.size() * per_cell;
        std::vector<PowerSum> sums(maps.size() * per_variant);
        fields.solve(batch, antennas, [&](const Arrival& arrival) {
            for (Index variant = 0; variant < maps.size(); ++variant) {
                if (!fields.belongs_to(arrival, variant)) continue;
                sums[variant * per_variant + arrival.slot * transmitters + arrival.transmitter].add(arrival);
            }
        });
        for (std::size_t variant = 0; variant < maps.size(); ++variant) {
            for (std::size_t i = 0; i < numbers.size(); ++i) {
                store_cell(scene, std::span(sums).subspan(variant * per_variant + i * per_cell, per_cell),
                           cells[numbers[i]], maps[variant]);
            }
        }
        progress("cells", static_cast<double>(done += numbers.size()) / static_cast<double>(cells.size()));
    });
}

}  // namespace

CellClass PowerMap::counted_class() const {
    return std::ranges::find(classes, CellClass::outdoors) != classes.end() ? CellClass::outdoors : CellClass::indoors;
}

std::vector<std::uint32_t> PowerMap::counted_cells(const Ring& region) const {
    std::array<std::vector<std::uint32_t>, 2> by_class;
    for (std::uint32_t cell = 0; cell < classes.size(); ++cell) {
        if (classes[cell] == CellClass::outside_polygon || (!region.empty() && !encloses(region, grid.centre(cell))))
            continue;
        by_class[static_cast<int>(classes[cell])].push_back(cell);
    }
    return std::move(by_class[by_class[0].empty() ? 1 : 0]);
}

PowerMap PowerMap::thinned(int stride) const {
    PowerMap thin{grid};
    thin.grid.cell *= stride;
    thin.grid.columns = (grid.columns + stride - 1) / stride;
    thin.grid.rows = (grid.rows + stride - 1) / stride;
    std::vector<std::uint32_t> kept;
    for (int row = 0; row < grid.rows; row += stride) {
        for (int column = 0; column < grid.columns; column += stride) kept.push_back(row * grid.columns + column);
    }
    for (const std::uint32_t cell : kept) thin.classes.push_back(classes[cell]);
    for (const Layer& layer : layers) thin.layers.push_back(pick(layer, kept));
    return thin;
}

Layer pick(const Layer& layer, std::span<const std::uint32_t> cells) {
    Layer values(cells.size());
    std::ranges::transform(cells, values.begin(), [&](std::uint32_t cell) { return layer[cell]; });
    return values;
}

std::vector<PowerMap> compute_maps(const Scene& scene, std::span<const Variant> variants, const Progress& progress,
                                   const Team& team) {
    require_map(scene);
    const MapGrid& grid = *scene.map;
    std::optional<Site> built;
    std::vector<PowerMap> maps;
    side_by_side([&] { built.emplace(scene); }, [&] { maps = blank_maps(scene, variants.size()); });
    const Site& site = *built;
    const std::vector<CellClass> classes = classify_cells(scene, site, grid);
    std::vector<Index> cells;
    for (Index cell = 0; cell < classes.size(); ++cell) {
        if (classes[cell] != CellClass::outside_polygon) cells.push_back(cell);
    }
    if (cells.empty())
        throw InputError(scene.where, "the map's polygon holds no cell's centre; check it, or use smaller cells");

    const Messages slips = likely_slips(scene, site);
    for (std::size_t i = 0; i < maps.size(); ++i) {
        maps[i].classes = classes;
        maps[i].warnings = slips;
        warn_about_near_cells(scene, variants[i], cells, maps[i]);
    }
    // Squares of cells keep each process's batches compact. The leader has the first cell, and so every warning.
    const auto square_of = [&](Index cell) { return cell / grid.columns / 16 * 7 + cell % grid.columns / 16; };
    const std::size_t shift = team.size - square_of(cells[0]) % team.size;
    if (team.size > 1) std::erase_if(cells, [&](Index cell) { return !team.takes(square_of(cell) + shift); });
    const std::size_t band = points_per_band / grid.samples_per_cell();
    for (std::size_t first = 0; first < cells.size(); first += band) {
        const std::string part =
            cells.size() > band ? fmt::format(" (part {} of {})", first / band + 1, (cells.size() - 1) / band + 1) : "";
        trace_band(scene, site, variants, std::span(cells).subspan(first, std::min(band, cells.size() - first)), maps,
                   [&](const std::string& stage, double share) { progress(stage + part, share); });
    }
    for (PowerMap& map : maps) std::ranges::for_each(map.layers, team.merge);
    return maps;
}

PowerMap compute_map(const Scene& scene, const Progress& progress, const Team& team) {
    const Variant as_given{"", scene.tiles};
    return std::move(compute_maps(scene, {&as_given, 1}, progress, team)[0]);
}

}  // namespace risray
