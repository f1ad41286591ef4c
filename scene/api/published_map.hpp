#pragma once

#include "scene/results/statistics.hpp"

namespace risray {

inline CoverageMap published(PowerMap map, MapSummary summary) {
    const MapGrid& grid = map.grid;
    CoverageMap result{grid.corner, grid.cell, grid.height, static_cast<std::size_t>(grid.rows),
                       static_cast<std::size_t>(grid.columns)};
    for (std::size_t i = 0; i < map.layers.size(); ++i) {
        if (!map.layers[i].empty()) result.layers[layer_kinds[i].name] = std::move(map.layers[i]);
    }
    for (const CellClass kind : map.classes) result.cell_class.push_back(static_cast<std::uint8_t>(kind));
    result.warnings = std::move(map.warnings);
    result.summary = std::move(summary);
    return result;
}

}  // namespace risray
