#include "scene/output/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/output/cell_files.hpp"
#include "scene/patterns/complexity.hpp"

namespace risray {
namespace {

std::string side_text(const char* title, const std::vector<Harmonic>& harmonics, const std::vector<double>& angles_deg,
                      double total, const std::vector<double>& directions_deg, const std::vector<double>& rcs_dbsm) {
    Table orders{{title, "angle (deg)", "magnitude", "phase (deg)", "power"}, 0};
    for (std::size_t i = 0; const Harmonic& harmonic : harmonics) {
        const double magnitude = std::sqrt(squared_norm(harmonic.field));
        orders.rows.push_back({std::to_string(harmonic.order), fixed(angles_deg[i++], 2), fixed(magnitude, 4),
                               magnitude < 5e-5 ? "-" : fixed(degrees(std::arg(harmonic.copolar)), 1),
                               percent(harmonic.power_fraction, 2)});
    }
    orders.rows.push_back({"all orders", "", "", "", percent(total, 2)});
    const auto peak = std::ranges::max_element(rcs_dbsm);
    return fmt::format("{}  peak cross-section {} dBsm at {} deg\n", harmonics.empty() ? "" : orders.text(2),
                       fixed(*peak, 2, "-inf"), fixed(directions_deg[peak - rcs_dbsm.begin()], 1));
}

std::string pattern_text(const TilePattern& pattern) {
    const Scattering& scattering = pattern.scattering;
    const bool transmits = !pattern.transmitted_rcs_dbsm.empty();
    std::string text = fmt::format("{}: {}\n  {} wave at {} deg, azimuth {} deg\n", pattern.tile.name,
                                   tile_text(pattern.tile), pattern.wave.polarization == Polarization::te ? "TE" : "TM",
                                   fixed(degrees(pattern.wave.incidence), 2), fixed(degrees(pattern.wave.azimuth), 2));
    text += side_text(transmits ? "  reflected order" : "order", scattering.harmonics, pattern.harmonic_angles_deg,
                      scattering.reflected_fraction, pattern.angle_deg, pattern.rcs_dbsm);
    if (transmits) {
        text += side_text("transmitted order", scattering.transmitted_harmonics, pattern.transmitted_angles_deg,
                          scattering.transmitted_fraction, pattern.angle_deg, pattern.transmitted_rcs_dbsm);
    }
    if (const std::optional<Complexity> complexity = complexity_of(pattern.tile.surface->summary()))
        text += "  " + describe(*complexity) + "\n";
    if (scattering.condition > doubtful_condition) {
        text += "  ill-conditioned, so these powers cannot be trusted\n";
    } else if (scattering.truncation_order > 0) {
        text += fmt::format("  solved with orders -{0}..{0}; powers settled to {1} points\n",
                            scattering.truncation_order, fixed(100 * scattering.truncation_error, 3));
    }
    return text + balance_text(pattern.balance, pattern.cell.has_value()) +
           (pattern.cell ? cell_text(*pattern.cell) : "");
}

bool passes_a_tile(const Path& path) { return std::ranges::count(path.interactions, "ris", &PathPoint::kind) > 0; }

std::string budget_text(const Path& path, const char* title) {
    Table budget{{}, 1};
    for (const BudgetLine& line : path.budget) {
        budget.rows.push_back({line.label, fixed(line.db, 2) + (budget.rows.empty() ? " dBm" : " dB ")});
    }
    budget.rows.push_back({"received power", fixed(path.power_dbm, 2) + " dBm"});
    return fmt::format("\n  {}\n{}", title, budget.text(4));
}

std::string link_text(const Link& link, std::size_t max_paths, bool has_rivals) {
    std::string text = fmt::format("{} -> {}", link.transmitter, link.receiver);
    if (!std::isfinite(link.incoherent_dbm)) return text + ": no path\n";
    const auto dbm = [](double value) { return std::isfinite(value) ? fixed(value, 2) + " dBm" : "no path"; };
    text += fmt::format(": {}{}\n", counted(link.paths.size(), "exact path"),
                        link.best_server && has_rivals ? ", best server" : "");
    Table totals{{},
                 1,
                 {{"powers added (incoherent)", dbm(link.incoherent_dbm), "+- " + fixed(link.error_db, 2) + " dB"},
                  {"fields added (coherent)", dbm(link.coherent_dbm), "+- " + fixed(link.coherent_error_db, 2) + " dB"},
                  {"powers by way of tiles", dbm(link.ris_dbm)},
                  {"delay spread", fixed(link.delay_spread_ns, 2) + " ns "}}};
    if (std::isfinite(link.repeater_dbm)) totals.rows.push_back({"powers by way of repeaters", dbm(link.repeater_dbm)});
    if (const std::optional<Quality>& quality = link.quality) {
        totals.rows.insert(totals.rows.end(), {{"noise", dbm(quality->noise_dbm)},
                                               {"SNR (incoherent)", fixed(quality->snr_db, 2) + " dB "},
                                               {"SINR", fixed(quality->sinr_db, 2) + " dB "},
                                               {"Shannon rate (Mbit/s)", fixed(quality->rate_mbps, 1) + "    "}});
    }
    text += totals.text(2);

    Table paths{{"path", "power (dBm)", "delay (ns)", "phase (deg)", "leaves (az, el)", "arrives from"}};
    const bool moves = std::ranges::any_of(link.paths, [](const Path& path) { return path.doppler_hz != 0; });
    if (moves) paths.header.emplace_back("Doppler (Hz)");
    const auto angles = [](const Angles& a) {
        return fmt::format("{}, {:>3}", fixed(a.azimuth_deg, 0), fixed(a.elevation_deg, 0));
    };
    for (const Path& path : std::span(link.paths).first(std::min(max_paths, link.paths.size()))) {
        paths.rows.push_back({route_text(path), fixed(path.power_dbm, 2), fixed(path.delay_ns, 2),
                              fixed(path.phase_deg, 1), angles(path.departure), angles(path.arrival)});
        if (moves) paths.rows.back().push_back(fixed(path.doppler_hz, 1));
    }
    if (link.paths.size() > max_paths)
        paths.rows.push_back({fmt::format("and {} weaker", link.paths.size() - max_paths)});
    if (!link.remainder.empty()) paths.rows.push_back({"remainder: all other paths", fixed(link.remainder_dbm, 2)});
    text += "\n" + paths.text(2);

    if (const auto path = std::ranges::find_if(link.paths, passes_a_tile); path != link.paths.end()) {
        text += budget_text(*path, "strongest path by way of a tile");
    }
    if (const auto path = std::ranges::find_if_not(link.paths, passes_a_tile); path != link.paths.end()) {
        text += budget_text(*path, "strongest path without a tile");
    }
    Table response{{"frequency (GHz)", "fields added (dBm)", "phase (deg)", "by way of tiles (dBm)"}, 0};
    for (const ResponsePoint& point : link.response) {
        response.rows.push_back({fixed(point.frequency / 1e9, 4), fixed(point.coherent_dbm, 2),
                                 fixed(point.phase_deg, 1), fixed(point.ris_dbm, 2)});
    }
    return link.response.empty() ? text : text + "\n" + response.text(2);
}

}  // namespace

std::string tile_text(const MountedTile& tile) {
    const SurfaceSummary& summary = tile.surface->summary();
    return fmt::format(
        "{}, {:.4g} m x {:.4g} m{}{}", tile.profile_type, summary.size.y, summary.size.x,
        summary.layout ? fmt::format(", {} x {} elements", summary.layout->columns, summary.layout->rows) : "",
        summary.period ? fmt::format(", period {:.3f} mm", *summary.period * 1e3) : "");
}

std::string route_text(const Path& path) {
    std::string text;
    for (const PathPoint& point : path.interactions) {
        const std::map<std::string, const char*> verbs{
            {"reflection", "off"}, {"transmission", "through"}, {"diffraction", "around"}, {"ris", "tile"}};
        text += fmt::format("{}{} {}", text.empty() ? "" : " > ", verbs.at(point.kind), point.name);
    }
    return text.empty() ? "line of sight" : text;
}

std::string to_text(const PatternResults& results) {
    std::string text;
    for (const TilePattern& pattern : results.patterns) text += (text.empty() ? "" : "\n") + pattern_text(pattern);
    return text;
}

std::string to_text(const LinkResults& results, std::size_t max_paths) {
    std::string text;
    const bool has_rivals = results.links.front().transmitter != results.links.back().transmitter;
    for (const Link& link : results.links) text += (text.empty() ? "" : "\n") + link_text(link, max_paths, has_rivals);
    return text;
}

std::string to_text(const MapSummary& map) {
    const Table table{{},
                      1,
                      {{map.counts_indoors ? "cells counted, indoors" : "cells counted",
                        fmt::format("{} of {}", map.counted_cells, map.settings.rows * map.settings.columns)},
                       {"cells with a path", percent(map.reached_fraction)},
                       {"median (dBm)", fixed(map.median_dbm, 1)},
                       {"strongest (dBm)", fixed(map.max_dbm, 1)},
                       {"median error (dB)", fixed(map.median_error_db, 2, "-")},
                       {fmt::format("error of 95 % above {:.0f} dBm (dB)", map.settings.floor_dbm),
                        fixed(map.p95_error_db, 2, "-")}}};
    return grid_text(map.settings) + "\n" + table.text(2);
}

std::string grid_text(const MapSettings& settings, std::size_t floors) {
    return fmt::format(
        "{} x {} cells of {:g} m {}, paths summed as {}", settings.columns, settings.rows, settings.cell,
        floors > 1 ? "on " + counted(floors, "floor") : "at " + height_text(settings.height, settings.above_ground),
        settings.coherent ? "fields (coherent)" : "powers (incoherent)");
}

}  // namespace risray
