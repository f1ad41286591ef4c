#pragma once

#include "scene/fields/absorption.hpp"
#include "scene/fields/utd.hpp"
#include "scene/paths/beam_splitter.hpp"
#include "scene/paths/site.hpp"

namespace risray {

/// A linear map from the field that sets out along a leg to the one that arrives, without spreading or the phase of
/// the leg's length.
struct Jones {
    std::array<Vec3, 2> basis;  ///< across the departure
    std::array<CVec3, 2> images;

    CVec3 operator()(const CVec3& field) const {
        return dot(field, basis[0]) * images[0] + dot(field, basis[1]) * images[1];
    }
};

/// A part of a leg's field. Near the boundary of a ray, an edge gives it a part that is locked to that ray.
struct LegTerm {
    Jones jones;
    double lock = 1;
    StepsKey ray;  ///< the surfaces that reflect the ray that it is locked to
};

/// What a scene's walls do to fields at one frequency. It never searches the geometry.
class Medium {
public:
    Medium(const Site& site, double frequency);

    /// With tabulated slabs.
    Medium tabulated() const;

    double wavenumber() const { return wavenumber_; }
    /// lambda / 4 pi, which turns the field of a unit source into a path's gain; m.
    double aperture_length() const { return 1 / (2 * wavenumber_); }

    const Site& site() const { return site_; }
    /// In the order of World::materials().
    const std::vector<Slab>& slabs() const { return slabs_; }
    const Slab& slab(Index pane) const { return slabs_[site_.world.panes()[pane].material]; }
    WallLoss wall_loss() const;

    const Absorption& absorption() const { return absorption_; }
    bool absorbs() const { return absorption_.air + absorption_.clutter > 0 || !site_.foliage.empty(); }
    Exposure exposure(const Leg& leg) const;
    /// What the field loses apart from the leg's interactions: to absorption, and to its row of edges if it has one.
    Complex between_walls(const Leg& leg) const;

    Diffraction diffraction(const Bend& bend) const;
    /// At interaction `index` of the leg.
    Diffraction diffraction(const Leg& leg, std::size_t index) const;

    /// Their sum is the leg's field.
    SmallVector<LegTerm, 2> terms(const Leg& leg) const;

    /// The field after interaction `index` of the leg, from the one before it.
    CVec3 interact(const Leg& leg, std::size_t index, const CVec3& field) const;

    /// The field at the end of a ray that meets the same walls as `leg`, which has no edge, but sets out another way.
    CVec3 carry_beside(const Leg& leg, Vec3 direction, CVec3 field) const;

private:
    const Plane& plane(const Interaction& wall) const { return site_.world.facets()[wall.step.place].plane; }
    Coefficients coefficients(const Interaction& wall, const Vec3& arriving) const;

    const Site& site_;
    double wavenumber_;
    std::vector<Slab> slabs_;
    Absorption absorption_;
};

}  // namespace risray
