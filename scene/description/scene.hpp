// The plain description of a scene. Lengths are in metres, frequencies in hertz and angles in radians.
#pragma once

#include <array>

#include "plugin/surface.hpp"
#include "scene/description/antenna.hpp"
#include "scene/description/diagnostics.hpp"
#include "scene/description/material.hpp"

namespace risray {

using Triangle = std::array<Vec3, 3>;

/// Two-sided sheets of one material. Where objects overlap in a plane, the later one counts.
struct Object {
    std::string name;
    Material material;
    std::vector<Triangle> triangles;
};

struct Device {
    std::string name;
    Location where;
    Vec3 position;
    Antenna antenna;
    double power_dbm = 30;  ///< transmitters only
};

struct Tile {
    std::string name;
    Location where;
    Vec3 position;  ///< of its centre
    Frame frame;    ///< z is the normal and x is up
    std::string profile_type;
    std::shared_ptr<const Surface> surface;

    Vec2 size() const { return surface->summary().size; }
};

/// Totals for each path. The tile is not counted.
struct Propagation {
    int reflections = 3;
    int transmissions = 2;
};

enum class Combine { incoherent, coherent };

struct MapGrid {
    Vec2 corner;  ///< lowest x and y
    double cell = 1;
    int columns = 0;
    int rows = 0;
    double height = 1.5;
    Combine combine = Combine::incoherent;
    Antenna antenna;

    std::size_t cell_count() const { return static_cast<std::size_t>(columns) * rows; }
    Vec2 far_corner() const { return corner + cell * Vec2{1.0 * columns, 1.0 * rows}; }
    /// Cells run along x, then along y.
    Vec2 centre(std::size_t index) const {
        const std::size_t row = index / columns;
        return corner + cell * Vec2{static_cast<double>(index % columns) + 0.5, static_cast<double>(row) + 0.5};
    }
};

struct Variant {
    std::string name;
    std::vector<Tile> tiles;
};

struct Study {
    std::vector<Variant> variants;
    double threshold_dbm = -70;
};

struct Scene {
    Location where;
    double frequency = 0;
    std::vector<Object> objects;
    std::vector<Device> transmitters;
    std::vector<Device> receivers;
    std::vector<Tile> tiles;
    Propagation propagation;
    std::optional<MapGrid> map;
    std::optional<Study> study;
    Messages warnings;  ///< from reading it

    double wavelength() const { return speed_of_light / frequency; }
};

}  // namespace risray
