// A ray never meets a point. The track-length estimator takes the mean power near one as the length of ray in a small
// volume, over that volume.
#pragma once

#include "scene/paths/site.hpp"

namespace risray {

struct Probe {
    Vec3 centre;
    double radius;
    const Antenna* antenna;
    double stake = 1;  ///< how much its noise counts when rays are aimed
};

/// How far the walls around a point are: the distance that 30 % of all directions fall short of; m.
double room_around(const Site& site, const Vec3& point);

/// Of the probes, against those of the default tolerance.
double probe_scale(const Propagation& propagation);

/// Small against the room around the point, but wide enough to be found from a source at `distance`; m.
double probe_radius(const Site& site, const Vec3& point, double distance);

/// For the nearest transmitter.
double probe_radius(const Site& site, const Vec3& point, const std::vector<Device>& transmitters);

/// Around a position of the scene's own, not of the World.
Probe probe_at(const Site& site, const Vec3& position, const Antenna& antenna, const std::vector<Device>& transmitters);

std::vector<Probe> probes_at_receivers(const Site& site, const Scene& scene);

/// A probe's ball, less what some planes cut off. No wall enters it, so nothing leaks through one.
struct ProbeVolume {
    static constexpr std::size_t max_planes = 6;

    double radius;
    SmallVector<Plane, max_planes + 1> planes;  ///< relative to the centre, and facing it
    double volume = 0;
    double inner_volume = 0;  ///< within half of the radius

    ProbeVolume() = default;
    ProbeVolume(const World& world, const Probe& probe);
};

}  // namespace risray
