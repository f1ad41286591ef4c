#include "scene/output/study_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/report/report.hpp"

namespace risray {
namespace {

constexpr std::size_t max_compared = 12;  // variants that share one figure
constexpr int thumbnail_side = 640;       // cells
constexpr std::size_t max_reported_receivers = 40;

/// A small copy of a variant, for the figures that show several.
struct Thumbnail {
    Variant variant;
    PowerMap map;  // its layers are the power and the change
};

ColourScale common_scale(const Scene& scene, const MapStore& store) {
    const std::size_t count = scene.study->entries.size();
    Layer sample;
    for (std::size_t i = 0; i < count; ++i) {
        const StudyCase built = study_case(scene, i);
        const Layer power = store.load(built.key, *built.scene->map).counted(LayerId::power);
        for (std::size_t at = 0; at < power.size(); at += power.size() * count / 100'000 + 1)
            sample.push_back(power[at]);
    }
    return ColourScale::fitting({&sample}, "received power (dBm)");
}

class StudyWriter {
public:
    StudyWriter(const Scene& scene, const MapStore& store, ResultFolder& folder)
        : scene_(scene),
          store_(store),
          folder_(folder),
          scale_(common_scale(scene, store)),
          report_(scene, scale_),
          results_{{}, scene.study->baseline, scene.study->threshold_dbm} {
        const StudyCase built = study_case(scene, results_.baseline);
        baseline_ = store.load(built.key, *built.scene->map);
        for (const StudyEntry& entry : scene.study->entries) names_.push_back(entry.name);
        folders_ = safe_file_names(names_);
    }

    void add_variant(std::size_t index) {
        const StudyCase built = study_case(scene_, index);
        PowerMap map = store_.load(built.key, *built.scene->map);
        results_.variants.push_back(figures_of(built.variant, map, baseline_, scene_.regions, results_.threshold_dbm));
        for (const std::string& line : map.warnings.lines()) warned_[line].push_back(built.variant.name);
        for (const std::string& line : built.scene->warnings.lines()) {
            if (std::ranges::count(scene_.warnings.lines(), line) == 0) warned_[line].push_back(built.variant.name);
        }
        write_map_files(*built.scene, map, built.variant, scale_, folders_[index], folder_);

        Layer change = power_change(map, baseline_);
        if (change.empty()) change.assign(map.grid.cell_count(), NAN);
        map.layers = {std::move(map.layers[0]), std::move(change)};
        report_.add_variant(*built.scene, built.variant, map);
        if (thumbnails_.size() < max_compared)
            thumbnails_.push_back(
                {built.variant, map.thinned(std::max(map.grid.columns, map.grid.rows) / thumbnail_side + 1)});
    }

    StudyResults finish(const Progress& progress) {
        for (const auto& [line, variants] : warned_) {
            const std::string others = variants.size() > 1 ? fmt::format(" and {} more", variants.size() - 1) : "";
            results_.warnings.add(
                variants.size() == names_.size() ? line : fmt::format("{} (variant {}{})", line, variants[0], others));
        }
        for (const RegionFigures& region : results_.variants[0].regions) {
            if (region.area_m2 == 0)
                results_.warnings.add(scene_.where, fmt::format("region '{}' holds no cell of the map", region.name));
        }
        write_maps();
        write_distributions();
        write_patterns();
        add_links(results_.winner(), progress);
        if (results_.winner() != results_.baseline) add_links(results_.baseline, progress);
        folder_.write("report.html", report_.html(results_));
        folder_.write("summary.json", to_json(results_, folders_, scene_));
        return results_;
    }

private:
    void write_maps() {
        for (const std::size_t layer : {0, 1}) {
            std::vector<MapPanel> panels;
            for (const auto& [variant, map] : thumbnails_)
                panels.push_back({variant.name, &map, &map.layers[layer], &variant.tiles});
            const std::string title = layer == 0 ? "Received power" : "Change against " + names_[results_.baseline];
            folder_.write(layer == 0 ? "maps.png" : "differences.png",
                          plot_maps(scene_, panels, layer == 0 ? scale_ : ColourScale::of_changes(), title).png());
        }
    }

    void add_figure(const std::string& section, const Canvas& figure, const std::string& stem) {
        write_figure(figure, stem, folder_);
        report_.add_figure(section, stem, figure.svg());
    }

    void write_distributions() {
        const std::vector<std::string> shown(names_.begin(),
                                             names_.begin() + static_cast<std::ptrdiff_t>(thumbnails_.size()));
        for (std::size_t region = 0; region < results_.variants[0].regions.size(); ++region) {
            LinePanel panel{"received power (dBm)", "share of the area below (%)", {}, {0, 100}};
            for (std::size_t i = 0; i < shown.size(); ++i) {
                panel.curves.emplace_back();
                for (double percent = 0; const float dbm : results_.variants[i].regions[region].quantiles)
                    panel.curves.back().push_back({dbm, percent++});
            }
            add_figure("distributions",
                       plot_lines("Distribution of power", results_.variants[0].regions[region].name, shown, {panel}),
                       fmt::format("cdf-{}", region));
        }
    }

    // One pair of figures for each place that has a tile, with the variants as its series.
    void write_patterns() {
        for (std::size_t tile = 0; tile < max_compared; ++tile) {
            Scene tiles{scene_.where, scene_.frequency};
            std::string name;
            for (const auto& [variant, map] : thumbnails_) {
                if (tile >= variant.tiles.size()) continue;
                name = variant.tiles[tile].name;
                tiles.tiles.push_back(variant.tiles[tile]);
                tiles.tiles.back().name = variant.name;
            }
            if (tiles.tiles.empty()) return;
            const std::vector<TilePattern> patterns = compute_patterns(tiles).patterns;
            add_figure("tiles", plot_orders(patterns, name), fmt::format("orders-{}", tile + 1));
            add_figure("tiles", plot_polar_patterns(patterns, name), fmt::format("pattern-{}", tile + 1));
        }
    }

    void add_links(std::size_t index, const Progress& progress) {
        const StudyCase built = study_case(scene_, index);
        if (built.scene->receivers.empty()) return;
        Scene scene = *built.scene;
        scene.tiles = built.variant.tiles;
        scene.receivers.resize(std::min(scene.receivers.size(), max_reported_receivers));
        report_.add_links(index, scene, compute_links(scene, progress));
    }

    const Scene& scene_;
    const MapStore& store_;
    ResultFolder& folder_;
    ColourScale scale_;
    Report report_;
    StudyResults results_;
    PowerMap baseline_;
    std::vector<std::string> names_;
    std::vector<std::string> folders_;
    std::vector<Thumbnail> thumbnails_;
    std::map<std::string, std::vector<std::string>> warned_;  // the variants of each warning
};

}  // namespace

StudyResults write_study(const Scene& scene, const MapStore& store, ResultFolder& folder, const Progress& progress) {
    StudyWriter writer(scene, store, folder);
    const std::size_t count = scene.study->entries.size();
    for (std::size_t i = 0; i < count; ++i) {
        progress("drawing", static_cast<double>(i) / static_cast<double>(count));
        writer.add_variant(i);
    }
    return writer.finish(progress);
}

}  // namespace risray
