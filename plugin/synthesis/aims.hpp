// A design goal as its solvers need it.
#pragma once

#include <functional>

#include "plugin/synthesis.hpp"
#include "plugin/synthesis/cell_solver.hpp"

namespace risray {

/// One of the waves to hold, in the profile's frame.
struct HeldWave {
    Polarization polarization;
    double frequency_ratio;
    Vec2 incidence;
    double order_step;
    Substrate substrate;

    double flow(int order) const { return relative_flow(incidence, order, order_step); }
};

using Powers = std::function<double(Outlet)>;
using Weights = std::vector<std::pair<Outlet, double>>;

/// Throws std::invalid_argument for cells that cannot be designed, whatever the waves.
void check_goal(const DesignGoal& goal);

class Aims {
public:
    /// Throws std::invalid_argument if a wanted order does not propagate.
    explicit Aims(const DesignGoal& goal);

    /// With the design's own first.
    const std::vector<HeldWave>& waves() const { return waves_; }
    /// The shares add up to 1.
    const std::map<Outlet, double>& split() const { return split_; }

    double efficiency(const Powers& powers) const;
    bool caps_hold(const Powers& powers) const;
    /// The power that is missing from the split, plus a penalty for each cap that is passed. `weights` get its
    /// derivative by each outlet's power.
    double shortfall(const Powers& powers, Weights& weights) const;

    /// The highest order that propagates for any wave.
    int reach() const;

private:
    void check(const HeldWave& wave) const;

    std::map<Outlet, double> split_, caps_;
    std::vector<HeldWave> waves_;
};

}  // namespace risray
