#pragma once

#include "plugin/synthesis/aims.hpp"

namespace risray {

/// How far some reactances fall short of a goal, at one truncation.
class Objective {
public:
    Objective(const DesignGoal& goal, int truncation);

    /// The root mean square of the shortfall, over the waves to hold. Reactances are over eta, sheet after sheet.
    /// `gradient` may be empty.
    double operator()(std::span<const double> reactances, std::span<double> gradient = {});

    const Aims& aims() const { return aims_; }

    /// After an evaluation: one for each wave, with the design's own first.
    const std::vector<CellSolver>& solvers() const { return solvers_; }
    Powers powers(std::size_t wave) const {
        return [&solver = solvers_[wave]](Outlet outlet) { return solver.power_fraction(outlet); };
    }
    double efficiency(std::size_t wave) const { return aims_.efficiency(powers(wave)); }

private:
    const DesignGoal& goal_;
    Aims aims_;
    std::vector<CellSolver> solvers_;
};

/// The lowest that a search can use.
int coarse_truncation(const DesignGoal& goal);

}  // namespace risray
