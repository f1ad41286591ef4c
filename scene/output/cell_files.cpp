#include "scene/output/cell_files.hpp"

#include <fmt/core.h>

#include "scene/output/files.hpp"
#include "scene/output/plots/cell_plots.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

std::string curves_csv(const CellReport& report) {
    std::string csv = "state,field_along,polarization,frequency_ghz,angle_deg,magnitude_db,phase_deg\n";
    for (const StateCurves& curves : report.curves) {
        const auto add = [&](const char* polarization, double frequency, double angle_deg, Complex reflection) {
            csv +=
                fmt::format("{},{},{},{:.9g},{:g},{},{}\n", curves.state, curves.is_along_y ? "y" : "x", polarization,
                            frequency / 1e9, angle_deg, fixed(20 * std::log10(std::abs(reflection)), 4, ""),
                            fixed(degrees(std::arg(reflection)), 3));
        };
        for (std::size_t i = 0; i < report.frequencies.size(); ++i)
            add("", report.frequencies[i], 0, curves.by_frequency[i]);
        for (std::size_t i = 0; i < report.angles_deg.size(); ++i) {
            add("te", report.frequency, report.angles_deg[i], curves.by_angle_in_te[i]);
            add("tm", report.frequency, report.angles_deg[i], curves.by_angle_in_tm[i]);
        }
    }
    return csv;
}

}  // namespace

std::string balance_text(const PowerBalance& balance, bool is_coupled) {
    Table table{{"where the power goes", "share"}, 1};
    const auto add = [&](const std::string& name, double share) { table.rows.push_back({name, percent(share, 1)}); };
    add("radiated: the pattern's integral", balance.radiated);
    const std::optional<ElementBalance>& parts = balance.elements;
    if (parts) {
        if (const std::optional<Vec3>& beam = parts->beam_direction)
            add(fmt::format("  beam, {} deg from the normal", fixed(degrees(std::acos(beam->z)), 1)), parts->beam);
        add(is_coupled ? "  mirror lobe" : "  mirror lobe (uncertain)", parts->mirror);
        add("  other lobes", parts->other_lobes);
    }
    if (balance.absorbed) add("absorbed", *balance.absorbed);
    if (is_coupled) {
        add("  in the loads", parts->losses.loads);
        add("  in the dielectric", parts->losses.dielectric);
    }
    add(balance.absorbed ? "unaccounted for" : "absorbed or unaccounted for", balance.unaccounted());
    if (!parts || is_coupled) return table.text(2);
    return table.text(2) +
           "  Without the copper, the mirror lobe is uncertain: measured tiles have been 6 to 12 dB above it, and a\n"
           "  solved board has a third of its power there where this model has none. Give the 'cell' to solve it.\n";
}

std::string cell_text(const CellReport& report) {
    const PrintedCell& cell = report.summary.cell;
    Table table{{"state", "field along", "magnitude (dB)", "phase (deg)", "at 60 deg: TE", "TM"}, 0};
    for (const StateCurves& curves : report.curves) {
        const auto phase = [](Complex reflection) { return fixed(degrees(std::arg(reflection)), 1); };
        table.rows.push_back({std::to_string(curves.state), curves.is_along_y ? "y" : "x",
                              fixed(20 * std::log10(std::abs(curves.by_angle_in_te[0])), 2),
                              phase(curves.by_angle_in_te[0]), phase(curves.by_angle_in_te[60]),
                              phase(curves.by_angle_in_tm[60])});
    }
    std::string text = fmt::format(
        "  printed cell of {:.4g} mm x {:.4g} mm with {}; its scattering has settled to {}\n{}", 1e3 * cell.pitch.y,
        1e3 * cell.pitch.x, counted(cell.loads.size(), "load"), fixed(report.summary.error, 4), table.text(2));
    if (const std::optional<double> gain = report.summary.coupling_gain_db)
        text += fmt::format("  with the coupling counted, the beam is {} dB above that of the local choice of states\n",
                            fixed(*gain, 2));
    return text;
}

void write_cell(const std::string& tile, const CellReport& report, const std::string& stem, ResultFolder& folder) {
    write_figure(plot_cell(tile, report.summary.cell), stem + "-cell", folder);
    for (const int axis : {0, 1}) {
        if (report.summary.cell.has_loads_along(axis))
            write_figure(plot_states(tile, report, axis == 1), stem + (axis == 0 ? "-reflection-x" : "-reflection-y"),
                         folder);
    }
    folder.write(stem + "-reflection.csv", curves_csv(report));
}

}  // namespace risray
