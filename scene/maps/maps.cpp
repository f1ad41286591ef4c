#include "scene/maps/maps.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/checks/indoors.hpp"
#include "scene/checks/inspection.hpp"
#include "scene/checks/validity.hpp"
#include "scene/links/links.hpp"
#include "scene/maps/map_tracer.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Larger maps are traced in bands, which bounds the memory for candidates.
constexpr std::size_t points_per_band = std::size_t{1} << 21U;

std::vector<CellClass> classify_cells(const MapGrid& grid, const Roofs& roofs, std::span<const std::uint32_t> wanted) {
    std::vector<CellClass> classes(grid.cell_count());
    parallel_for(grid.rows, [&](std::size_t row) {
        for (std::size_t cell = row * grid.columns; cell < (row + 1) * grid.columns; ++cell) {
            if ((!wanted.empty() && !std::ranges::binary_search(wanted, cell)) ||
                (!grid.polygon.empty() && !encloses(grid.polygon, grid.centre(cell)))) {
                classes[cell] = CellClass::outside_polygon;
            } else if (roofs.over(nudged(grid.middle(cell))) != nullptr) {
                classes[cell] = CellClass::indoors;
            }
        }
    });
    return classes;
}

std::vector<PowerMap> blank_maps(const Scene& scene, std::size_t count, bool by_transmitter) {
    std::vector<PowerMap> maps(count, {*scene.map});
    for (PowerMap& map : maps) {
        for (std::size_t i = 0; i < layer_kinds.size(); ++i)
            map.layers.emplace_back(has_layer(scene, static_cast<LayerId>(i)) ? map.grid.cell_count() : 0, -INFINITY);
        if (by_transmitter) map.by_transmitter.assign(scene.transmitters.size(), map[LayerId::power]);
    }
    return maps;
}

void warn_about_near_cells(const Scene& scene, const Variant& variant, std::span<const Index> cells, PowerMap& map) {
    std::atomic<std::size_t> count = 0;
    parallel_for(cells.size(), [&](std::size_t i) {
        const Vec3 centre = map.grid.middle(cells[i]);
        if (std::ranges::any_of(variant.tiles, [&](const Tile& tile) { return too_near(tile, centre); }) ||
            std::ranges::any_of(scene.transmitters,
                                [&](const Device& d) { return too_near(d, centre, scene.wavelength()); }))
            ++count;
    });
    if (count == 0) return;
    map.warnings.add(scene.where,
                     fmt::format("the model does not hold in {} of the map's cells, which are too near to a tile or a "
                                 "transmitter; do not rely on their levels, but the other cells are not affected",
                                 count.load()));
}

void check_the_counted_cells(const Scene& scene, PowerMap& map) {
    const bool is_indoors = map.counting.map == CellClass::indoors;
    const auto counted = std::ssize(map.counted_cells());
    if (counted == 0) {
        throw InputError(
            scene.where,
            fmt::format(
                "the map is about what is {}, but no cell's centre is there; check its 'count', or use smaller cells",
                is_indoors ? "indoors" : "outdoors"));
    }
    const auto inside = std::ranges::count(map.classes, CellClass::indoors);
    if (is_indoors || map.grid.counts_indoors || inside < 2 * counted) return;
    map.warnings.add(scene.where,
                     "most of the map is indoors, but its figures are about the cells outdoors; give the map "
                     "'count: indoors' or 'count: outdoors'");
}

void warn_about_errors(const Scene& scene, PowerMap& map) {
    constexpr double share_that_matters = 0.05;
    const std::vector<std::uint32_t> cells = map.counted_cells();
    const auto missed = static_cast<double>(std::ranges::count_if(cells, [&](std::uint32_t cell) {
        return misses_the_tolerance(scene, map[LayerId::power][cell], map[LayerId::error][cell]);
    }));
    if (missed <= share_that_matters * static_cast<double>(cells.size())) return;
    map.warnings.add(
        scene.where,
        fmt::format("the error is over {:g} dB in {:.0f} % of the map, as the layer error_db shows; {}",
                    2 * scene.propagation.tolerance_db, 100 * missed / static_cast<double>(cells.size()),
                    map.grid.combine == Combine::coherent ? "weak paths have no phase, so their fading is missing from "
                                                            "a sum of fields; use 'combine: incoherent', or set limits"
                                                          : advice_on_errors));
}

// Squares of cells keep each process's batches compact, and their sides lie along the lattice of any usual stride.
// Each row of squares is dealt out from another rank on.
std::vector<Index> own_cells(std::vector<Index> cells, const MapGrid& grid, const Team& team) {
    constexpr double squares_each = 8;
    constexpr Index stagger = 7;
    const double widest = std::sqrt(static_cast<double>(cells.size()) / (squares_each * team.size));
    const Index side = 12 * std::clamp(static_cast<Index>(widest / 12), 1U, 4U);
    std::erase_if(cells, [&](Index cell) {
        const Index row = cell / grid.columns;
        const Index column = cell % grid.columns;
        return !team.takes(stagger * (row / side) + column / side);
    });
    return cells;
}

}  // namespace

std::vector<PowerMap> compute_maps(const Scene& scene, std::span<const Variant> variants, const Progress& progress,
                                   const Team& team, const MapRequest& request) {
    require_map(scene);
    const MapGrid& grid = *scene.map;
    std::optional<Site> built;
    std::vector<PowerMap> maps;
    side_by_side([&] { built.emplace(scene, request.cells.empty() ? grid.cell_count() : request.cells.size()); },
                 [&] { maps = blank_maps(scene, variants.size(), request.by_transmitter); });
    const Site& site = *built;
    const Roofs roofs(scene, site);
    const Counting counting = counting_of(scene, roofs);
    const std::vector<CellClass> classes = classify_cells(grid, roofs, request.cells);
    std::vector<Index> cells;
    for (Index cell = 0; cell < classes.size(); ++cell) {
        if (classes[cell] != CellClass::outside_polygon) cells.push_back(cell);
    }
    if (cells.empty())
        throw InputError(scene.where, "the map's polygon holds no cell's centre; check it, or use smaller cells");

    const std::optional<Scene> served =
        scene.repeaters.empty() ? std::nullopt : std::optional(with_service_antennas(scene));
    const Scene& traced = served ? *served : scene;
    std::vector<std::vector<Relay>> relays;
    const Messages slips = likely_slips(scene, site);
    for (std::size_t i = 0; i < maps.size(); ++i) {
        maps[i].classes = classes;
        maps[i].counting = counting;
        maps[i].warnings = slips;
        if (request.cells.empty()) check_the_counted_cells(scene, maps[i]);
        warn_about_near_cells(traced, variants[i], cells, maps[i]);
        relays.push_back(feed_repeaters(scene, site, variants[i], progress, maps[i].warnings));
    }
    MapTracer tracer(traced, site, variants, std::move(relays), cells, maps, team);
    const std::vector<Index> own = own_cells(cells, grid, team);
    const std::size_t band = points_per_band / grid.samples_per_cell();
    const std::size_t bands = std::max<std::size_t>(1, (own.size() + band - 1) / band);
    for (std::size_t i = 0; i < bands; ++i) {
        const std::string part = bands > 1 ? fmt::format(" (part {} of {})", i + 1, bands) : "";
        tracer.trace_band(std::span(own).subspan(i * band, std::min(band, own.size() - i * band)),
                          [&](const std::string& stage, double share) { progress(stage + part, share); });
    }
    for (PowerMap& map : maps) {
        std::ranges::for_each(map.layers, team.merge);
        std::ranges::for_each(map.by_transmitter, team.merge);
        warn_about_errors(scene, map);
    }
    return maps;
}

PowerMap compute_map(const Scene& scene, const Progress& progress, const Team& team) {
    const Variant as_given{"", scene.tiles};
    return std::move(compute_maps(scene, {&as_given, 1}, progress, team)[0]);
}

}  // namespace risray
