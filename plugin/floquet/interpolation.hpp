#pragma once

#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// Polynomial interpolation through the Chebyshev-Lobatto points of an interval.
class ChebyshevNodes {
public:
    ChebyshevNodes(double first, double last, int count) {
        for (int i = 0; i < count; ++i)
            nodes_.push_back(std::lerp(first, last, (1 - std::cos(pi * i / std::max(1, count - 1))) / 2));
    }

    int count() const { return static_cast<int>(nodes_.size()); }
    double operator[](int node) const { return nodes_[node]; }

    /// Of the value at `node` in the one at `x`: Lagrange's polynomial.
    double weight(int node, double x) const {
        double product = 1;
        for (int other = 0; other < count(); ++other)
            product *= other == node ? 1 : (x - nodes_[other]) / (nodes_[node] - nodes_[other]);
        return product;
    }

private:
    std::vector<double> nodes_;
};

}  // namespace risray
