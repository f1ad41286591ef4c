// Chooses the tiles that cover the most, from what each candidate alone sends to each cell.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace risray {

/// Powers are multiples of the threshold. Tiles add to each other as powers.
struct Choices {
    std::vector<float> baseline;            ///< by cell
    std::vector<std::vector<float>> added;  ///< by candidate, then cell; empty for one that is out of the running
    std::function<bool(std::size_t, std::size_t)> overlap;

    /// The share of the cells that are covered, plus a little for nearing or passing the threshold, to break ties.
    double score(const std::vector<std::size_t>& chosen) const;
    double share_covered(const std::vector<std::size_t>& chosen) const;

    /// The candidates that could join `chosen`, best first.
    std::vector<std::size_t> ranking(std::vector<std::size_t> chosen) const;
    /// Greedy picks from several first ones, each then improved by exchanges.
    std::vector<std::size_t> search(int count) const;
    /// Tries every combination.
    std::vector<std::size_t> exhaust(int count, const std::vector<std::size_t>& chosen = {}) const;
};

}  // namespace risray
