#include "scene/calibration/search.hpp"

#include "scene/calibration/survey_tracer.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr double coarse_tolerance_db = 2;
constexpr double least_traced_share = 0.09;  // so that some rays scatter, and show what roughness would do
constexpr double open_share = 0.6;           // of an unknown's spread: with more doubt left, the survey has not told it
constexpr double height_step = 0.4;          // a factor of 1.5
constexpr double significant_cost = 4;       // two standard deviations
constexpr int max_retraces = 3;
constexpr double settled_db = 1.5;  // a fit that moves the levels less than this needs no new trace
constexpr const char* hardly_felt = "the survey hardly depends on it";

Scene coarse(Scene scene) {
    scene.propagation.tolerance_db = std::max(scene.propagation.tolerance_db, coarse_tolerance_db);
    return scene;
}

/// The lowest point of a parabola through the least of some costs and its neighbours.
struct Trough {
    int nearest;
    double place;
    double curvature = 0;  // the second difference; 0 at either end

    explicit Trough(const std::map<int, Fit>& fits)
        : nearest(std::ranges::min_element(fits, {}, [](const auto& entry) { return entry.second.cost; })->first),
          place(nearest) {
        if (!fits.contains(nearest - 1) || !fits.contains(nearest + 1)) return;
        const double below = fits.at(nearest - 1).cost;
        const double above = fits.at(nearest + 1).cost;
        curvature = below + above - 2 * fits.at(nearest).cost;
        if (curvature > 0) place += (below - above) / (2 * curvature);
    }
};

std::vector<double> levels_at(const LevelModel& model, const Values& values, std::size_t count) {
    const LevelModel::Levels levels(model, values);
    std::vector<double> all;
    Slopes slopes;
    for (std::size_t point = 0; point < count; ++point) all.push_back(levels.dbm(point, slopes));
    return all;
}

// As a root mean square, and without the offsets.
double moved_db(const LevelModel& model, Values from, const Values& to, const Survey& survey) {
    for (const Measurement& point : survey)
        from[Unknowns::offset(point.transmitter)] = to[Unknowns::offset(point.transmitter)];
    const std::vector<double> before = levels_at(model, from, survey.size());
    const std::vector<double> after = levels_at(model, to, survey.size());
    double sum = 0;
    for (std::size_t i = 0; i < survey.size(); ++i)
        sum += std::isfinite(before[i] - after[i]) ? square(before[i] - after[i]) : 0;
    return std::sqrt(sum / static_cast<double>(survey.size()));
}

// A transmitter that was measured only in the place that is left out takes the mean offset of the others.
void guess_unseen_offsets(const Survey& survey, std::span<const std::size_t> seen, Values& values) {
    std::vector<bool> is_seen(values.size());
    double mean = 0;
    for (const std::size_t point : seen) {
        is_seen[Unknowns::offset(survey[point].transmitter)] = true;
        mean += values[Unknowns::offset(survey[point].transmitter)] / static_cast<double>(seen.size());
    }
    for (const Measurement& point : survey) {
        if (!is_seen[Unknowns::offset(point.transmitter)]) values[Unknowns::offset(point.transmitter)] = mean;
    }
}

}  // namespace

ValueSearch::ValueSearch(const SceneFile& file, const Survey& survey, const Unknowns& unknowns, double no_path_dbm,
                         const Progress& progress)
    : file_(file),
      survey_(survey),
      unknowns_(unknowns),
      progress_(progress),
      fitter_(unknowns, survey, no_path_dbm),
      values_(unknowns.start()) {}

Misfit ValueSearch::first_fit() {
    model_ = trace(values_);
    refit();
    return {fitter_.fit(*model_, values_).cost * fitter_.variance, fitter_.variance};
}

std::vector<double> ValueSearch::finish(const Scene& given) {
    bool has_only_offsets = true;
    for (std::size_t i = unknowns_.tilt(0); i < unknowns_.size(); ++i) has_only_offsets &= !unknowns_[i].is_asked_for;
    std::vector<double> before =
        trace_levels(has_only_offsets ? given : coarse(given), survey_, stage("before"), warnings_);
    if (has_only_offsets) {
        model_.emplace(unknowns_, file_.scene(), survey_, values_, std::vector<std::vector<PathGroup>>(survey_.size()))
            .anchor(values_, before);
        refit();
        leave_doubtful_values();
        return before;
    }
    first_fit();
    const std::size_t height = unknowns_.height();
    for (int round = 0; round < max_retraces; ++round) {
        const Values traced = values_;
        model_ = trace(traced);
        refit();
        if (round == 0 && unknowns_[height].is_asked_for) choose_the_height();
        if (values_[height] != traced[height]) continue;
        leave_doubtful_values();
        if (moved_db(*model_, traced, values_, survey_) < settled_db) break;
    }
    settle_the_offsets();
    return before;
}

Progress ValueSearch::stage(const std::string& name) const {
    return [this, name](const std::string& what, double share) { progress_(what + " " + name, share); };
}

Scene ValueSearch::coarse_scene(const Values& values) const {
    return coarse(file_.tuned(unknowns_.tuning(values)).scene());
}

LevelModel ValueSearch::trace(const Values& values) const {
    Values traced = values;
    for (std::size_t material = 0; material < unknowns_.materials().size(); ++material) {
        const std::size_t index = unknowns_.roughness(material);
        if (fitter_.is_free[index]) traced[index] = std::max(traced[index], least_traced_share);
    }
    const Scene scene = coarse_scene(traced);
    LevelModel model(unknowns_, file_.scene(), survey_, traced,
                     trace_groups(scene, survey_, unknowns_, stage("to fit")));
    // The groups lack what repeaters pass on, and the rays from tiles.
    if (Messages of_a_trial; !scene.tiles.empty() || !scene.repeaters.empty())
        model.anchor(values, trace_levels(coarse_scene(values), survey_, stage("to fit"), of_a_trial));
    return model;
}

void ValueSearch::refit() {
    for (int pass = 0; pass < 2; ++pass) {
        values_ = fitter_.fit(*model_, values_).values;
        fitter_.weigh_residuals(*model_, values_);
    }
}

double ValueSearch::cost_of_leaving(std::size_t index) const {
    Fitter without = fitter_;
    without.is_free[index] = false;
    Values values = values_;
    values[index] = unknowns_[index].start;
    return without.fit(*model_, values).cost - fitter_.fit(*model_, values_).cost;
}

// Of two that look alike, the later kind gives way. If they are of one kind, there is no choosing, and both do.
void ValueSearch::leave_doubtful_values() {
    const auto leave = [&](std::size_t index, std::string remark) {
        fitter_.is_free[index] = false;
        values_[index] = unknowns_[index].start;
        remarks_[index] = std::move(remark);
    };
    const auto leave_for = [&](std::size_t index, std::size_t other) {
        leave(index, "the survey cannot tell it from " + unknowns_[other].name());
    };
    std::vector<bool> is_needed(unknowns_.size());
    while (true) {
        const std::vector<Doubt> doubts = fitter_.doubts(*model_, values_);
        std::size_t worst = 0;
        const auto openness = [&](std::size_t i) {
            return fitter_.is_free[i] && !is_needed[i] ? doubts[i].deviation / unknowns_[i].spread : 0;
        };
        for (std::size_t i = 0; i < doubts.size(); ++i) worst = openness(i) > openness(worst) ? i : worst;
        if (openness(worst) < open_share) return;
        const std::size_t partner = doubts[worst].partner;
        const bool is_mutual = openness(partner) >= open_share && doubts[partner].partner == worst;
        if (doubts[worst].alone >= open_share * unknowns_[worst].spread) {
            is_needed[worst] = cost_of_leaving(worst) > significant_cost;  // as a loss that has fallen to nothing is
            if (!is_needed[worst]) leave(worst, hardly_felt);
        } else if (is_mutual && unknowns_[partner].kind > unknowns_[worst].kind) {
            leave_for(partner, worst);
        } else {
            leave_for(worst, partner);
            if (is_mutual && unknowns_[partner].kind == unknowns_[worst].kind) leave_for(partner, worst);
        }
        values_ = fitter_.fit(*model_, values_).values;
    }
}

// Each height needs a trace of its own. They go downhill in even steps.
void ValueSearch::choose_the_height() {
    const std::size_t index = unknowns_.height();
    std::map<int, Fit> fits{{0, fitter_.fit(*model_, values_)}};
    by_height_.emplace(0, *model_);
    const auto cost_at = [&](int steps) {
        Values values = values_;
        values[index] = steps * height_step;
        if (values[index] < unknowns_[index].low || values[index] > unknowns_[index].high) return infinity;
        if (!fits.contains(steps))
            fits[steps] = fitter_.fit(by_height_.emplace(steps, trace(values)).first->second, values);
        return fits[steps].cost;
    };
    const int downhill = cost_at(1) < cost_at(0) ? 1 : -1;
    for (int steps = 0; cost_at(steps + downhill) < cost_at(steps);) steps += downhill;
    const Trough trough(fits);
    if (cost_at(0) - cost_at(trough.nearest) < significant_cost && trough.curvature < 2 * significant_cost) {
        remarks_[index] = hardly_felt;
        by_height_.clear();
        return;
    }
    values_ = fits[trough.nearest].values;
    values_[index] = trough.place * height_step;
    // The parabola itself is good to an eighth of a step.
    height_deviation_ = height_step * std::clamp(std::sqrt(2 / trough.curvature), 0.125, 1.0);
}

void ValueSearch::settle_the_offsets() {
    warnings_ = {};
    model_->anchor(values_,
                   trace_levels(file_.tuned(unknowns_.tuning(values_)).scene(), survey_, stage("after"), warnings_));
    Fitter offsets = fitter_;
    std::fill(offsets.is_free.begin() + static_cast<std::ptrdiff_t>(unknowns_.tilt(0)), offsets.is_free.end(), false);
    values_ = offsets.fit(*model_, values_).values;
    fitter_.weigh_residuals(*model_, values_);
}

std::vector<double> ValueSearch::levels() const { return levels_at(*model_, values_, survey_.size()); }

// The fold chooses among the same traces. What its height changes is interpolated between them.
void ValueSearch::add_the_folds_own_height(const Fitter& fold, std::vector<double>& levels) const {
    std::map<int, Fit> fits;
    for (const auto& [steps, model] : by_height_) {
        Values start = values_;
        start[unknowns_.height()] = steps * height_step;
        fits[steps] = fold.fit(model, start);
    }
    const double own = Trough(fits).place;
    const double overall = values_[unknowns_.height()] / height_step;
    std::vector<double> changes(levels.size());
    for (const auto& [steps, fit] : fits) {
        const double weight = std::max(0.0, 1 - std::abs(own - steps)) - std::max(0.0, 1 - std::abs(overall - steps));
        if (weight == 0) continue;
        const std::vector<double> there = levels_at(by_height_.at(steps), fit.values, levels.size());
        for (std::size_t point = 0; point < levels.size(); ++point) changes[point] += weight * there[point];
    }
    for (std::size_t point = 0; point < levels.size(); ++point)
        levels[point] += std::isfinite(changes[point]) ? changes[point] : 0;
}

std::vector<double> ValueSearch::held_out_levels(std::span<const int> places) const {
    std::vector<double> held_out(survey_.size());
    parallel_for(std::ranges::max(places) + 1, [&](std::size_t place) {
        const auto is_left_out = [&](std::size_t point) { return places[point] == static_cast<int>(place); };
        Fitter fold = fitter_;
        std::erase_if(fold.points, is_left_out);
        Values values = fold.fit(*model_, values_).values;
        guess_unseen_offsets(survey_, fold.points, values);
        std::vector<double> all = levels_at(*model_, values, survey_.size());
        if (!by_height_.empty()) add_the_folds_own_height(fold, all);
        for (std::size_t point = 0; point < all.size(); ++point) {
            if (is_left_out(point)) held_out[point] = all[point];
        }
    });
    return held_out;
}

std::vector<FittedValue> ValueSearch::described() const {
    std::vector<Doubt> doubts = fitter_.doubts(*model_, values_);
    doubts[unknowns_.height()].deviation = height_deviation_;
    std::vector<FittedValue> all;
    for (std::size_t i = 0; i < unknowns_.size(); ++i) {
        const Unknown& unknown = unknowns_[i];
        if (!unknown.is_asked_for) continue;
        FittedValue& value = all.emplace_back(unknowns_.described(i, values_[i], doubts[i].deviation));
        if (remarks_.contains(i)) value.remark = remarks_.at(i);
        if (value.after != 0 && values_[i] != unknown.start &&
            (values_[i] == unknown.low || values_[i] == unknown.high))
            value.remark = "at its bound, so it may stand in for something else";
    }
    return all;
}

}  // namespace risray
