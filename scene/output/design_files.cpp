#include "scene/output/design_files.hpp"

#include <fmt/core.h>

#include <utility>

#include "scene/output/cell_files.hpp"
#include "scene/output/copper_files.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/layout_files.hpp"
#include "scene/output/plots/pattern_plots.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

std::string as_comments(const std::string& lines) {
    std::string text;
    for (const char c : lines) text += (text.empty() || text.back() == '\n' ? "# " : "") + std::string(1, c);
    return text;
}

// `between` separates the two keys.
std::string cells_yaml(const std::vector<Complex>& cells, const char* between) {
    std::string text = "reactance: [";
    for (const Complex& cell : cells) text += fmt::format("{:.2f}{}", cell.imag(), &cell == &cells.back() ? "]" : ", ");
    return cells[0].real() == 0 ? text : text + fmt::format("{}resistance: {:g}", between, cells[0].real());
}

std::string layers_yaml(const Stack& stack) {
    std::string text = "layers:";
    for (const auto& layer : stack.layers) {
        if (const auto* sheet = std::get_if<PatternedSheet>(&layer)) {
            text += "\n    - {" + cells_yaml(sheet->impedances, ", ") + "}";
            continue;
        }
        const auto [permittivity, loss_tangent, thickness] = std::get<Dielectric>(layer);
        text += fmt::format("\n    - {{permittivity: {:.9g}, loss_tangent: {:.9g}, thickness: {:.9g} mm}}",
                            permittivity, loss_tangent, 1e3 * thickness);
    }
    return stack.grounded ? text + "\n    - ground" : text;
}

std::string profile_yaml(const DesignedTile& designed) {
    const SurfaceSummary& summary = designed.tile.surface->summary();
    const Design& design = *summary.synthesis;
    std::string text =
        fmt::format("{}: {} of the power goes to the wanted orders (truncation order {}, settled to {} points)\n",
                    designed.tile.name, percent(design.efficiency, 2), design.truncation_order,
                    fixed(100 * design.truncation_error, 3));
    text +=
        orders_text(design.power_fractions, design.transmitted_fractions, design.efficiency, design.worst_efficiency);
    text += fmt::format("With {} of error in each reactance: {} on average, {} at worst\n", percent(design.error),
                        percent(design.mean_with_error, 2), percent(design.worst_with_error, 2));
    if (designed.is_a_lens)
        text += "This is the lens's centre. Elsewhere the same cells fill a longer or a shorter period\n";
    text = as_comments(text) + fmt::format("profile:\n  type: {}\n  period: {:.9g} mm\n",
                                           summary.stack ? "layers" : "cells", *summary.period * 1e3);
    if (summary.axis.y < 1 - 1e-12)
        text += fmt::format("  axis: {:.9g}\n", degrees(std::atan2(summary.axis.x, summary.axis.y)));
    text += "  " + (summary.stack ? layers_yaml(*summary.stack) : cells_yaml(design.impedances, "\n  ")) + "\n";
    if (design.dispersion != Dispersion::none) text += "  dispersive: true\n";
    return designed.copper ? text + as_comments(copper_text(designed)) : text;
}

std::string cells_csv(const MountedTile& tile) {
    const SurfaceSummary& summary = tile.surface->summary();
    std::string csv;
    for (int number = 1; const auto& [cells] : summary.stack
                                                   ? summary.stack->sheets()
                                                   : std::vector{PatternedSheet{summary.synthesis->impedances}}) {
        const double width = *summary.period / static_cast<double>(cells.size());
        for (int i = 0; i < std::ssize(cells); ++i) {
            csv += fmt::format("{},{},{:.9g},{:.9g},{:g},{:.2f},{}\n", csv_text(tile.name), i, i * width,
                               (i + 1) * width, cells[i].real(), cells[i].imag(), number);
        }
        ++number;
    }
    return csv;
}

}  // namespace

std::string orders_text(const std::map<int, double>& reflected, const std::map<int, double>& transmitted,
                        double efficiency, double worst_efficiency) {
    std::string text;
    for (const auto& [order, share] : reflected) {
        text += fmt::format("  order {:>2}: {:>9}", order, percent(share, 3));
        text += transmitted.empty() ? "\n"
                                    : fmt::format(" reflected, {:>9} transmitted\n", percent(transmitted.at(order), 3));
    }
    if (worst_efficiency < efficiency)
        text += fmt::format("At the worst of the waves to hold: {}\n", percent(worst_efficiency, 2));
    return text;
}

std::string to_text(const DesignResults& results) {
    std::string text;
    for (const DesignedTile& designed : results.passive) text += (text.empty() ? "" : "---\n") + profile_yaml(designed);
    for (const ChosenStates& chosen : results.elements) {
        text += fmt::format(
            "# {}: {} columns and {} rows of elements with {}{}; they are written as layout files\n", chosen.tile,
            chosen.columns, chosen.rows, counted(chosen.reflections.size(), "state"),
            chosen.codebook.empty() ? "" : ", and a codebook for " + counted(chosen.codebook.size(), "target"));
        if (chosen.cell) text += as_comments(cell_text(*chosen.cell));
        bool is_along_y = chosen.cell && !chosen.cell->summary.cell.has_loads_along(0);
        for (const PowerBalance& balance : chosen.balances) {
            text += as_comments(fmt::format("  under a plane wave from its source, with the field along {}\n{}",
                                            std::exchange(is_along_y, true) ? "y" : "x",
                                            balance_text(balance, chosen.cell.has_value())));
        }
    }
    return text;
}

void write_designs(const DesignResults& results, const Messages& read, ResultFolder& folder) {
    std::string csv = "tile,cell,from_m,to_m,resistance_ohm,reactance_ohm,sheet\n";
    std::vector<MountedTile> tiles;
    std::vector<std::string> names;
    for (const DesignedTile& designed : results.passive) {
        csv += cells_csv(tiles.emplace_back(designed.tile));
        names.push_back(designed.tile.name);
    }
    for (const ChosenStates& chosen : results.elements) names.push_back(chosen.tile);
    names = safe_file_names(names);
    for (std::size_t i = 0; i < tiles.size(); ++i) {
        if (results.passive[i].copper) write_copper(results.passive[i], names[i], folder);
    }
    for (std::size_t i = tiles.size(); const ChosenStates& chosen : results.elements) {
        if (chosen.cell) write_cell(chosen.tile, *chosen.cell, names[i], folder);
        write_layouts(chosen, names[i++], folder);
    }
    folder.write("design.csv", csv);
    folder.write("design.yaml", to_text(results));
    folder.write("design.json", to_json(results, read).text());
    if (!tiles.empty()) write_figure(plot_impedances(tiles), "profile", folder);
}

}  // namespace risray
