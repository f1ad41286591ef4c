// The one door to NLopt.
#pragma once

#include <functional>
#include <span>
#include <vector>

namespace risray {

struct Variable {
    double start, lowest, highest;
};

struct Minimum {
    std::vector<double> place;
    double value = 0;
};

/// Returns its value, and fills in `gradient` unless that is empty.
using Smooth = std::function<double(std::span<const double> place, std::span<double> gradient)>;

/// A local descent, which stops early at a value that is `good_enough`. Whatever stops it, its best point is returned.
Minimum minimize(Smooth function, std::span<const Variable> variables, int max_evaluations, double good_enough);

}  // namespace risray
