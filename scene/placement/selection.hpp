// Chooses the devices that cover the most, from what each alone sends to each cell.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace risray {

/// Powers are multiples of the threshold, and a cell takes its strongest transmitter.
struct Choices {
    using Powers = std::vector<std::vector<float>>;  ///< by transmitter, then cell; a list may be empty

    Powers baseline;
    std::vector<Powers> added;  ///< by option; empty for one that is out of the running
    /// Tiles add to the power of each transmitter. An access point is one of its own.
    bool are_transmitters = false;
    std::function<bool(std::size_t, std::size_t)> overlap;

    /// The strongest power in each cell.
    std::vector<float> levels(const std::vector<std::size_t>& chosen) const;
    double share_covered(const std::vector<std::size_t>& chosen) const;

    /// The options that could join `chosen`, best first.
    std::vector<std::size_t> ranking(const std::vector<std::size_t>& chosen) const;
    /// Greedy picks from several first ones, each then improved by exchanges. Fewer if there is no room.
    std::vector<std::size_t> search(int count) const;
    /// Tries every combination.
    std::vector<std::size_t> exhaust(int count, const std::vector<std::size_t>& chosen = {}) const;
};

}  // namespace risray
