#include "scene/output/files.hpp"

#include "scene/output/json.hpp"
#include "scene/output/npy.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/report/report.hpp"

namespace risray {
namespace {

constexpr const char* power_label = "received power (dBm)";

void write_figure(const Canvas& figure, const std::string& stem, ResultFolder& folder) {
    folder.write(stem + ".png", figure.png());
    folder.write(stem + ".svg", figure.svg());
}

void write_map_files(const Scene& scene, const PowerMap& map, const Variant& variant, const ColourScale& scale,
                     const std::filesystem::path& under, ResultFolder& folder) {
    folder.write(under / "power_dbm.npy", npy_bytes(map.power_dbm, map.grid.rows, map.grid.columns));
    folder.write(under / "ris_dbm.npy", npy_bytes(map.ris_dbm, map.grid.rows, map.grid.columns));
    const std::string title = variant.name.empty() ? "Received power" : "Received power: " + variant.name;
    folder.write(under / "map.png",
                 plot_maps(scene, map.grid, {{"", &map.power_dbm, &variant.tiles}}, scale, title).png());
    folder.write(under / "summary.json", to_json(map, scene));
}

}  // namespace

void write_patterns(const PatternResults& results, ResultFolder& folder) {
    write_figure(plot_orders(results.patterns), "orders", folder);
    write_figure(plot_polar_patterns(results.patterns), "pattern", folder);
    folder.write("pattern.json", to_json(results));
}

void write_map(const Scene& scene, const PowerMap& map, ResultFolder& folder) {
    write_map_files(scene, map, {"", scene.tiles}, ColourScale::fitting({&map.power_dbm}, power_label), "", folder);
}

void write_study(const Scene& scene, const StudyResults& results, ResultFolder& folder) {
    std::vector<std::string> names;
    std::vector<const Layer*> layers;
    std::vector<MapPanel> panels;
    for (const VariantResult& result : results.variants) {
        names.push_back(result.variant.name);
        layers.push_back(&result.map.power_dbm);
        panels.push_back({result.variant.name, &result.map.power_dbm, &result.variant.tiles});
    }
    const std::vector<std::string> folders = safe_file_names(names);
    const ColourScale scale = ColourScale::fitting(layers, power_label);
    for (std::size_t i = 0; i < folders.size(); ++i) {
        write_map_files(scene, results.variants[i].map, results.variants[i].variant, scale, folders[i], folder);
    }
    const std::string maps = plot_maps(scene, results.variants[0].map.grid, panels, scale, "Received power").png();
    folder.write("maps.png", maps);
    folder.write("report.html", study_report(scene, results, maps));
    folder.write("summary.json", to_json(results, folders, scene));
}

}  // namespace risray
