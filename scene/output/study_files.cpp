#include "scene/output/study_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/report/report.hpp"
#include "scene/parallel.hpp"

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

/// A variant's links, for the report.
struct TracedLinks {
    std::size_t variant;
    Scene scene;
    LinkResults results;
};

ColourScale common_scale(const StudyPlan& plan, const MapStore& store) {
    Layer sample;
    for (std::size_t i = 0; i < plan.size(); ++i) {
        const Layer power = plan.load(i, store).counted(LayerId::power);
        for (std::size_t at = 0; at < power.size(); at += power.size() * plan.size() / 100'000 + 1)
            sample.push_back(power[at]);
    }
    return ColourScale::fitting({&sample}, "received power (dBm)");
}

class StudyWriter {
public:
    StudyWriter(const StudyPlan& plan, const MapStore& store, ResultFolder& folder)
        : plan_(plan),
          scene_(plan.scene()),
          store_(store),
          folder_(folder),
          scale_(common_scale(plan, store)),
          report_(scene_, scale_) {
        for (const StudyEntry& entry : scene_.study->entries) names_.push_back(entry.name);
        folders_ = safe_file_names(names_);
    }

    StudyResults write(const Progress& progress) {
        results_ = compare_variants(
            plan_, store_, [&](std::size_t index, const StudyCase& built, PowerMap map, const PowerMap& baseline) {
                progress("drawing", static_cast<double>(index) / static_cast<double>(plan_.size()));
                write_map_files(*built.scene, map, built.variant, scale_, folders_[index], folder_);
                add_variant(built, std::move(map), baseline);
            });
        std::vector<TracedLinks> links{{results_.winner()}};
        if (results_.winner() != results_.baseline) links.push_back({results_.baseline});
        side_by_side([&] { parallel_for(links.size(), [&](std::size_t i) { trace(links[i], progress); }); },
                     [&] {
                         write_maps();
                         write_distributions();
                         write_patterns();
                     });
        for (const auto& [variant, scene, results] : links) report_.add_links(variant, scene, results);
        folder_.write("report.html", report_.html(results_));
        folder_.write("summary.json", to_json(results_, scene_).text());
        return results_;
    }

private:
    void add_variant(const StudyCase& built, PowerMap map, const PowerMap& baseline) {
        Layer change = power_change(map, baseline);
        if (change.empty()) change.assign(map.grid.cell_count(), NAN);
        map.layers = {std::move(map.layers[0]), std::move(change)};
        report_.add_variant(*built.scene, built.variant, map);
        if (thumbnails_.size() < max_compared)
            thumbnails_.push_back(
                {built.variant, map.thinned(std::max(map.grid.columns, map.grid.rows) / thumbnail_side + 1)});
    }

    void write_maps() {
        for (const std::size_t layer : {0, 1}) {
            std::vector<MapChart> charts;
            for (const auto& [variant, map] : thumbnails_)
                charts.push_back({variant.name, &map, &map.layers[layer], &variant.tiles});
            const std::string title = layer == 0 ? "Received power" : "Change against " + names_[results_.baseline];
            folder_.write(layer == 0 ? "maps.png" : "differences.png",
                          plot_maps(scene_, charts, layer == 0 ? scale_ : ColourScale::of_changes(), title).png());
        }
    }

    void add_figure(const std::string& section, const Canvas& figure, const std::string& stem) {
        report_.add_figure(section, stem, write_figure(figure, stem, folder_));
    }

    void write_distributions() {
        const std::vector<std::string> shown(names_.begin(),
                                             names_.begin() + static_cast<std::ptrdiff_t>(thumbnails_.size()));
        for (std::size_t region = 0; region < results_.variants[0].regions.size(); ++region) {
            LineChart chart{"received power (dBm)", "share of the area below (%)", {}, {0, 100}};
            for (std::size_t i = 0; i < shown.size(); ++i) {
                chart.curves.emplace_back();
                for (double percent = 0; const float dbm : results_.variants[i].regions[region].quantiles)
                    chart.curves.back().push_back({dbm, percent++});
            }
            add_figure("distributions",
                       plot_lines("Distribution of power", results_.variants[0].regions[region].name, shown, {chart}),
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

    void trace(TracedLinks& links, const Progress& progress) const {
        const StudyCase built = plan_.build(links.variant);
        if (built.scene->receivers.empty()) return;
        Scene& scene = links.scene = *built.scene;
        scene.tiles = built.variant.tiles;
        scene.receivers.resize(std::min(scene.receivers.size(), max_reported_receivers));
        links.results = compute_links(scene, progress);
    }

    const StudyPlan& plan_;
    const Scene& scene_;
    const MapStore& store_;
    ResultFolder& folder_;
    ColourScale scale_;
    Report report_;
    StudyResults results_;
    std::vector<std::string> names_;
    std::vector<std::string> folders_;
    std::vector<Thumbnail> thumbnails_;
};

}  // namespace

StudyResults write_study(const StudyPlan& plan, const MapStore& store, ResultFolder& folder, const Progress& progress) {
    return StudyWriter(plan, store, folder).write(progress);
}

}  // namespace risray
