#pragma once

#include "plugin/vectors.hpp"

namespace risray {

/// What a profile is designed to do: turn one direction of travel into another.
/// It fixes the period, whatever wave arrives later.
class Steering {
public:
    /// Angles in the tile's yz plane, rad. A mirror has reflection == incidence.
    /// Throws std::invalid_argument for a mirror, and for angles that are not in front of the tile.
    static Steering between_angles(double incidence, double reflection);

    /// Points in the tile's frame. The profile's axis turns in the tile's plane as needed.
    static Steering between_points(const Vec3& from, const Vec3& to);

    /// Direction cosines (u, v) of the arriving and the leaving wave.
    Vec2 incident() const { return incident_; }
    Vec2 reflected() const { return reflected_; }
    double cos_incidence() const { return std::sqrt(1 - dot(incident_, incident_)); }
    double cos_reflection() const { return std::sqrt(1 - dot(reflected_, reflected_)); }

    /// Wavelength over period: how far apart neighbouring orders lie in direction cosine.
    double order_step() const { return length(reflected_ - incident_); }
    /// +1 or -1.
    int wanted_order() const;
    /// The unit vector along which the profile varies. It never points towards -y.
    Vec2 axis() const { return wanted_order() * (reflected_ - incident_) / order_step(); }

private:
    Steering(Vec2 incident, Vec2 reflected);

    Vec2 incident_;
    Vec2 reflected_;
};

}  // namespace risray
