#pragma once

#include <map>
#include <mutex>

#include "plugin/cell/cell_patterns.hpp"
#include "plugin/cell/coupling.hpp"

namespace risray {

/// All that a cell is at one frequency, whatever its loads.
class SolvedCell {
public:
    /// Equal cells share one solution. Throws std::invalid_argument.
    static std::shared_ptr<const SolvedCell> of(const PrintedCell& cell, double frequency, const CellHost& host);

    SolvedCell(const PrintedCell& cell, double frequency, const std::string& key, const CellHost& host);

    const ReducedCell& reduced() const { return reduced_; }
    const CellPatterns& patterns() const { return patterns_; }
    /// Of so many cells along x and y. It lives as long as this does.
    const Coupling& coupling(Vector2<int> cells, const CellHost& host) const;

    /// Of the loads against their ports' references, by state and load. Throws std::invalid_argument.
    Eigen::MatrixXcd reflections(const LoadStates& states, double frequency) const;

private:
    std::string key_;
    ReducedCell reduced_;
    CellPatterns patterns_;
    mutable std::mutex mutex_;
    mutable std::map<std::pair<int, int>, Coupling> couplings_;
};

}  // namespace risray
