// Periodic functions as sums of c_p exp(-j 2 pi p y / period). Term p couples order n to order n + p.
#pragma once

#include <span>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// Term p of the function that is 1 on one of `count` equal cells, and 0 on the others.
inline Complex cell_term(int cell, int count, int p) {
    return lag(-2 * pi * p * (cell + 0.5) / count) * sinc(pi * p / count) / (1.0 * count);
}

/// The smoothest periodic function through evenly spaced samples. Terms that are only rounding noise are zero.
class FourierSeries {
public:
    /// Sample i lies at (i + `offset`) / count periods.
    explicit FourierSeries(std::span<const Complex> samples, double offset = 0);

    Complex term(int p) const { return std::abs(p) <= reach_ ? terms_[p + reach_] : 0; }
    /// `position` counts periods.
    Complex operator()(double position) const;

    /// The highest term that is above this share of the function's root mean square.
    int bandwidth(double share) const;
    /// Then orders couple one way only, so that no truncation changes those that it keeps.
    bool is_one_sided() const;

private:
    int reach_;
    double size_ = 0;
    std::vector<Complex> terms_;
};

}  // namespace risray
