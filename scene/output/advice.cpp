#include "scene/output/advice.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/table.hpp"

namespace risray {
namespace {

bool is_a_ris(const VariantFigures& variant) { return variant.hardware.tiles > variant.hardware.plates; }
bool is_a_plate(const VariantFigures& variant) { return variant.hardware.plates > 0 && !is_a_ris(variant); }
double covered(const VariantFigures& variant) { return variant.regions[0].coverage_fraction; }
std::string covered_text(const VariantFigures& variant) { return coverage_text(variant, variant.regions[0]); }

std::string name_of(const VariantFigures& variant) { return "'" + variant.name + "'"; }

std::string where_text(const Fitting& fitting) {
    const Vec3& at = fitting.position;
    std::string text = fmt::format("{}: {}. Its centre goes at x {} m, y {} m, height {} m{}", fitting.name,
                                   fitting.description, fixed(at.x, 2), fixed(at.y, 2), fixed(at.z, 2),
                                   fitting.wall.empty() ? "" : ", on '" + fitting.wall + "'");
    if (std::isfinite(fitting.sticks_out_m))
        text += fmt::format(". It sticks out {:.0f} cm from the wall", 100 * fitting.sticks_out_m);
    return text + ".";
}

class Adviser {
public:
    explicit Adviser(const StudyResults& results)
        : results_(results),
          chosen_(results.variants[results.recommended()]),
          baseline_(results.variants[results.baseline]) {}

    Advice advise() {
        add_headline();
        add_tie();
        add_other_kinds();
        add_gains();
        add_range();
        add_cautions();
        for (const Fitting& fitting : chosen_.hardware.fittings) advice_.work.push_back(where_text(fitting));
        for (const std::string& name : chosen_.hardware.removed) advice_.work.push_back(name + ": remove it.");
        return advice_;
    }

private:
    template <class Test>
    const VariantFigures* best_of(Test test) const {
        const VariantFigures* best = nullptr;
        for (const VariantFigures& variant : results_.variants) {
            if (test(variant) && (best == nullptr || covered(variant) > covered(*best))) best = &variant;
        }
        return best;
    }

    void add_headline() {
        const bool is_bare = baseline_.name == "none" && baseline_.hardware.fittings.empty();
        if (&chosen_ == &baseline_) {
            advice_.headline =
                fmt::format("{}: no variant does measurably better than {} of the area covered.",
                            is_bare ? "Add nothing" : "Keep " + name_of(baseline_), covered_text(chosen_));
            return;
        }
        advice_.headline =
            fmt::format("Choose {}{}: it covers {} of the area, against {} {}.", name_of(chosen_),
                        chosen_.hardware.needs_gain ? ", which amplifies" : "", percent(covered(chosen_)),
                        covered_text(baseline_), is_bare ? "without it" : "with " + name_of(baseline_));
    }

    void add_tie() {
        constexpr std::size_t max_named = 4;
        std::vector<std::string> others;
        for (const std::size_t i : results_.tied()) {
            const VariantFigures& variant = results_.variants[i];
            if (&variant != &chosen_) others.push_back(name_of(variant) + " at " + covered_text(variant));
        }
        if (others.empty()) return;
        if (const std::size_t count = others.size(); count > max_named) {
            others.resize(max_named - 1);
            others.push_back(fmt::format("{} more", count - others.size()));
        }
        advice_.reasons.push_back(fmt::format(
            "It is a tie with {}: the difference is within the error, and none of them is simpler to build.",
            listed(others)));
    }

    void add_other_kinds() {
        const VariantFigures* ris = best_of(is_a_ris);
        const VariantFigures* plate = best_of(is_a_plate);
        if (ris != nullptr && !is_a_ris(chosen_)) {
            advice_.reasons.push_back(fmt::format("{}A RIS is not worth buying here: the best, {}, covers {}.",
                                                  is_a_plate(chosen_) ? "Plain metal does the job. " : "",
                                                  name_of(*ris), covered_text(*ris)));
        } else if (plate != nullptr && is_a_ris(chosen_)) {
            advice_.reasons.push_back(fmt::format("The RIS earns its place: the best plain metal, {}, covers {}.",
                                                  name_of(*plate), covered_text(*plate)));
        }
        const VariantFigures& passive = results_.variants[results_.winner(true)];
        if (chosen_.hardware.needs_gain && !passive.hardware.needs_gain) {
            advice_.reasons.push_back(
                fmt::format("Without amplifiers, the best is {} with {}.", name_of(passive), covered_text(passive)));
        }
    }

    void add_gains() {
        const RegionFigures& whole = chosen_.regions[0];
        if (&chosen_ == &baseline_ || std::isnan(whole.better_area_m2)) return;
        const std::string typical = std::isfinite(whole.median_cell_gain_db)
                                        ? fixed(whole.median_cell_gain_db, 1) + " dB"
                                    : whole.median_cell_gain_db > 0 ? "a signal where it had none"
                                                                    : "nothing";
        advice_.reasons.push_back(fmt::format("{} of the {} gain 3 dB or more; the typical spot gains {}.",
                                              area_text(whole.better_area_m2), area_text(whole.area_m2), typical));
    }

    void add_range() {
        if (!chosen_.range) return;
        const CoverageRange& range = *chosen_.range;
        std::string text = fmt::format("Expect {} with smooth walls and {} with rough ones",
                                       percent(range.smooth_walls, 0), percent(range.rough_walls, 0));
        if (&chosen_ != &baseline_ && baseline_.range) {
            text += fmt::format(" (against {} and {})", percent(baseline_.range->smooth_walls, 0),
                                percent(baseline_.range->rough_walls, 0));
        }
        if (!std::isnan(range.turned)) {
            text += fmt::format(". Mounted {:g}° off it keeps {}, and {:g} cm off {}", CoverageRange::turn_deg,
                                percent(range.turned, 0), 100 * CoverageRange::shift_m, percent(range.shifted, 0));
        }
        advice_.reasons.push_back(text + ".");
    }

    // Under which other assumptions another variant would do as well, though it does not now.
    void add_upsets(const VariantFigures& other) {
        if (&other == &chosen_ || !other.range || !chosen_.range) return;
        const double error = std::max({chosen_.regions[0].coverage_error, other.regions[0].coverage_error, 0.01});
        const double lead = covered(chosen_) - covered(other);
        const auto compare = [&](const char* when, double CoverageRange::* figure) {
            const auto of = [&](const VariantFigures& v) {
                return std::isnan(*v.range.*figure) ? covered(v) : *v.range.*figure;
            };
            if (of(chosen_) - of(other) > (lead > error ? error : -error)) return;
            advice_.cautions.push_back(
                fmt::format("{}, {} would cover {} against {} for {}. Check this before you order.", when,
                            name_of(other), percent(of(other), 0), percent(of(chosen_), 0), name_of(chosen_)));
        };
        compare("If the walls are smooth", &CoverageRange::smooth_walls);
        compare("If the walls are rough", &CoverageRange::rough_walls);
        compare("If the mounting is at a slight angle", &CoverageRange::turned);
        compare("If the mounting is a little out of place", &CoverageRange::shifted);
    }

    void add_cautions() {
        const RegionFigures& whole = chosen_.regions[0];
        advice_.cautions.push_back(
            fmt::format("Covered means {:g} dBm or more. The calculation's own error is {} points of coverage; errors "
                        "in the plan or the materials come on top.",
                        results_.threshold_dbm, fixed(100 * whole.coverage_error, 1)));
        add_upsets(baseline_);
        if (const std::optional<std::size_t> rival = results_.rival()) add_upsets(results_.variants[*rival]);
        if (whole.worse_area_m2 > 0.01 * whole.area_m2)
            advice_.cautions.push_back(
                fmt::format("{} lose more than 1 dB; the map of changes shows where.", area_text(whole.worse_area_m2)));
        const double sinr_loss = baseline_.regions[0].sinr_db.median - whole.sinr_db.median;
        if (sinr_loss > 1) {
            advice_.cautions.push_back(
                fmt::format("Interference or noise rises: on one channel, the median SINR falls by {:.0f} dB. Coverage "
                            "counts only the power.",
                            sinr_loss));
        }
        if (chosen_.hardware.tracks) {
            advice_.cautions.emplace_back(
                "A steerable tile is aimed at each spot in turn here. It serves one user at a time, and needs power "
                "and control.");
        }
        if (chosen_.hardware.repeaters > 0) {
            advice_.cautions.emplace_back(
                "A repeater's two antennas must be isolated by more than its gain, or it oscillates. That is not "
                "simulated.");
        }
        const auto is_turned = [](const VariantFigures& variant) {
            return variant.hardware.description.starts_with("plate");
        };
        if (is_a_ris(chosen_) && std::ranges::none_of(results_.variants, is_turned)) {
            advice_.cautions.emplace_back(
                "No turned metal plate was compared, and one often does as well. Add 'plate' to the study's profiles.");
        }
    }

    const StudyResults& results_;
    const VariantFigures& chosen_;
    const VariantFigures& baseline_;
    Advice advice_;
};

}  // namespace

Advice advice_of(const StudyResults& results) { return Adviser(results).advise(); }

std::string coverage_text(const VariantFigures& variant, const RegionFigures& region) {
    return percent(region.coverage_fraction) + (variant.hardware.needs_gain ? " (amplifies)" : "");
}

}  // namespace risray
