// A ray never meets a point. The mean power near one is the length of track in a small ball, over the ball's volume.
#pragma once

#include "scene/paths/site.hpp"
#include "scene/remainder/flight.hpp"
#include "scene/remainder/skyline.hpp"

namespace risray {

struct Probe {
    Vec3 centre;
    double radius;
    const Antenna* antenna;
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

/// Only the part of a ball that its centre sees counts, so nothing leaks through a wall.
class Probes {
public:
    struct Passage {
        Index probe;
        double density;        ///< track length over volume, times what absorption leaves; 1 / m^2
        double inner_density;  ///< the same in the ball of half the radius, which shows how much the larger one blurs
        double distance;       ///< along the track; m
    };

    Probes(const Site& site, std::vector<Probe> probes);

    const Site& site() const { return site_; }
    std::size_t size() const { return probes_.size(); }
    const Probe& operator[](Index probe) const { return probes_[probe]; }

    /// Replaces `passages`. What a probe gets does not depend on the others.
    void find_passages(const Track& track, std::vector<Passage>& passages) const;

private:
    static constexpr std::size_t max_listed_panes = 6;

    struct Ball {
        Vec3 centre;
        double radius;
        Index probe;
        Index pane_count = 0;  // that cut it; beyond the list, the ray caster is asked
        std::array<Index, max_listed_panes> panes{};
        double volume = 0, inner_volume = 0;
    };

    Ball ball_around(Index probe) const;
    void sort_into_grid();
    double share_seen(const Ball& ball, const Vec3& point) const;
    void pass(const Ball& ball, const Track& track, std::vector<Passage>& passages) const;

    const Site& site_;
    std::vector<Probe> probes_;
    std::vector<Ball> balls_;  // by the grid's rows, then by its columns
    std::vector<std::pair<Vector3<float>, float>>
        hulls_;  // of the balls: the centre from the grid's corner, and a generous squared radius
    Box bounds_;
    double largest_radius_ = 0;
    double spacing_ = 1;
    int columns_ = 1;
    int rows_ = 1;
    std::vector<Index> starts_;       // of each square's balls
    std::optional<Skyline> skyline_;  // from the grid's corner; only if the balls lie at different heights
};

}  // namespace risray
