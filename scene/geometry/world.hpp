// A scene's walls, ready for queries. Positions are relative to origin(), so that large coordinates lose nothing.
#pragma once

#include "scene/description/scene.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// A convex piece of one object.
struct Pane {
    std::span<const Vec3> corners;  ///< counter-clockwise about the plane's normal
    std::span<const Plane> sides;   ///< side i faces inwards, from corner i to the next
    Plane plane;
    Index object = 0;
    Index material = 0;  ///< in World::materials()
    Index facet = 0;
    bool transmits = false;
    bool is_terrain = false;
    bool is_healed = false;  ///< it is not quite where the scene has it

    /// How far a point lies inside its sides, seen along its normal; negative outside.
    double depth_of(const Vec3& point) const {
        double depth = infinity;
        for (const Plane& side : sides) depth = std::min(depth, side.height(point));
        return depth;
    }

    /// Whether the point lies on the pane, seen along its normal. Neighbouring panes leave no crack.
    bool covers(const Vec3& point, double margin = tolerance::hair) const {
        return std::ranges::all_of(sides, [&](const Plane& side) { return side.height(point) >= -margin; });
    }
};

/// Panes that touch and share a plane: one mirror, whatever their materials, and however often a face is doubled.
struct Facet {
    Plane plane;
    Index first_pane = 0;
    Index pane_count = 0;
    bool transmits = false;           ///< anywhere
    SmallVector<Index, 1> materials;  ///< a pane of each
    double area = 0;
};

class World {
public:
    /// What is too fine for the scene's wavelength is healed.
    explicit World(const Scene& scene);
    static Vec3 origin_for(const Scene& scene);
    World(const World&) = delete;
    World& operator=(const World&) = delete;

    const Vec3& origin() const { return origin_; }
    /// Where a receiver at one of the scene's own positions is traced to.
    Vec3 spot_at(const Vec3& position) const { return nudged(position - origin_); }
    /// Facet after facet. Within one, the pane that counts where two overlap comes first.
    const std::vector<Pane>& panes() const { return panes_; }
    const std::vector<Facet>& facets() const { return facets_; }
    std::span<const Pane> panes_of(Index facet) const {
        return std::span(panes_).subspan(facets_[facet].first_pane, facets_[facet].pane_count);
    }
    bool transmits() const { return transmits_; }  ///< anywhere
    /// Those of the objects, each once.
    const std::vector<Material>& materials() const { return materials_; }
    /// Over panes().
    const BoxTree& tree() const { return tree_; }

    /// The facet's pane at a point of its plane, or no_index.
    Index pane_at(Index facet, const Vec3& point) const;

private:
    using Polygons = std::vector<std::vector<Convex<Vec3>>>;  // by object

    void build(const Scene& scene, const Polygons& polygons);
    void add_panes(const Scene& scene, const Polygons& polygons);
    void group_into_facets();
    void list_materials();
    BoxTree tree_over_panes() const;

    Vec3 origin_;
    std::vector<Vec3> corners_;
    std::vector<Plane> sides_;
    std::vector<Material> materials_;
    std::vector<Pane> panes_;
    std::vector<Facet> facets_;
    BoxTree tree_;
    bool transmits_ = false;
};

}  // namespace risray
