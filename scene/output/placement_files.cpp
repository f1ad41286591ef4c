#include "scene/output/placement_files.hpp"

#include <fmt/core.h>

#include "scene/output/csv.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/map_plot.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

constexpr std::size_t max_ranked = 5;

std::string point_text(const Vec3& point) {
    return fmt::format("({}, {}, {})", fixed(point.x, 2), fixed(point.y, 2), fixed(point.z, 2));
}

std::string point_cells(const Vec3& point) {
    return fmt::format("{},{},{}", fixed(point.x, 4), fixed(point.y, 4), fixed(point.z, 4));
}

std::vector<std::string> device_cells(const PlacedDevice& device) {
    if (device.source.empty()) return {point_text(device.position)};
    return {point_text(device.position), device.source, point_text(device.target)};
}

Table coverage_table(const PlacementResults& results) {
    Table table{{"", fmt::format("covered at {:g} dBm", results.threshold_dbm)}};
    table.rows.push_back(
        {"without " + std::string(results.kind == "access point" ? "further " : "") + results.kind + "s",
         percent(results.coverage_before)});
    if (results.coverage_with_own_tiles && results.kind != "access point")
        table.rows.push_back({"with the scene's own tiles", percent(*results.coverage_with_own_tiles)});
    if (!results.chosen.empty()) {
        table.rows.push_back({"with " + counted(results.chosen.size(), "placed " + results.kind),
                              percent(results.coverage_fraction),
                              fmt::format("+- {} points{}", fixed(100 * results.coverage_error, 1),
                                          results.needs_gain ? " (amplifies)" : "")});
    }
    return table;
}

std::string candidates_csv(const PlacementResults& results) {
    std::string csv =
        "rank,x_m,y_m,z_m,normal_x,normal_y,normal_z,target_x_m,target_y_m,target_z_m,coverage_fraction,judged_in_full,"
        "source\n";
    for (int rank = 0; const auto& [device, share, judged] : results.ranking) {
        csv += fmt::format("{},{},{},{},{:.4f},{},{}\n", ++rank, point_cells(device.position),
                           point_cells(device.normal), device.source.empty() ? ",," : point_cells(device.target), share,
                           judged, csv_text(device.source));
    }
    return csv;
}

Canvas plot_placement(const PlacedScene& placed) {
    const Scene& scene = placed.file.scene();
    MapChart chart{"", &scene, &placed.map, &placed.map[LayerId::power], &scene.tiles};
    for (const Candidate& candidate : placed.results.ranking) chart.dots.push_back(candidate.device.position.xy());
    for (const DroppedPosition& dropped : placed.results.dropped) chart.crosses.push_back(dropped.position.xy());
    for (const PlacedDevice& device : placed.results.chosen) {
        if (!device.source.empty()) chart.beams.insert(chart.beams.end(), {device.position.xy(), device.target.xy()});
    }
    return plot_maps({chart}, ColourScale::fitting({chart.layer}, "received power (dBm)"),
                     "The placed scene, with the positions that were tried (dots) or dropped (crosses)");
}

}  // namespace

std::string to_text(const PlacementResults& results) {
    std::vector<std::string> header{"position", "from", "steered to"};
    if (results.kind == "access point") header.resize(1);
    std::string text = coverage_table(results).text();
    if (!results.stopped_because.empty())
        text += fmt::format("\nStopped at {}: {}.\n", counted(results.chosen.size(), results.kind),
                            results.stopped_because);

    Table chosen{header, header.size() + 1};
    chosen.header.insert(chosen.header.begin(), "name");
    if (results.kind == "plate") chosen.header.emplace_back("sticks out");
    for (const PlacedDevice& device : results.chosen) {
        std::vector<std::string>& row = chosen.rows.emplace_back(device_cells(device));
        row.insert(row.begin(), device.name);
        if (results.kind == "plate") row.push_back(fixed(100 * device.sticks_out_m, 0, "-") + " cm");
    }
    if (!chosen.rows.empty()) text += "\n" + chosen.text();

    Table ranking{header, header.size()};
    ranking.header.emplace_back("covered with it alone");
    for (const auto& [device, share, judged] : results.ranking) {
        if (judged && ranking.rows.size() < max_ranked)
            ranking.rows.emplace_back(device_cells(device)).push_back(percent(share));
    }
    text += fmt::format("\nThe best of {} tried\n{}", counted(results.ranking.size(), "position"), ranking.text(2));
    if (results.dropped.empty()) return text;
    text += fmt::format("\nDropped {}\n", counted(results.dropped.size(), "position"));
    for (const auto& [cause, count] : count_causes(results.dropped))
        text += fmt::format("  {} where {}\n", count, cause);
    return text;
}

void write_placement(const PlacedScene& placed, const Messages& read, ResultFolder& folder) {
    std::string dropped = "x_m,y_m,z_m,cause\n";
    for (const auto& [position, cause] : placed.results.dropped)
        dropped += point_cells(position) + "," + csv_text(cause) + "\n";
    folder.write("placed.yaml", placed.results.scene_text);
    folder.write("candidates.csv", candidates_csv(placed.results));
    folder.write("dropped.csv", dropped);
    folder.write("summary.json", to_json(placed.results, read).text());
    folder.write("placement.png", plot_placement(placed).png());
}

}  // namespace risray
