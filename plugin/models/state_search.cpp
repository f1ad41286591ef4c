// The beam is target^T (1 / reflections - S)^-1 source. A change in one load moves it by that change times the waves
// that reach the load from the source and from the target, so two solves rate every change (the adjoint method).
// The best-rated changes are made together, and fewer of them whenever that does not pay.
#include "plugin/models/state_search.hpp"

#include <algorithm>

#include "plugin/array/array_far_field.hpp"
#include "plugin/array/array_near_field.hpp"

namespace risray {
namespace {

using Eigen::MatrixXcd;

/// The states of the loads along one axis, while the others keep theirs.
class StateSearch {
public:
    struct Trial {
        std::vector<int> states;  // by group
        MatrixXcd reflections{}, sent{};
        Complex beam{};
        double value = 0;
    };

    StateSearch(const CoupledArray& array, const PrintedCell& cell, const MatrixXcd& by_state, const Steering& steering,
                const ControlGroups& groups, bool is_along_y)
        : array_(array),
          by_state_(by_state),
          groups_(groups),
          has_a_free_phase_(risray::has_a_free_phase(steering)),
          polarization_{is_along_y ? 0.0 : 1.0, is_along_y ? 1.0 : 0.0},
          incident_(steering.incident()) {
        for (int load = 0; load < array.loads(); ++load) {
            if (cell.loads[load].is_along_y == is_along_y) loads_.push_back(load);
        }
        const auto& foci = steering.foci();
        source_ = foci ? waves_from(foci->from) : plane_waves(upwards(-incident_));
        target_ = foci ? waves_from(foci->to) : plane_waves(upwards(steering.reflected()));
        target_ *= lag(-array.grid().wavenumber * steering.delay());
    }

    /// Follows the phase with the reflections of uniform arrays, as if there were no coupling.
    std::vector<int> local_states() const {
        std::vector<Complex> reflections;
        for (const Matrix2& reflection : array_.cell().reduced().scan(incident_).reflections(by_state_))
            reflections.push_back(dot(polarization_, reflection * polarization_));
        const Eigen::Index wave = array_.loads() + (polarization_.x == 0.0 ? 1 : 0);
        return best_aligned_states(by_group(source_.col(wave).cwiseProduct(target_.col(wave))), reflections,
                                   has_a_free_phase_);
    }

    /// Follows it with the reflections of single loads among matched ones, for a beam with this phase.
    std::vector<int> isolated_states(double phase) const {
        const MatrixXcd none = MatrixXcd::Zero(source_.rows(), array_.loads());
        std::vector<int> states;
        for (const Change& change : best_changes(none, source_, target_, lag(phase))) states.push_back(change.state);
        return states;
    }

    /// `others` has the reflections of the loads along the other axis.
    Trial tried(std::vector<int> states, MatrixXcd others, double tolerance, const MatrixXcd& guess = {}) const {
        for (const int load : loads_) {
            for (int cell = 0; cell < others.rows(); ++cell)
                others(cell, load) = by_state_(states[groups_.of(cell)], load);
        }
        Trial trial{std::move(states), std::move(others)};
        trial.sent = array_.coupling().solve(trial.reflections, source_.leftCols(array_.loads()), tolerance, guess);
        trial.beam = target_.leftCols(array_.loads()).cwiseProduct(trial.sent).sum();
        trial.value = has_a_free_phase_ ? std::abs(trial.beam) : trial.beam.real();
        return trial;
    }

    Trial improved(Trial best, int max_solves, double tolerance) const {
        const Coupling& coupling = array_.coupling();
        const auto target = target_.leftCols(array_.loads());
        MatrixXcd sent_back;  // under the target's wave
        double share = 0.25;
        for (int solves = 0; solves < max_solves;) {
            sent_back =
                coupling.solve(best.reflections, target, 5 * tolerance, sent_back);  // it only rates the changes
            std::vector<Change> changes =
                best_changes(best.reflections, source_.leftCols(array_.loads()) + coupling * best.sent,
                             target + coupling * sent_back, has_a_free_phase_ ? lag(std::arg(best.beam)) : 1);
            ++solves;
            std::erase_if(changes, [&](const Change& change) { return !(change.gain > 1e-9 * std::abs(best.beam)); });
            std::ranges::stable_sort(changes, std::greater(), &Change::gain);
            for (;; share /= 2) {
                const auto count = static_cast<std::size_t>(std::ceil(share * static_cast<double>(changes.size())));
                std::vector<int> states = best.states;
                for (const Change& change : std::span(changes).first(count)) states[change.group] = change.state;
                if (count == 0 || solves++ >= max_solves) return best;
                Trial next = tried(std::move(states), best.reflections, tolerance, best.sent);
                if (next.value > best.value) {
                    best = std::move(next);
                    break;
                }
                if (count == 1) return best;
            }
            share = std::min(1.0, 1.5 * share);
        }
        return best;
    }

private:
    struct Change {
        int group, state;
        double gain;
    };

    MatrixXcd plane_waves(const Vec3& from) const { return received_waves(array_, from, polarization_); }

    MatrixXcd waves_from(const Vec3& point) const {
        return lag(-array_.grid().wavenumber * length(point)) *
               received_waves(array_, {point, from_ludwig(polarization_, unit(point))});
    }

    std::vector<Complex> by_group(const Eigen::VectorXcd& values) const {
        std::vector<Complex> sums(groups_.count());
        for (int cell = 0; cell < values.size(); ++cell) sums[groups_.of(cell)] += values[cell];
        return sums;
    }

    // For each group. A load's own echo is counted exactly, and those by way of other loads are not.
    std::vector<Change> best_changes(const MatrixXcd& reflections, const MatrixXcd& from_the_source,
                                     const MatrixXcd& from_the_target, Complex turn) const {
        Eigen::MatrixXd gains = Eigen::MatrixXd::Zero(by_state_.rows(), groups_.count());
        for (const int load : loads_) {
            const Complex echo = array_.coupling().self()[load];
            const Eigen::VectorXcd alone = by_state_.col(load).array() / (1 - echo * by_state_.col(load).array());
            for (int cell = 0; cell < reflections.rows(); ++cell) {
                const Complex rest = 1.0 - echo * reflections(cell, load);
                const Complex weight = turn * from_the_source(cell, load) * from_the_target(cell, load) * rest;
                const double now = std::real(weight * reflections(cell, load));
                gains.col(groups_.of(cell)).array() += (weight * rest * alone).real().array() - now;
            }
        }
        std::vector<Change> changes(gains.cols());
        for (int group = 0; group < gains.cols(); ++group) {
            changes[group].group = group;
            changes[group].gain = gains.col(group).maxCoeff(&changes[group].state);
        }
        return changes;
    }

    const CoupledArray& array_;
    const MatrixXcd& by_state_;
    const ControlGroups& groups_;
    bool has_a_free_phase_;
    CVec2 polarization_;
    Vec2 incident_;
    std::vector<int> loads_;
    MatrixXcd source_, target_;  // what every channel receives from each
};

}  // namespace

MatrixXcd reflections_in(const ElementLayout& layout, const PrintedCell& cell, const MatrixXcd& by_state) {
    MatrixXcd all(std::ssize(layout.states), by_state.cols());
    for (Eigen::Index load = 0; load < all.cols(); ++load)
        all.col(load) = by_state(cell.loads[load].states_in(layout), load);
    return all;
}

ChosenLayout search_states(const CoupledArray& array, const PrintedCell& cell, const MatrixXcd& reflections,
                           const Steering& steering, const ControlGroups& groups, const CellHost& host, bool in_haste) {
    const int other_starts = in_haste ? 0 : has_a_free_phase(steering) ? 7 : 1;
    using Heats = std::vector<std::pair<std::size_t, int>>;  // so many of the best get so many solves
    const Heats heats = in_haste ? Heats{{1, 4}} : Heats{{8, 10}, {4, 14}, {2, 30}};
    const double tolerance = in_haste ? 0.01 : 3e-3;
    std::vector<StateSearch> searches;
    for (const int axis : {0, 1}) {
        if (cell.has_loads_along(axis)) searches.emplace_back(array, cell, reflections, steering, groups, axis == 1);
    }
    ChosenLayout chosen{{array.grid().columns, array.grid().rows}, 0};
    const std::array own_states{&chosen.layout.states, &chosen.layout.y_states};
    std::vector<std::vector<int>> local;
    for (std::size_t i = 0; i < searches.size(); ++i)
        *own_states[i] = groups.spread(local.emplace_back(searches[i].local_states()));
    for (std::size_t i = 0; i < searches.size(); ++i) {
        const MatrixXcd others = reflections_in(chosen.layout, cell, reflections);
        std::vector<StateSearch::Trial> trials(1 + other_starts);
        host.for_each(trials.size(), [&](std::size_t start) {
            const double phase = 2 * pi * (static_cast<double>(start) - 1) / std::max(other_starts, 1);
            trials[start] =
                searches[i].tried(start == 0 ? local[i] : searches[i].isolated_states(phase), others, tolerance);
        });
        const double local_beam = std::abs(trials[0].beam);
        for (const auto& [kept, solves] : heats) {
            trials.resize(std::min(trials.size(), kept));
            host.for_each(trials.size(), [&, budget = solves](std::size_t j) {
                trials[j] = searches[i].improved(std::move(trials[j]), budget, tolerance);
            });
            std::ranges::stable_sort(trials, std::greater(), &StateSearch::Trial::value);
        }
        const StateSearch::Trial& best = trials[0];
        *own_states[i] = groups.spread(best.states);
        chosen.gain_db += 20 * std::log10((std::abs(best.beam) + 1e-300) / (local_beam + 1e-300)) /
                          static_cast<double>(searches.size());
    }
    return chosen;
}

}  // namespace risray
