#include "scene/output/channel_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/mat_file.hpp"
#include "scene/output/npy.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

constexpr std::array<std::pair<const char*, std::vector<double> RouteLevels::*>, 3> route_curves{
    {{"no tiles", &RouteLevels::no_tiles_dbm},
     {"fixed", &RouteLevels::fixed_dbm},
     {"tracking", &RouteLevels::tracking_dbm}}};

std::string title_of(const RouteLevels& levels) { return fmt::format("{} -> {}", levels.transmitter, levels.route); }

Canvas plot_route(const RouteLevels& levels) {
    constexpr double depth = 90;  // dB
    LineChart chart{
        .x_label = "distance along the route (m)", .y_label = "received power (dBm)", .starts_at_zero = false};
    std::vector<std::string> names;
    for (const auto& [name, curve] : route_curves) {
        names.emplace_back(name);
        chart.curves.emplace_back();
        for (std::size_t i = 0; i < levels.distance_m.size(); ++i) {
            chart.curves.back().push_back({levels.distance_m[i], (levels.*curve)[i]});
            chart.y_limits.low = std::max(chart.y_limits.low, (levels.*curve)[i] - depth);
        }
    }
    return plot_lines("Power along a route", title_of(levels) + ", powers added", names, {chart});
}

}  // namespace

std::string to_text(const Channel& channel) {
    Table arrays{{"array", "shape"}, 2};
    for_each_array(channel, [&](const char* name, const auto& tensor) {
        std::string sides;
        for (const std::size_t side : tensor.shape) sides += fmt::format("{}{}", sides.empty() ? "" : " x ", side);
        arrays.rows.push_back({name, sides});
    });
    std::string text = fmt::format("{} to {}\n{}", counted(channel.sending_ports.size(), "sending port"),
                                   counted(channel.receiving_ports.size(), "receiving port"), arrays.text(2));
    if (!channel.elements) return text;
    return text + fmt::format("{} in {}; {} is within {} of each link's field\n",
                              counted(channel.elements->reflections.values.size(), "element"),
                              counted(channel.elements->element.values.size(), "term"),
                              channel.elements->is_coupled()
                                  ? "D + G (I - diag(gamma) S)^-1 diag(gamma) H, summed over the layers,"
                                  : "D + G diag(gamma[element]) H",
                              percent(channel.elements->error, 3));
}

void write_channel(const Channel& channel, const Messages& read, ResultFolder& folder) {
    MatFile matlab;
    for_each_array(channel, [&](const std::string& name, const auto& tensor) {
        folder.write(name + ".npy", npy_bytes(std::span(tensor.values), tensor.shape));
        matlab.add(name, tensor);
    });
    for (std::size_t i = 0; channel.elements && i < channel.elements->grids.size(); ++i) {
        const std::vector<Complex>& states = channel.elements->grids[i].states;
        const Tensor<Complex> tensor{{states.size()}, states};
        const std::string name = name_of_a_grid("states", i);
        folder.write(name + ".npy", npy_bytes(states, tensor.shape));
        matlab.add(name, tensor);
    }
    folder.write("channel.mat", matlab.bytes());
    folder.write("channel.json", to_json(channel, read).text());
}

std::string to_text(const RouteResults& results) {
    std::string text;
    for (const RouteLevels& levels : results.routes) {
        Table table{{"powers added (dBm)", "weakest", "median", "strongest"}};
        for (const auto& [name, curve] : route_curves) {
            std::vector<double> sorted = levels.*curve;
            std::ranges::sort(sorted);
            table.rows.push_back(
                {name, fixed(sorted.front(), 1), fixed(sorted[sorted.size() / 2], 1), fixed(sorted.back(), 1)});
        }
        text += fmt::format("{}{}: {} over {:.4g} m\n{}", text.empty() ? "" : "\n", title_of(levels),
                            counted(levels.distance_m.size(), "point"), levels.distance_m.back(), table.text(2));
    }
    return text;
}

void write_routes(const RouteResults& results, const Messages& read, ResultFolder& folder) {
    std::string csv = "route,transmitter,distance_m,no_tiles_dbm,fixed_dbm,tracking_dbm,error_db\n";
    for (int number = 1; const RouteLevels& levels : results.routes) {
        for (std::size_t i = 0; i < levels.distance_m.size(); ++i) {
            csv += csv_text(levels.route) + "," + csv_text(levels.transmitter);
            for (const auto* column :
                 {&levels.distance_m, &levels.no_tiles_dbm, &levels.fixed_dbm, &levels.tracking_dbm, &levels.error_db})
                csv += "," + fixed((*column)[i], 4, "");
            csv += "\n";
        }
        write_figure(plot_route(levels), number == 1 ? "route" : fmt::format("route-{}", number), folder);
        ++number;
    }
    folder.write("route.csv", csv);
    folder.write("route.json", to_json(results, read).text());
}

}  // namespace risray
