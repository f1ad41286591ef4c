#pragma once

#include <optional>

#include "plugin/vectors.hpp"

namespace risray {

/// The path length (m) that a surface adds to a wave around one point, to second order.
/// Its slope is what the surface adds to the wave's direction cosines.
struct AddedPath {
    double value = 0;
    Vec2 slope;
    double xx = 0, yy = 0, xy = 0;  ///< second derivatives

    AddedPath operator+(const AddedPath& p) const {
        return {value + p.value, slope + p.slope, xx + p.xx, yy + p.yy, xy + p.xy};
    }
    AddedPath operator*(double s) const { return {s * value, s * slope, s * xx, s * yy, s * xy}; }

    /// The distance from `source` to the tile.
    static AddedPath from_point(const Vec3& source, Vec2 point);
};

/// Where the points of a steering may lie. Only a stack without a ground has two faces.
enum class Faces { front, both };

/// What a profile is designed to do: turn one direction of travel into another, or focus one point onto another.
/// It fixes the period, whatever wave arrives later.
class Steering {
public:
    static constexpr double slightest_step = 2e-3;

    /// Angles in the tile's yz plane, rad. A mirror has reflection == incidence.
    /// Throws std::invalid_argument for a mirror, and for angles that are not in front of the tile.
    static Steering between_angles(double incidence, double reflection);

    /// From the front, through the tile.
    static Steering refracting(double incidence, double refraction);

    /// Points in the tile's frame. The profile's axis turns in the tile's plane as needed.
    static Steering between_points(const Vec3& from, const Vec3& to);

    /// The same, but never a mirror: where it would be one, the beam is turned `min_step` aside.
    static Steering towards(const Vec3& from, const Vec3& to, double min_step = slightest_step,
                            Faces faces = Faces::front);

    /// A lens: every point of the tile steers between the two points.
    static Steering focusing(const Vec3& from, const Vec3& to, Faces faces = Faces::front);

    /// The same with `path` (m) added to the wanted beam, which puts the tiles of a panel in phase.
    Steering delayed(double path) const;
    double delay() const { return delay_; }

    /// Direction cosines (u, v) of the arriving and the leaving wave, at the tile's centre.
    Vec2 incident() const { return incident_; }
    Vec2 reflected() const { return reflected_; }
    double cos_incidence() const { return std::sqrt(1 - dot(incident_, incident_)); }
    double cos_reflection() const { return std::sqrt(1 - dot(reflected_, reflected_)); }

    bool comes_from_behind() const { return from_behind_; }
    /// Whether the wave leaves on the other side. `reflected` then has the transmitted wave's cosines.
    bool crosses() const { return crosses_; }

    /// Wavelength over period: how far apart neighbouring orders lie in direction cosine.
    double order_step() const { return length(reflected_ - incident_); }
    /// +1 or -1.
    int wanted_order() const;
    /// The unit vector along which the profile varies. It never points towards -y.
    Vec2 axis() const { return wanted_order() * (reflected_ - incident_) / order_step(); }

    struct Foci {
        Vec3 from, to;
    };
    const std::optional<Foci>& foci() const { return foci_; }

    /// What the wanted beam gets at a point of the tile.
    AddedPath added_path(Vec2 point) const;

private:
    Steering(Vec2 incident, Vec2 reflected);

    Vec2 incident_;
    Vec2 reflected_;
    double delay_ = 0;
    std::optional<Foci> foci_;
    bool from_behind_ = false;
    bool crosses_ = false;
};

}  // namespace risray
