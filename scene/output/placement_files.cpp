#include "scene/output/placement_files.hpp"

#include <fmt/core.h>

#include "scene/output/json.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

constexpr std::size_t listed = 8;

std::string point_text(const Vec3& point) {
    return fmt::format("({}, {}, {})", fixed(point.x, 2), fixed(point.y, 2), fixed(point.z, 2));
}

}  // namespace

std::string to_text(const PlacementResults& results, double threshold_dbm) {
    Table coverage{{"", fmt::format("covered at {:g} dBm", threshold_dbm)},
                   1,
                   {{"without tiles", percent(results.coverage_without_tiles)}}};
    if (results.coverage_with_own_tiles)
        coverage.rows.push_back({"with the scene's own tiles", percent(*results.coverage_with_own_tiles)});
    coverage.rows.push_back(
        {"with " + counted(results.chosen.size(), "placed tile"), percent(results.coverage_fraction)});
    Table chosen{{"placed at", "steered to"}, 2};
    for (const PlacedTile& tile : results.chosen)
        chosen.rows.push_back({point_text(tile.position), point_text(tile.target)});
    Table ranking{{"rank", "position", "steered to", "covered with it alone"}, 3};
    for (std::size_t i = 0; i < std::min(listed, results.finalists); ++i) {
        const auto& [tile, share] = results.ranking[i];
        ranking.rows.push_back(
            {std::to_string(i + 1), point_text(tile.position), point_text(tile.target), percent(share)});
    }
    return coverage.text() + "\n" + chosen.text() + "\n" + ranking.text();
}

void write_placement(const PlacementResults& results, const Scene& placed, const PowerMap& map, ResultFolder& folder) {
    std::string csv =
        "rank,x_m,y_m,z_m,normal_x,normal_y,normal_z,target_x_m,target_y_m,target_z_m,coverage_fraction,judged_in_"
        "full\n";
    MapChart chart{"", &map, &map[LayerId::power], &placed.tiles};
    for (std::size_t i = 0; i < results.ranking.size(); ++i) {
        const auto& [tile, share] = results.ranking[i];
        csv += std::to_string(i + 1);
        for (const Vec3& v : {tile.position, tile.normal, tile.target})
            csv += fmt::format(",{},{},{}", fixed(v.x, 4), fixed(v.y, 4), fixed(v.z, 4));
        csv += fmt::format(",{:.4f},{}\n", share, i < results.finalists);
        chart.candidates.push_back(
            {tile.position.xy(), i < std::min<std::size_t>(3, results.finalists) ? std::to_string(i + 1) : ""});
    }
    for (const PlacedTile& tile : results.chosen)
        chart.beams.insert(chart.beams.end(), {tile.position.xy(), tile.target.xy()});
    folder.write("candidates.csv", csv);
    folder.write("summary.json", to_json(results, map.warnings, placed).text());
    folder.write("placement.png",
                 plot_maps(placed, {chart}, ColourScale::fitting({chart.layer}, "received power (dBm)"),
                           "Placed tiles, their beams, and the positions tried (dots; the best are numbered)")
                     .png());
}

}  // namespace risray
