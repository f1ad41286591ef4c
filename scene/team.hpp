#pragma once

#include <functional>
#include <span>
#include <string>

namespace risray {

/// The processes that share one job. All of them make the same calls, and each takes its share of the work.
/// Every value is computed by exactly one, so the results are those of a single process, bit for bit.
struct Team {
    int rank = 0;
    int size = 1;
    /// Leaves every process with the largest of all processes' values, place by place.
    std::function<void(std::span<float>)> merge = [](std::span<float>) {};
    /// Gives every process the bytes that one of them has. If it is empty, each launches all rays itself.
    std::function<void(std::string& bytes, int from)> broadcast{};

    bool leads() const { return rank == 0; }
    bool takes(std::size_t piece) const { return static_cast<int>(piece % size) == rank; }
};

}  // namespace risray
