#pragma once

#include "scene/geometry/edge_strips.hpp"
#include "scene/geometry/foliage.hpp"
#include "scene/geometry/plate.hpp"
#include "scene/geometry/ray_caster.hpp"
#include "scene/trace_cache.hpp"

namespace risray {

/// A side of a tile that waves come to and leave from. The back has the mirror image of the tile's frame.
struct Face {
    Index tile;
    Plate plate;
    bool is_back = false;
};

/// Everything that finding paths needs to know about a scene.
class Site {
    struct Walls;
    std::shared_ptr<Lease> lease_;
    Fingerprint walls_digest_;
    std::shared_ptr<const Walls> walls_;

public:
    /// It has a lease on the scene's cache, for a question of some `kind`.
    explicit Site(const Scene& scene, std::size_t kind = 0);
    static constexpr std::size_t links = ~std::size_t{0};  ///< a kind; that of a map is its number of cells
    /// The same walls with other tiles and settings. It keeps nothing.
    Site(const Site& site, const std::vector<Tile>& tiles, const Propagation& other_propagation);

    Lease& lease() const { return *lease_; }
    /// The start of a key for something that depends on the walls and the settings.
    Fingerprint key_for(std::string_view thing) const;

    /// A tile as the World sees it.
    Plate plate_of(const Tile& tile) const;

    /// Where a ray from a round wedge comes out of its body again. No pane if it meets anything else first.
    RayHit way_out_of_the_body(const Wedge& wedge, const Vec3& from, const Vec3& direction) const;

    /// Smooth terrain diffracts only as a row, so there one edge makes one.
    int least_edges_in_a_row() const { return has_terrain ? 1 : 2; }

    /// The front first.
    SmallVector<Index, 2> faces_of(Index tile) const;

    /// Calls `visit(number)` for at least the plates whose boxes pass `enter(box)`.
    template <class Enter, class Visit>
    void for_each_plate(Enter enter, Visit visit) const {
        constexpr std::size_t few = 8;
        if (plates.size() > few) return plate_tree_.for_each(enter, visit);
        for (Index plate = 0; plate < plates.size(); ++plate) visit(plate);
    }

    const World& world;
    const RayCaster& rays;
    const std::vector<Wedge>& wedges;
    const std::vector<Index>& surfaces;  ///< as in Edges
    const BoxTree& wedge_tree;
    const EdgeStrips& edge_strips;
    const Foliage& foliage;
    bool has_terrain;
    double wavelength;  ///< for judging what is near an edge or a tile; m
    Propagation propagation;
    std::vector<Plate> plates;  ///< one for each tile
    std::vector<Face> faces;    ///< every front, then the backs of those that transmit

private:
    void mount(const std::vector<Tile>& tiles);

    BoxTree plate_tree_;
};

}  // namespace risray
