// Patterns, sweeps and designs.
#include "plugin/synthesis.hpp"
#include "scene/output/json_parts.hpp"
#include "scene/patterns/complexity.hpp"
#include "scene/patterns/sweeps.hpp"

namespace risray {
namespace {

Json cells_json(const std::vector<Complex>& cells) {
    Json json;
    for (const Complex cell : cells) {
        json["resistance"].push_back(cell.real());
        json["reactance"].push_back(cell.imag());
    }
    return json;
}

Json harmonics_json(const std::vector<Harmonic>& harmonics, const std::vector<double>& angles_deg) {
    Json json = Json::array();
    for (std::size_t i = 0; const Harmonic& harmonic : harmonics) {
        json.push_back({{"order", harmonic.order},
                        {"angle_deg", angles_deg[i++]},
                        {"magnitude", std::sqrt(squared_norm(harmonic.field))},
                        {"phase_deg", degrees(std::arg(harmonic.copolar))},
                        {"power_fraction", harmonic.power_fraction},
                        {"direction", {harmonic.direction.x, harmonic.direction.y, harmonic.direction.z}}});
    }
    return json;
}

Json balance_json(const PowerBalance& balance) {
    Json json{{"radiated", balance.radiated},
              {"absorbed", balance.absorbed ? Json(*balance.absorbed) : Json()},
              {"unaccounted", balance.unaccounted()}};
    if (const std::optional<ElementBalance>& parts = balance.elements) {
        json.update({{"beam", parts->beam},
                     {"beam_direction", parts->beam_direction ? point_json(*parts->beam_direction) : Json()},
                     {"mirror", parts->mirror},
                     {"other_lobes", parts->other_lobes},
                     {"loads", parts->losses.loads},
                     {"dielectric", parts->losses.dielectric}});
    }
    return json;
}

Json cell_json(const CellReport& report) {
    const CellSummary& summary = report.summary;
    Json json{{"pitch_m", {summary.cell.pitch.y, summary.cell.pitch.x}},
              {"error", summary.error},
              {"coupling_gain_db", summary.coupling_gain_db ? Json(*summary.coupling_gain_db) : Json()},
              {"frequency_hz", report.frequencies},
              {"angle_deg", report.angles_deg}};
    for (const StateCurves& curves : report.curves) {
        json["reflections"].push_back({{"state", curves.state},
                                       {"field_along", curves.is_along_y ? "y" : "x"},
                                       {"by_frequency", states_json(curves.by_frequency)},
                                       {"by_angle_te", states_json(curves.by_angle_in_te)},
                                       {"by_angle_tm", states_json(curves.by_angle_in_tm)}});
    }
    return json;
}

Json tile_json(const TilePattern& pattern) {
    const SurfaceSummary& summary = pattern.tile.surface->summary();
    Json json{{"name", pattern.tile.name},
              {"profile", pattern.tile.profile_type},
              {"size_m", {summary.size.y, summary.size.x}},
              {"period_m", summary.period ? Json(*summary.period) : Json()},
              {"incidence_deg", degrees(pattern.wave.incidence)},
              {"azimuth_deg", degrees(pattern.wave.azimuth)},
              {"polarization", pattern.wave.polarization == Polarization::te ? "te" : "tm"},
              {"reflected_fraction", pattern.scattering.reflected_fraction},
              {"truncation_order", pattern.scattering.truncation_order},
              {"truncation_error", pattern.scattering.truncation_error},
              {"condition", pattern.scattering.condition},
              {"harmonics", harmonics_json(pattern.scattering.harmonics, pattern.harmonic_angles_deg)},
              {"transmitted_fraction", pattern.scattering.transmitted_fraction},
              {"transmitted_harmonics",
               harmonics_json(pattern.scattering.transmitted_harmonics, pattern.transmitted_angles_deg)}};
    json["balance"] = balance_json(pattern.balance);
    if (pattern.cell) json["cell"] = cell_json(*pattern.cell);
    json["pattern"] = {{"angle_deg", pattern.angle_deg}, {"rcs_dbsm", pattern.rcs_dbsm}};
    if (summary.transmits) json["pattern"]["transmitted_rcs_dbsm"] = pattern.transmitted_rcs_dbsm;
    if (!summary.cells.empty()) json["cells"] = cells_json(summary.cells);
    if (const std::optional<Complexity> needs = complexity_of(summary)) {
        json["complexity"] = {{"needs_gain", needs->needs_gain},
                              {"needs_loss", needs->needs_loss},
                              {"min_reactance", needs->min_reactance},
                              {"max_reactance", needs->max_reactance}};
    }
    return json;
}

Json orders_json(const std::map<int, double>& fractions) {
    Json json = Json::array();
    for (const auto& [order, share] : fractions) json.push_back({{"order", order}, {"power_fraction", share}});
    return json;
}

Json copper_json(const Copper& copper, double smallest_gap) {
    Json json{{"pitch_m", copper.pitch},
              {"columns", copper.columns},
              {"smallest_gap_m", smallest_gap},
              {"efficiency", copper.efficiency},
              {"worst_efficiency", copper.worst_efficiency},
              {"etched_efficiency", copper.etched_efficiency},
              {"error", copper.error},
              {"orders", orders_json(copper.power_fractions)},
              {"transmitted_orders", orders_json(copper.transmitted_fractions)}};
    for (const CopperShape& shape : copper.shapes) {
        json["shapes"].push_back({{"sheet", shape.sheet + 1},
                                  {"column", shape.column},
                                  {"shape", shape.is_strip ? "strip" : "patch"},
                                  {"length_m", shape.length},
                                  {"width_m", shape.width}});
    }
    return json;
}

Json design_json(const DesignedTile& designed) {
    const SurfaceSummary& summary = designed.tile.surface->summary();
    const Design& design = *summary.synthesis;
    Json json{{"name", designed.tile.name},
              {"period_m", *summary.period},
              {"cells", cells_json(design.impedances)},
              {"efficiency", design.efficiency},
              {"worst_efficiency", design.worst_efficiency},
              {"tolerance", design.error},
              {"mean_with_error", design.mean_with_error},
              {"worst_with_error", design.worst_with_error},
              {"caps_hold", design.caps_hold},
              {"truncation_order", design.truncation_order},
              {"truncation_error", design.truncation_error},
              {"sheets", summary.stack ? summary.stack->sheets().size() : 1},
              {"orders", orders_json(design.power_fractions)},
              {"transmitted_orders", orders_json(design.transmitted_fractions)}};
    if (designed.copper) json["copper"] = copper_json(*designed.copper, designed.smallest_gap);
    return json;
}

Json layout_json(const ChosenStates& chosen) {
    const auto rows_of = [&](const std::vector<int>& states) {
        Json rows = Json::array();
        for (auto row = states.begin(); row != states.end(); row += chosen.columns)
            rows.push_back(std::vector(row, row + chosen.columns));
        return rows;
    };
    Json json{{"name", chosen.tile},
              {"states", states_json(chosen.reflections)},
              {"layout", rows_of(chosen.states)},
              {"codebook", Json::array()}};
    if (!chosen.y_states.empty()) json["y_layout"] = rows_of(chosen.y_states);
    for (const auto& [name, target, states, y_states] : chosen.codebook) {
        json["codebook"].push_back({{"name", name}, {"target", point_json(target)}, {"layout", rows_of(states)}});
        if (!y_states.empty()) json["codebook"].back()["y_layout"] = rows_of(y_states);
    }
    for (const PowerBalance& balance : chosen.balances) json["balances"].push_back(balance_json(balance));
    if (chosen.cell) json["cell"] = cell_json(*chosen.cell);
    return json;
}

}  // namespace

JsonDocument to_json(const PatternResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    for (const TilePattern& pattern : results.patterns) json["ris"].push_back(tile_json(pattern));
    return JsonDocument(std::move(json));
}

Json states_json(const std::vector<Complex>& reflections) {
    Json json = Json::array();
    for (const Complex state : reflections)
        json.push_back({{"magnitude_db", 20 * std::log10(std::abs(state))}, {"phase_deg", degrees(std::arg(state))}});
    return json;
}

JsonDocument to_json(const DesignResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    json["ris"] = json["layouts"] = Json::array();
    for (const DesignedTile& designed : results.passive) json["ris"].push_back(design_json(designed));
    for (const ChosenStates& chosen : results.elements) json["layouts"].push_back(layout_json(chosen));
    return JsonDocument(std::move(json));
}

JsonDocument to_json(const SweepResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    json["over"] = sweep_axis_names[static_cast<int>(results.axis)];
    json["values"] = results.values;
    for (const SweepSeries& tile : results.tiles)
        json["ris"].push_back(
            {{"name", tile.name}, {"efficiency", tile.efficiency}, {"parasitic_fraction", tile.parasitic}});
    return JsonDocument(std::move(json));
}

}  // namespace risray
