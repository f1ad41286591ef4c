#include "scene/output/files.hpp"

#include <algorithm>

#include "scene/output/cell_files.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/gis_files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/npy.hpp"
#include "scene/output/plots/antenna_plot.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/plots/plan_plot.hpp"
#include "scene/parallel.hpp"

namespace risray {

void write_map_files(const Scene& scene, const PowerMap& map, const MapSummary& summary, const Variant& variant,
                     const ColourScale& scale, const std::filesystem::path& under, ResultFolder& folder) {
    const auto write_numbers = [&] {
        const std::array shape{static_cast<std::size_t>(map.grid.rows), static_cast<std::size_t>(map.grid.columns)};
        map.for_each_layer([&](const LayerKind& kind, const Layer& layer) {
            folder.write(under / (std::string(kind.name) + ".npy"), npy_bytes(layer, shape));
        });
        folder.write(under / "cell_class.npy", npy_bytes(std::as_bytes(std::span(map.classes)), shape));
        folder.write(under / "summary.json", to_json(summary, map.warnings, scene.warnings).text());
    };
    const std::string title = variant.name.empty() ? "Received power" : "Received power: " + variant.name;
    std::string picture;
    side_by_side(
        [&] { picture = plot_maps({{"", &scene, &map, &map[LayerId::power], &variant.tiles}}, scale, title).png(); },
        write_numbers);
    folder.write(under / "map.png", picture);
    if (!scene.coordinate_system.empty()) write_gis_files(scene, map, variant.tiles, scale, under, folder);
}

std::string write_figure(const Canvas& figure, const std::string& stem, ResultFolder& folder) {
    folder.write(stem + ".png", figure.png());
    std::string svg = figure.svg();
    folder.write(stem + ".svg", svg);
    return svg;
}

void write_patterns(const PatternResults& results, const Messages& read, ResultFolder& folder) {
    std::vector<MountedTile> tiles;
    std::vector<std::string> names;
    for (const TilePattern& pattern : results.patterns) names.push_back(tiles.emplace_back(pattern.tile).name);
    for (std::size_t i = 0; const std::string& stem : safe_file_names(names)) {
        const TilePattern& pattern = results.patterns[i++];
        if (pattern.cell) write_cell(pattern.tile.name, *pattern.cell, stem, folder);
    }
    if (std::ranges::any_of(results.patterns, [](const TilePattern& p) { return !p.scattering.harmonics.empty(); })) {
        write_figure(plot_orders(results.patterns), "orders", folder);
    }
    if (std::ranges::any_of(tiles, [](const MountedTile& tile) {
            return tile.surface->summary().impedance || tile.surface->summary().stack;
        })) {
        write_figure(plot_impedances(tiles), "profile", folder);
    }
    write_figure(plot_polar_patterns(results.patterns), "pattern", folder);
    folder.write("pattern.json", to_json(results, read).text());
}

void write_plan(const Scene& scene, ResultFolder& folder) {
    write_figure(plot_plan(scene), "plan", folder);
    if (const std::optional<Canvas> antennas = plot_antennas(scene)) write_figure(*antennas, "antennas", folder);
}

void write_links(const LinkResults& results, const Messages& read, ResultFolder& folder) {
    folder.write("links.json", to_json(results, read).text());
    folder.write("links.csv", links_csv(results));
    folder.write("paths.csv", paths_csv(results));
    if (!results.links[0].response.empty()) folder.write("response.csv", response_csv(results));
}

void write_impulse_response(const ImpulseResponse& response, ResultFolder& folder) {
    folder.write("cir_a.npy", npy_bytes(response.gains, response.gains_shape));
    folder.write("cir_tau.npy", npy_bytes(response.delays, response.delays_shape));
}

void write_map(const Scene& scene, const PowerMap& map, const MapSummary& summary, const MapFiles& files,
               ResultFolder& folder) {
    write_map_files(scene, map, summary, {"", scene.tiles},
                    ColourScale::fitting({&map[LayerId::power]}, "received power (dBm)"), "", folder);
    if (files.csv) folder.write("map.csv", map_csv(map, scene));
    map.for_each_layer([&](const LayerKind& kind, const Layer& layer) {
        if (std::ranges::count(files.plots, kind.name) == 0) return;
        const ColourScale scale =
            &layer == &map[LayerId::best_server]
                ? ColourScale::of_names(summary.transmitters)
                : ColourScale::fitting({&layer}, kind.unit, std::string_view(kind.unit).starts_with("dB") ? 80 : 1e9);
        write_figure(plot_maps({{"", &scene, &map, &layer, &scene.tiles}}, scale, kind.title), kind.name, folder);
    });
}

}  // namespace risray
