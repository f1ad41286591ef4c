#pragma once

#include "scene/output/plots/colour_scale.hpp"

namespace risray {

struct MapChart {
    std::string title;
    const Scene* scene;
    const PowerMap* map;
    const Layer* layer;  ///< on that map's grid
    const std::vector<Tile>* tiles;
    std::vector<Vec2> dots, crosses;
    std::vector<Vec2> beams;  ///< each two points make a line
};

/// One or more layers side by side, on one colour scale and with the floor plan over them.
Canvas plot_maps(const std::vector<MapChart>& charts, const ColourScale& scale, const std::string& title);

}  // namespace risray
