#include "scene/output/study_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/parallel.hpp"
#include "scene/patterns/patterns.hpp"

namespace risray {
namespace {

constexpr std::size_t max_compared = 12;  // variants that share one figure
constexpr int thumbnail_side = 640;       // cells
constexpr std::size_t max_reported_receivers = 40;

/// A variant's links, for the report.
struct TracedLinks {
    std::size_t variant;
    Scene scene;
    LinkResults results;
};

void trace(const StudyPlan& plan, TracedLinks& links, const Progress& progress) {
    const StudyCase built = plan.build(links.variant);
    if (built.scene->receivers.empty()) return;
    Scene& scene = links.scene = *built.scene;
    scene.tiles = built.variant.tiles;
    scene.receivers.resize(std::min(scene.receivers.size(), max_reported_receivers));
    links.results = compute_links(scene, progress);
}

ColourScale common_scale(const StudyPlan& plan, const MapStore& store) {
    const std::size_t maps = plan.size() * plan.floors();
    Layer sample;
    for (std::size_t i = 0; i < maps; ++i) {
        const Layer power = plan.load(i / plan.floors(), i % plan.floors(), store).counted(LayerId::power);
        for (std::size_t at = 0; at < power.size(); at += power.size() * maps / 100'000 + 1)
            sample.push_back(power[at]);
    }
    return ColourScale::fitting({&sample}, "received power (dBm)");
}

std::vector<std::string> names_of(const std::vector<Floor>& floors) {
    std::vector<std::string> names;
    for (const Floor& floor : floors) names.push_back(floor.name);
    return names;
}

}  // namespace

StudyWriter::StudyWriter(const StudyPlan& plan, const MapStore& store, ResultFolder& folder, const Progress& progress)
    : plan_(plan),
      folder_(folder),
      progress_(progress),
      folders_(plan.study().variants, names_of(plan.study().floors)),
      scale_(common_scale(plan, store)),
      report_(plan, scale_),
      thumbnails_(plan.floors()) {}

void StudyWriter::add(const ComparedMap& compared, const MapSummary& summary) {
    const auto& [index, floor, scene, variant, map, change] = compared;
    progress_("drawing", static_cast<double>(index) / static_cast<double>(plan_.size()));
    write_map_files(*scene, map, summary, variant, scale_, folders_.of_map(index, floor), folder_);
    PowerMap shown{map.grid, {map[LayerId::power], change, map[LayerId::sinr]}, map.classes, {}, {}, map.counting};
    if (change.empty()) shown.layers[1].assign(map.grid.cell_count(), NAN);
    report_.add_map(compared, shown);
    if (index < max_compared)
        thumbnails_[floor].push_back(
            {scene, variant, shown.thinned(std::max(map.grid.columns, map.grid.rows) / thumbnail_side + 1)});
}

void StudyWriter::finish(const StudyResults& results) {
    std::vector<TracedLinks> links{{results.recommended()}};
    if (results.recommended() != results.baseline) links.push_back({results.baseline});
    side_by_side([&] { parallel_for(links.size(), [&](std::size_t i) { trace(plan_, links[i], progress_); }); },
                 [&] {
                     for (std::size_t floor = 0; floor < plan_.floors(); ++floor)
                         write_maps(floor, results.variants[results.baseline].name);
                     write_distributions(results);
                     write_patterns();
                 });
    for (const auto& [variant, scene, found] : links) report_.add_links(variant, scene, found);
    folder_.write("report.html", report_.html(results));
    folder_.write("summary.json", to_json(results, plan_.scene().warnings).text());
}

void StudyWriter::write_maps(std::size_t floor, const std::string& baseline) {
    for (const std::size_t layer : {0, 1}) {
        std::vector<MapChart> charts;
        for (const auto& [scene, variant, map] : thumbnails_[floor])
            charts.push_back({variant.name, scene.get(), &map, &map.layers[layer], &variant.tiles});
        const std::string title = layer == 0 ? "Received power" : "Change against " + baseline;
        folder_.write(folders_.of_floor(floor) / (layer == 0 ? "maps.png" : "differences.png"),
                      plot_maps(charts, layer == 0 ? scale_ : ColourScale::of_changes(), title).png());
    }
}

void StudyWriter::write_distributions(const StudyResults& results) {
    std::vector<std::string> shown = plan_.study().variants;
    shown.resize(thumbnails_[0].size());
    for (std::size_t region = 0; region < results.variants[0].regions.size(); ++region) {
        LineChart chart{"received power (dBm)", "share of the area below (%)", {}, {0, 100}};
        for (std::size_t i = 0; i < shown.size(); ++i) {
            chart.curves.emplace_back();
            for (double percent = 0; const float dbm : results.variants[i].regions[region].quantiles)
                chart.curves.back().push_back({dbm, percent++});
        }
        const std::string& name = results.variants[0].regions[region].name;
        const std::string stem = fmt::format("cdf-{}", region);
        report_.add_figure("distributions", "Distribution of power in " + name,
                           write_figure(plot_lines("Distribution of power", name, shown, {chart}), stem, folder_));
    }
}

// One pair of figures for each place that has a tile, with the variants as its series.
void StudyWriter::write_patterns() {
    for (std::size_t tile = 0; tile < max_compared; ++tile) {
        Scene tiles{plan_.scene().where, plan_.scene().frequency};
        PatternStyle style;
        for (std::size_t i = 0; i < thumbnails_[0].size(); ++i) {
            const Variant& variant = thumbnails_[0][i].variant;
            if (tile >= variant.tiles.size() || variant.tiles[tile].bracket) continue;  // a plate has its own normal
            style.subject = variant.tiles[tile].name;
            style.series.push_back(i);
            tiles.tiles.push_back(variant.tiles[tile]);
            tiles.tiles.back().name = variant.name;
        }
        if (tiles.tiles.empty()) return;
        const std::vector<TilePattern> patterns = compute_patterns(tiles).patterns;
        report_.add_figure("tiles", "Orders of " + style.subject,
                           write_figure(plot_orders(patterns, style), fmt::format("orders-{}", tile + 1), folder_));
        report_.add_figure(
            "tiles", "Far field of " + style.subject,
            write_figure(plot_polar_patterns(patterns, style), fmt::format("pattern-{}", tile + 1), folder_));
    }
}

}  // namespace risray
