#pragma once

#include "scene/fields/slab.hpp"
#include "scene/geometry/world.hpp"
#include "scene/paths/route.hpp"

namespace risray {

/// A field and the direction in which it travels.
struct Ray {
    Vec3 direction;
    CVec3 field;
};

/// What a scene's walls do to fields at one frequency. It never searches the geometry.
class Medium {
public:
    Medium(const Scene& scene, const World& world, double frequency);

    double wavenumber() const { return wavenumber_; }
    /// lambda / 4 pi, which turns the field of a unit source into a path's gain; m.
    double aperture_length() const { return 1 / (2 * wavenumber_); }

    const World& world() const { return world_; }
    const Slab& slab(Index pane) const { return slabs_[world_.panes()[pane].object]; }
    const Plane& plane(Index pane) const { return world_.facets()[world_.panes()[pane].facet].plane; }

    /// Applies one of the route's interactions.
    void interact(const Route& route, const Interaction& interaction, Ray& ray) const;

    /// The field after all of the route's walls, without spreading or the phase of its length.
    CVec3 carry(const Route& route, Ray ray) const {
        for (const Interaction& interaction : route.interactions) interact(route, interaction, ray);
        return ray.field;
    }

private:
    const World& world_;
    double wavenumber_;
    int max_transmissions_;
    std::vector<Slab> slabs_;  // by object
};

}  // namespace risray
