#include "scene/output/sweep_files.hpp"

#include <fmt/core.h>

#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

struct AxisWords {
    const char* column;
    const char* label;
    double scale;
};

AxisWords words_for(SweepAxis axis) {
    constexpr std::array<AxisWords, 4> all{{{"reflection_deg", "steering angle (degrees)", 1},
                                            {"incidence_deg", "incidence (degrees)", 1},
                                            {"frequency_ghz", "frequency (GHz)", 1e-9},
                                            {"cells", "cells per period", 1}}};
    return all[static_cast<int>(axis)];
}

}  // namespace

std::string to_text(const SweepResults& results) {
    const AxisWords words = words_for(results.axis);
    Table table{{words.label}, 0};
    for (const SweepSeries& tile : results.tiles) table.header.push_back(tile.name);
    for (std::size_t i = 0; i < results.values.size(); ++i) {
        table.rows.push_back({fmt::format("{:.6g}", results.values[i] * words.scale)});
        for (const SweepSeries& tile : results.tiles) {
            table.rows.back().push_back(fmt::format("{} /{:>6}", fixed(100 * tile.efficiency[i], 1, "-"),
                                                    fixed(100 * tile.parasitic[i], 1, "-")));
        }
    }
    return "Per cent of the incident power: in the wanted beam / in parasitic ones\n\n" + table.text();
}

void write_sweep(const SweepResults& results, ResultFolder& folder) {
    const AxisWords words = words_for(results.axis);
    std::string csv = fmt::format("tile,{},efficiency,parasitic_fraction\n", words.column);
    std::vector<std::string> names;
    LineChart wanted{words.label, "in the wanted beam (%)", {}, {-10, 200}};
    LineChart parasitic{words.label, "in parasitic beams (%)", {}, {-10, 200}};
    for (const SweepSeries& tile : results.tiles) {
        names.push_back(tile.name);
        wanted.curves.emplace_back();
        parasitic.curves.emplace_back();
        for (std::size_t i = 0; i < results.values.size(); ++i) {
            const double value = results.values[i] * words.scale;
            csv += fmt::format("{},{:.10g},{},{}\n", csv_text(tile.name), value, fixed(tile.efficiency[i], 6, ""),
                               fixed(tile.parasitic[i], 6, ""));
            wanted.curves.back().push_back({value, 100 * tile.efficiency[i]});
            parasitic.curves.back().push_back({value, 100 * tile.parasitic[i]});
        }
    }
    folder.write("sweep.csv", csv);
    write_figure(plot_lines("Where the power goes", "shares of the incident power", names, {wanted, parasitic}),
                 "sweep", folder);
}

}  // namespace risray
