// The questions that a scene asks: its regions, its study and its placement.
#pragma once

#include <filesystem>

#include "scene/description/outline.hpp"
#include "scene/description/tile.hpp"

namespace risray {

struct Scene;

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

/// A variant of a study. It is built only when it is needed, so that many of them take no memory.
struct StudyEntry {
    std::string name;
    /// The scene with this entry's changes. Empty if only the tiles' profiles change. Throws InputError.
    std::function<Scene()> scene;
    /// That scene's tiles with this entry's profile, and a digest of the profile. Throws InputError.
    std::function<std::pair<std::vector<Tile>, std::string>(const Scene&)> tiles;
};

struct Study {
    std::vector<StudyEntry> entries;
    std::size_t baseline = 0;
    double threshold_dbm = -70;
};

struct PlacedTile {
    Vec3 position;
    Vec3 normal;
    Vec3 target;
};

struct Placement {
    Location where;
    int tiles = 1;
    Tile prototype;                       ///< with the size and the profile
    std::size_t transmitter = 0;          ///< that lights the tiles
    std::vector<std::string> wall_names;  ///< with no names and no lines, every upright wall is allowed
    std::vector<std::vector<Vec2>> wall_lines;
    std::vector<double> heights;
    double step = 0.5;  ///< along a wall
    int targets = 12;   ///< steering points to try from each position
    Ring region;        ///< empty for the whole map
    double threshold_dbm = -70;
    /// The scene's text with these tiles in place of its own, for a file in `folder`.
    std::function<std::string(const std::vector<PlacedTile>&, const std::filesystem::path& folder)> scene_text;
};

}  // namespace risray
