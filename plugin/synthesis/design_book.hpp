#pragma once

#include <mutex>

#include "plugin/synthesis/search.hpp"

namespace risray {

/// Cells for any steering, quickly enough for a tile that follows its receiver. Short searches on a grid of steerings,
/// made as they are needed, give the starts. Queries may run at once, and their order does not change the results.
class DesignBook {
public:
    /// Of the goal's steering, nothing is kept.
    explicit DesignBook(DesignGoal goal) : goal_(std::move(goal)) {}

    /// Ohm, sheet after sheet. Throws std::invalid_argument.
    std::vector<Complex> cells_for(const Steering& steering) const;

private:
    struct Page {
        std::once_flag searched;
        Reactances reactances;
    };

    const Reactances& start_near(const Steering& steering) const;

    DesignGoal goal_;
    mutable std::mutex mutex_;
    mutable std::map<std::array<int, 5>, Page> pages_;
};

}  // namespace risray
