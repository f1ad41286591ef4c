#pragma once

#include "scene/output/plots/colour_scale.hpp"

namespace risray {

struct MapPanel {
    std::string title;
    const Layer* layer;
    const std::vector<Tile>* tiles;
};

/// One or more layers on the grid of `map`, side by side, on one colour scale and with the floor plan over them.
Canvas plot_maps(const Scene& scene, const PowerMap& map, const std::vector<MapPanel>& panels, const ColourScale& scale,
                 const std::string& title);

}  // namespace risray
