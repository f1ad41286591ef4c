// The plain description of a scene. Lengths are in metres, frequencies in hertz and angles in radians.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <span>

#include "scene/description/height_grid.hpp"
#include "scene/description/material.hpp"
#include "scene/description/planning.hpp"
#include "scene/description/propagation.hpp"

namespace risray {

class TraceCache;

using Triangle = std::array<Vec3, 3>;

/// Two-sided sheets of one material. Where objects overlap in a plane, the later one counts.
struct Object {
    /// Terrain is smooth: the edges between its triangles diffract only as a row.
    enum class Kind : std::uint8_t { surface, building, terrain };

    std::string name;
    Material material;
    std::vector<Triangle> triangles;
    /// For a building: whatever lies under it and above this height is indoors.
    std::optional<double> indoors_above;
    bool indoors_needs_walls = false;  ///< so that its shelves, canopies and bridges do not count
    Kind kind = Kind::surface;
};

inline bool includes_terrain(std::span<const Object> objects) {
    return std::ranges::count(objects, Object::Kind::terrain, &Object::kind) > 0;
}

/// Vegetation: the space that some triangles sweep as they rise by `depth`.
struct Canopy {
    std::vector<Triangle> base;
    double depth = 0;
};

enum class Combine { incoherent, coherent };

struct MapGrid {
    Vec2 corner;  ///< lowest x and y
    double cell = 1;
    int columns = 0;
    int rows = 0;
    double height = 1.5;  ///< above `ground` if there is one, and else a z
    Combine combine = Combine::incoherent;
    Antenna antenna;
    int samples = 1;                     ///< along each side of a cell
    Ring polygon;                        ///< if not empty, only the cells with their centre in it are traced
    Vec2 extent;                         ///< as it was asked for; the last row and column may reach past it
    std::optional<bool> counts_indoors;  ///< which cells the statistics are about, if the scene says
    std::shared_ptr<const HeightGrid> ground;

    Vec3 over(Vec2 point) const { return {point.x, point.y, height + (ground ? ground->at(point) : 0)}; }

    std::size_t samples_per_cell() const { return static_cast<std::size_t>(samples) * samples; }
    Vec3 sample(std::size_t index, std::size_t number) const {
        const auto offset = [&](std::size_t step) {
            return cell * ((static_cast<double>(step) + 0.5) / samples - 0.5);
        };
        return over(centre(index) + Vec2{offset(number % samples), offset(number / samples)});
    }

    Vec3 middle(std::size_t index) const { return over(centre(index)); }

    std::size_t cell_count() const { return static_cast<std::size_t>(columns) * rows; }
    Vec2 far_corner() const { return corner + cell * Vec2{1.0 * columns, 1.0 * rows}; }
    /// Cells run along x, then along y.
    Vec2 centre(std::size_t index) const {
        const std::size_t row = index / columns;
        return corner + cell * Vec2{static_cast<double>(index % columns) + 0.5, static_cast<double>(row) + 0.5};
    }
};

struct Scene {
    Location where;
    double frequency = 0;
    std::optional<double> bandwidth;
    double noise_figure_db = 7;
    std::vector<Object> objects;
    std::vector<Device> transmitters;
    std::vector<Device> receivers;
    std::vector<Tile> tiles;
    std::vector<Repeater> repeaters;
    Propagation propagation;
    std::optional<MapGrid> map;
    std::vector<Region> regions;
    std::optional<Study> study;
    std::optional<Placement> placement;
    std::vector<Canopy> vegetation;
    std::map<std::string, Adjustment> adjustments;  ///< by lower-case name; the objects have them already
    /// What x and y mean on the earth, as PROJ or WKT text; empty if the scene does not say.
    std::string coordinate_system;
    std::optional<double> guessed_height;  ///< of the first footprints that lack one
    /// Digests of every byte that was read: for all that a map depends on but the tiles, and for those.
    std::string setting_digest, tiles_digest;
    Messages warnings;                  ///< from reading it
    std::shared_ptr<TraceCache> cache;  ///< may be null

    /// For receivers that the scene does not list.
    Antenna roaming_antenna() const {
        return map ? map->antenna : receivers.empty() ? Antenna{} : receivers[0].antenna;
    }
    double wavelength() const { return speed_of_light / frequency; }
};

}  // namespace risray
