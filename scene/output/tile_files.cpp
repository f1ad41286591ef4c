#include "scene/output/tile_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/synthesis.hpp"
#include "plugin/tiles.hpp"
#include "scene/coverage/decibels.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/plots/line_plot.hpp"
#include "scene/output/plots/pattern_plots.hpp"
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

std::string profile_yaml(const Tile& tile) {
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

std::string bistatic_rows(const Surface& surface, const PlaneWave& wave, double frequency, int steps) {
    const Scattering scattering = surface.scatter(wave);
    const std::string start = fmt::format("{:.10g},{:.8g},{:.8g},{}", frequency / 1e9, degrees(wave.incidence),
                                          degrees(wave.azimuth), wave.polarization == Polarization::te ? "te" : "tm");
    const auto level = [](Complex f) {
        return fmt::format("{:.3f},{:.2f}", std::max(-200.0, to_db(4 * pi * std::norm(f))), degrees(std::arg(f)));
    };
    std::string rows;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j < 4 * steps; ++j) {
            const Vec3 travel = PlaneWave{pi / 2 * i / steps, pi / 2 * j / steps}.direction();
            const Vec3 towards{travel.x, travel.y, -travel.z};
            const CVec3 field = scattering.far_field(towards);
            const auto [copolar, crosspolar] = ludwig_basis(wave, towards);
            rows += fmt::format("{},{:.5f},{:.5f},{},{}\n", start, 90.0 * i / steps, 90.0 * j / steps,
                                level(dot(field, copolar)), level(dot(field, crosspolar)));
        }
    }
    return rows;
}

}  // namespace

std::vector<Tile> designed_tiles(const Scene& scene) {
    std::vector<Tile> tiles;
    std::ranges::copy_if(scene.tiles, std::back_inserter(tiles),
                         [](const Tile& tile) { return tile.surface->summary().synthesis != nullptr; });
    if (tiles.empty()) {
        throw InputError(
            scene.where,
            "no tile has a profile to design; give one as in profile: {type: passive, incidence: 0, reflection: 70}");
    }
    return tiles;
}

std::string design_text(const std::vector<Tile>& tiles) {
    std::string text;
    for (const Tile& tile : tiles) text += (text.empty() ? "" : "---\n") + profile_yaml(tile);
    return text;
}

void write_designs(const std::vector<Tile>& tiles, ResultFolder& folder) {
    std::string csv = "tile,cell,from_m,to_m,resistance_ohm,reactance_ohm\n";
    for (const Tile& tile : tiles) {
        const SurfaceSummary& summary = tile.surface->summary();
        const double width = *summary.period / static_cast<double>(summary.cells.size());
        for (int i = 0; i < std::ssize(summary.cells); ++i) {
            csv += fmt::format("{},{},{:.9g},{:.9g},{:g},{:.2f}\n", csv_text(tile.name), i, i * width, (i + 1) * width,
                               summary.cells[i].real(), summary.cells[i].imag());
        }
    }
    folder.write("design.csv", csv);
    folder.write("design.yaml", design_text(tiles));
    folder.write("design.json", designs_json(tiles));
    write_figure(plot_impedances(tiles), "profile", folder);
}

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
    LinePanel wanted{words.label, "in the wanted beam (%)", {}, {-10, 200}};
    LinePanel parasitic{words.label, "in parasitic beams (%)", {}, {-10, 200}};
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

void write_bistatic_tables(const PatternResults& results, double frequency, const std::vector<double>& incidences,
                           ResultFolder& folder) {
    constexpr double max_rows = 5e6;
    std::vector<std::string> names;
    for (const TilePattern& pattern : results.patterns) names.push_back(pattern.tile.name);
    names = safe_file_names(names);
    for (std::size_t i = 0; const TilePattern& pattern : results.patterns) {
        // Ten samples across a beam keep the interpolation within 0.05 dB of its peak.
        const double side = std::max(pattern.tile.size().x, pattern.tile.size().y);
        const double steps = std::max(45.0, std::ceil(pi / 2 * 10 * side * frequency / speed_of_light));
        const std::vector<double> angles =
            incidences.empty() ? std::vector{degrees(pattern.wave.incidence)} : incidences;
        if (8 * square(steps) * static_cast<double>(angles.size()) > max_rows) {
            throw InputError(pattern.tile.where,
                             "the table would have over 5 million rows; use a smaller tile or fewer incidences");
        }
        std::string csv =
            "frequency_ghz,incidence_deg,azimuth_deg,polarization,theta_deg,phi_deg,rcs_dbsm,phase_deg,xrcs_dbsm,"
            "xphase_deg\n";
        for (const double angle : angles) {
            for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
                csv += bistatic_rows(*pattern.tile.surface, {radians(angle), pattern.wave.azimuth, polarization},
                                     frequency, static_cast<int>(steps));
            }
        }
        folder.write(names[i++] + "-table.csv", csv);
    }
}

}  // namespace risray
