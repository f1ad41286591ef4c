#pragma once

#include <functional>
#include <string>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// What a program may lend to the solution of a cell: its threads, and a store that outlasts it. Neither changes a
/// result.
struct CellHost {
    using Table = std::vector<Complex>;

    /// Calls `body(i)` for every i below `count`.
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& body)> for_each =
        [](std::size_t count, const auto& body) {
            for (std::size_t i = 0; i < count; ++i) body(i);
        };
    /// What `make` returns, or returned before for the same `key`.
    std::function<Table(const std::string& key, const std::function<Table()>& make)> kept =
        [](const std::string& /*key*/, const auto& make) { return make(); };
};

}  // namespace risray
