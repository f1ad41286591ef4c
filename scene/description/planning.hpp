// The questions that a scene asks: its regions, its study and its placement.
#pragma once

#include "scene/description/device.hpp"
#include "scene/description/outline.hpp"
#include "scene/description/tile.hpp"

namespace risray {

struct Region {
    std::string name;
    Ring outline;
    bool keep_out = false;  ///< no tile should send power here
};

/// Other surfaces on a scene's tiles, or no tiles.
struct Variant {
    std::string name;
    std::vector<Tile> tiles;
};

/// The scene's map at another height.
struct Floor {
    std::string name;
    double height = 0;
    Ring polygon;  ///< empty for the map's own
};

struct Study {
    std::vector<std::string> variants;  ///< their names; the scene's file builds each when it is needed
    std::size_t baseline = 0;
    double threshold_dbm = -70;
    std::vector<Floor> floors;  ///< none for the map as it is
    bool has_range = true;      ///< whether other walls and mountings are tried
};

struct Placement {
    Location where;
    int count = 1;
    /// What to place: one of the two, at any position.
    std::optional<Tile> tile;
    std::optional<Device> access_point;
    bool faces_from_its_wall = false;       ///< an access point whose antenna was given no direction
    std::vector<std::size_t> transmitters;  ///< that tiles may be steered from
    std::vector<std::string> wall_names;
    std::vector<std::vector<Vec2>> wall_lines;
    std::vector<double> heights;  ///< above the ground if the map's is, and else z
    double step = 0.5;            ///< between positions
    int targets = 12;             ///< steering points to try from each position, for each transmitter
    Ring region;                  ///< empty for the whole map
    double threshold_dbm = -70;
    double least_gain = 1e-3;  ///< the share of the region that each device must add

    bool names_walls() const { return !wall_names.empty() || !wall_lines.empty(); }
};

}  // namespace risray
