#pragma once

#include "scene/fields/medium.hpp"
#include "scene/paths/tile_leg.hpp"

namespace risray {

/// The wave that an antenna's port sends onto a tile along one part of a leg. Walls are reciprocal, so the same
/// wave describes the port as a receiver.
Wave leg_wave(const Medium& medium, const Plate& tile, const TileLeg& whole, const LegPart& part,
              const Antenna& antenna, int port);

/// A sender that is no point: a piece of a tile.
struct WideSource {
    /// A tile cannot follow a wave that varies more, and takes it as if it did not.
    static constexpr double max_variation = 16;

    /// Its field at a distance in a direction, without exp(-jkR) / R.
    std::function<CVec3(const Vec3& direction, double distance)> pattern;
    double half_size;  ///< m
};

Wave leg_wave(const Medium& medium, const Plate& tile, const TileLeg& whole, const LegPart& part,
              const WideSource& source);

/// The field of some waves together at a point of their tile.
CVec3 field_on_the_tile(std::span<const Wave> waves, Vec2 point, double wavenumber);

/// The share of a tile leg's field that is locked to the leg with the same reflections and no edge.
double lock_to_reflections(const Medium& medium, const TileLeg& whole);

}  // namespace risray
