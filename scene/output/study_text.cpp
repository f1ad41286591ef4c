#include "scene/output/study_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/text.hpp"

namespace risray {
namespace {

std::string signed_text(double value) {
    return (value >= 0.05 && std::isfinite(value) ? "+" : "") + fixed(value, 1, "-");
}

}  // namespace

std::vector<std::string> verdict(const StudyResults& results) {
    const VariantFigures& best = results.variants[results.winner()];
    const VariantFigures& baseline = results.variants[results.baseline];
    const double covered = best.regions[0].coverage_fraction;
    std::vector<std::string> sentences{fmt::format("{} wins: it covers {} of the map at {:g} dBm", best.name,
                                                   percent(covered), results.threshold_dbm)};
    sentences[0] += &best == &baseline ? ", and no variant beats this baseline."
                                       : fmt::format(", {} points more than {}.",
                                                     fixed(100 * best.regions[0].coverage_gain, 1), baseline.name);
    if (const RegionFigures& whole = best.regions[0]; !std::isnan(whole.p95_error_db)) {
        sentences.push_back(fmt::format("Its coverage is known to {} points, and 95 % of its cells to {} dB.",
                                        fixed(100 * whole.coverage_error, 1), fixed(whole.p95_error_db, 1)));
    }
    const Hardware& cost = best.hardware;
    sentences.push_back(cost.tiles == 0 ? "It needs no tile."
                                        : fmt::format("It takes {} of {:.3g} m² in all: {}.",
                                                      counted(cost.tiles, "tile"), cost.area_m2, cost.description));
    const VariantFigures& passive = results.variants[results.winner(true)];
    if (cost.needs_gain && !passive.hardware.needs_gain) {
        sentences.push_back(fmt::format("Without amplifiers, the best is {} with {}.", passive.name,
                                        percent(passive.regions[0].coverage_fraction)));
    }
    return sentences;
}

Table region_table(const StudyResults& results, std::size_t region) {
    const bool keep_out = results.variants[0].regions[region].keep_out;
    const bool has_rates = std::ranges::any_of(
        results.variants, [&](const VariantFigures& v) { return !std::isnan(v.regions[region].rate_mbps.median); });
    Table table{{"variant", "covered", "gain (points)", "power (dBm)", "median gain (dB)", "worse (m²)", "error (dB)"}};
    if (has_rates) table.header.insert(table.header.end(), {"SINR (dB)", "rate (Mbit/s)"});
    if (keep_out) table.header.insert(table.header.end(), {"tiles' mean (dBm)", "tiles' peak (dBm)"});
    const auto both = [](const Percentiles& p, int decimals) {
        return fmt::format("{} / {}", fixed(p.median, decimals, "none"), fixed(p.fifth, decimals, "none"));
    };
    for (const VariantFigures& variant : results.variants) {
        const RegionFigures& f = variant.regions[region];
        std::vector<std::string> row{variant.name,
                                     percent(f.coverage_fraction),
                                     signed_text(100 * f.coverage_gain),
                                     both(f.power_dbm, 1),
                                     signed_text(f.median_gain_db),
                                     fixed(f.worse_area_m2, 1, "-"),
                                     both({f.p95_error_db, f.median_error_db}, 1)};
        if (has_rates) row.insert(row.end(), {both(f.sinr_db, 1), both(f.rate_mbps, 0)});
        if (keep_out) row.insert(row.end(), {fixed(f.ris_mean_dbm, 1, "none"), fixed(f.ris_max_dbm, 1, "none")});
        table.rows.push_back(std::move(row));
    }
    return table;
}

std::string to_text(const StudyResults& results, const MapGrid& grid) {
    std::string text;
    for (const std::string& sentence : verdict(results)) text += sentence + "\n";
    text += fmt::format("\n{}\nPairs are the median and the worst 5 %. Gains are over {}.\n", grid_text(grid),
                        results.variants[results.baseline].name);
    for (std::size_t i = 0; const RegionFigures& region : results.variants[0].regions) {
        text += fmt::format("\n{}{}, {:.7g} m²\n{}", region.name, region.keep_out ? " (keep out)" : "", region.area_m2,
                            region_table(results, i++).text(2));
    }
    return text;
}

}  // namespace risray
