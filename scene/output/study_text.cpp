#include "scene/output/study_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/advice.hpp"
#include "scene/output/text.hpp"

namespace risray {
namespace {

std::string signed_text(double value) {
    if (std::isinf(value)) return value > 0 ? "new" : "lost";
    return (value >= 0.05 ? "+" : "") + fixed(value, 1, "-");
}

// `floor` is empty for all floors together.
TitledTable region_table(const StudyResults& results, std::optional<std::size_t> floor, std::size_t region) {
    const auto figures_of = [&](const VariantFigures& variant) -> const RegionFigures& {
        return (floor ? variant.floors[*floor].regions : variant.regions)[region];
    };
    const VariantFigures& first = results.variants[0];
    const RegionFigures& place = figures_of(first);
    const bool has_rates = std::ranges::any_of(
        results.variants, [&](const VariantFigures& v) { return !std::isnan(figures_of(v).rate_mbps.median); });
    Table table{{"variant", "covered", "gain (points)", "cell gain (dB)", "better (m²)", "worse (m²)", "power (dBm)",
                 "error (dB)"}};
    if (has_rates) table.header.insert(table.header.end(), {"SINR (dB)", "rate (Mbit/s)"});
    if (place.keep_out) table.header.insert(table.header.end(), {"tiles' mean (dBm)", "tiles' peak (dBm)"});
    const auto both = [](const Percentiles& p, int decimals) {
        return fmt::format("{} / {}", fixed(p.median, decimals, "none"), fixed(p.fifth, decimals, "none"));
    };
    for (const VariantFigures& variant : results.variants) {
        const RegionFigures& f = figures_of(variant);
        std::vector<std::string> row{variant.name,
                                     coverage_text(variant, f),
                                     signed_text(100 * f.coverage_gain),
                                     signed_text(f.median_cell_gain_db),
                                     fixed(f.better_area_m2, 1, "-"),
                                     fixed(f.worse_area_m2, 1, "-"),
                                     both(f.power_dbm, 1),
                                     both({f.p95_error_db, f.median_error_db}, 1)};
        if (has_rates) row.insert(row.end(), {both(f.sinr_db, 1), both(f.rate_mbps, 0)});
        if (place.keep_out) row.insert(row.end(), {fixed(f.ris_mean_dbm, 1, "none"), fixed(f.ris_max_dbm, 1, "none")});
        table.rows.push_back(std::move(row));
    }
    const std::string level = floor ? first.floors[*floor].name + ": " : first.floors.empty() ? "" : "all floors: ";
    return {fmt::format("{}{}{}, {}", level, place.name, place.keep_out ? " (keep out)" : "", area_text(place.area_m2)),
            table};
}

}  // namespace

std::vector<TitledTable> region_tables(const StudyResults& results) {
    const VariantFigures& first = results.variants[0];
    std::vector<TitledTable> tables;
    for (std::size_t region = 0; region < first.regions.size(); ++region)
        tables.push_back(region_table(results, std::nullopt, region));
    for (std::size_t floor = 0; floor < first.floors.size(); ++floor) {
        for (std::size_t region = 0; region < first.regions.size(); ++region) {
            if (first.floors[floor].regions[region].area_m2 > 0) tables.push_back(region_table(results, floor, region));
        }
    }
    return tables;
}

Table range_table(const StudyResults& results) {
    Table table{{"variant", "smooth walls", "rough walls", fmt::format("{:g}° off", CoverageRange::turn_deg),
                 fmt::format("{:g} cm off", 100 * CoverageRange::shift_m)}};
    const auto text = [](double share) { return std::isnan(share) ? "-" : percent(share, 0); };
    for (const VariantFigures& variant : results.variants) {
        if (const std::optional<CoverageRange>& range = variant.range)
            table.rows.push_back({variant.name, text(range->smooth_walls), text(range->rough_walls),
                                  text(range->turned), text(range->shifted)});
    }
    return table;
}

std::string table_notes(const StudyResults& results) {
    return fmt::format(
        "Gains are over {}{}. Cell gain is the median of each cell's own gain.\n"
        "Better is the area that gains 3 dB or more, and worse the area that loses over 1 dB.\n"
        "Pairs are the median and the worst 5 %.",
        results.variants[results.baseline].name, results.variants[0].floors.empty() ? "" : " on the same floor");
}

std::string to_text(const StudyResults& results) {
    const Advice advice = advice_of(results);
    std::string text = advice.headline + "\n";
    for (const std::string& sentence : advice.reasons) text += sentence + "\n";
    for (const auto& [title, lines] : {std::pair{"What to mount", &advice.work}, {"Cautions", &advice.cautions}}) {
        if (!lines->empty()) text += fmt::format("\n{}\n", title);
        for (const std::string& line : *lines) text += "  " + line + "\n";
    }
    text +=
        fmt::format("\n{}\n{}\n", grid_text(results.settings, results.variants[0].floors.size()), table_notes(results));
    for (const auto& [title, table] : region_tables(results)) text += fmt::format("\n{}\n{}", title, table.text(2));
    if (const std::optional<CoverageRange>& range = results.variants[results.baseline].range)
        text += fmt::format("\nthe range of the coverage, estimated at {} cells\n{}", range->cells,
                            range_table(results).text(2));
    return text;
}

}  // namespace risray
