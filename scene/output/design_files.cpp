#include "scene/output/design_files.hpp"

#include <fmt/core.h>

#include "plugin/synthesis.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

std::string profile_yaml(const MountedTile& tile) {
    const SurfaceSummary& summary = tile.surface->summary();
    const Design& design = *summary.synthesis;
    std::string text = fmt::format(
        "# {}: {} of the power goes to the wanted orders (truncation order {}, settled to {} points)\n", tile.name,
        percent(design.efficiency, 2), design.truncation_order, fixed(100 * design.truncation_error, 3));
    for (const auto& [order, share] : design.power_fractions)
        text += fmt::format("#   order {:>2}: {:>9}\n", order, percent(share, 3));
    if (design.worst_efficiency < design.efficiency)
        text += fmt::format("# At the worst of the waves to hold: {}\n", percent(design.worst_efficiency, 2));
    text += fmt::format("# With {} of error in each reactance: {} on average, {} at worst\n", percent(design.error),
                        percent(design.mean_with_error, 2), percent(design.worst_with_error, 2));
    text += fmt::format("profile:\n  type: cells\n  period: {:.9g} mm\n", *summary.period * 1e3);
    if (summary.axis.y < 1 - 1e-12)
        text += fmt::format("  axis: {:.9g}\n", degrees(std::atan2(summary.axis.x, summary.axis.y)));
    text += "  reactance: [";
    for (const Complex& cell : summary.cells)
        text += fmt::format("{:.2f}{}", cell.imag(), &cell == &summary.cells.back() ? "]\n" : ", ");
    if (summary.cells[0].real() != 0) text += fmt::format("  resistance: {:g}\n", summary.cells[0].real());
    return design.dispersion == Dispersion::none ? text : text + "  dispersive: true\n";
}

}  // namespace

std::string design_text(const std::vector<MountedTile>& tiles) {
    std::string text;
    for (const MountedTile& tile : tiles) text += (text.empty() ? "" : "---\n") + profile_yaml(tile);
    return text;
}

void write_designs(const std::vector<MountedTile>& tiles, const Messages& read, ResultFolder& folder) {
    std::string csv = "tile,cell,from_m,to_m,resistance_ohm,reactance_ohm\n";
    for (const MountedTile& tile : tiles) {
        const SurfaceSummary& summary = tile.surface->summary();
        const double width = *summary.period / static_cast<double>(summary.cells.size());
        for (int i = 0; i < std::ssize(summary.cells); ++i) {
            csv += fmt::format("{},{},{:.9g},{:.9g},{:g},{:.2f}\n", csv_text(tile.name), i, i * width, (i + 1) * width,
                               summary.cells[i].real(), summary.cells[i].imag());
        }
    }
    folder.write("design.csv", csv);
    folder.write("design.yaml", design_text(tiles));
    folder.write("design.json", designs_json(tiles, read).text());
    write_figure(plot_impedances(tiles), "profile", folder);
}

}  // namespace risray
