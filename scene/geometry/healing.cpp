#include "scene/geometry/healing.hpp"

#include <numeric>

#include "scene/geometry/contacts.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// Panes at up to 8 degrees may be one wall. So a round body keeps two dozen facets, however thin it is.
constexpr double parallel_cosine = 0.99;

/// Where a pane's rim runs along another pane.
struct Contact {
    enum class Kind : std::uint8_t {
        seam,   ///< the other one goes on from here
        joint,  ///< it lies across the rim
    };

    Kind kind;
    Index side, other;
    Span stretch;
    double gap;     ///< in the other pane's plane for a seam, and across it for a joint
    bool touches;   ///< or else it leaves a gap or a step
    bool is_loose;  ///< nothing touches the rim here
};

using Contacts = SmallVector<Contact, 6>;

bool are_parallel(const Plane& a, const Plane& b) { return std::abs(dot(a.normal, b.normal)) > parallel_cosine; }

class ContactFinder {
public:
    ContactFinder(const World& world, double detail) : world_(world), detail_(detail) {}

    Contacts of(const Pane& pane) const {
        Contacts found;
        for (Index side = 0; side < pane.sides.size() && !pane.is_terrain; ++side) {
            const Rim rim = Rim::of(pane, side);
            Contacts near;
            world_.tree().for_each_near(rim.box().padded(detail_), [&](Index other) {
                if (&world_.panes()[other] != &pane) add(pane, rim, {.side = side, .other = other}, near);
            });
            for (Contact contact : near) {
                const double middle = (contact.stretch.from + contact.stretch.to) / 2;
                contact.is_loose = std::ranges::none_of(near, [&](const Contact& other) {
                    return other.touches && other.stretch.from <= middle && middle <= other.stretch.to;
                });
                if (contact.touches || is_a_flaw(pane, rim.at(middle), rim.frame.x, contact)) found.push_back(contact);
            }
        }
        return found;
    }

private:
    void add(const Pane& pane, const Rim& rim, Contact contact, Contacts& near) const {
        const Pane& other = world_.panes()[contact.other];
        if (other.is_terrain) return;
        contact.stretch = stretch_along(rim, other, detail_);
        if (!(contact.stretch.to - contact.stretch.from > std::min(detail_, rim.length / 2))) return;
        double height = 0;
        double outside = 0;
        for (const Vec3& end : {rim.at(contact.stretch.from), rim.at(contact.stretch.to)}) {
            height = std::max(height, std::abs(other.plane.height(end)));
            outside = std::max(outside, -other.depth_of(end));
        }
        contact.touches = std::max(height, outside) <= tolerance::touching;
        const bool is_a_seam = are_parallel(pane.plane, other.plane);
        contact.kind = is_a_seam ? Contact::Kind::seam : Contact::Kind::joint;
        contact.gap = is_a_seam ? outside : height;
        const auto lies_beyond = [&](const Vec3& corner) {
            return dot(corner - rim.start, rim.frame.x) < -tolerance::touching;
        };
        if (!is_a_seam || std::ranges::any_of(other.corners, lies_beyond)) near.push_back(contact);
    }

    // For a contact that does not touch, at a point of the rim.
    bool is_a_flaw(const Pane& pane, const Vec3& point, const Vec3& inwards, const Contact& contact) const {
        if (contact.kind == Contact::Kind::joint) return contact.is_loose;
        return !is_layered(pane.plane, point + 2 * detail_ * inwards) &&
               !is_layered(pane.plane, point - 2 * detail_ * inwards);
    }

    bool is_layered(const Plane& plane, const Vec3& point) const {
        Span heights;
        world_.tree().for_each_near(Box{point, point}.padded(2 * detail_), [&](Index index) {
            const Pane& pane = world_.panes()[index];
            const double height = pane.plane.height(point) * (dot(pane.plane.normal, plane.normal) < 0 ? -1 : 1);
            if (are_parallel(plane, pane.plane) && std::abs(height) <= 2 * detail_ && pane.covers(point))
                heights = {std::min(heights.from, height), std::max(heights.to, height)};
        });
        return heights.to - heights.from > tolerance::touching;
    }

    const World& world_;
    double detail_;
};

/// Facets that are one flat wall.
struct Flat {
    Vec3 normals;  ///< summed by area, so that the tilts of a rounded mesh cancel
    Vec3 centres;  ///< the same
    double area = 0;
    bool is_uneven = false;

    Plane plane() const { return Plane::through(centres / area, unit(normals)); }
};

/// Region growing, from the largest facet on.
class Flats {
public:
    Flats(const World& world, std::span<const Contacts> contacts, double detail)
        : world_(world), detail_(detail), flat_of_(world.facets().size(), no_index) {
        std::vector<Index> seeds(flat_of_.size());
        std::iota(seeds.begin(), seeds.end(), 0);
        std::ranges::stable_sort(seeds, std::greater(), [&](Index facet) { return world.facets()[facet].area; });
        // Each goes on where the last has stopped, so that a round body gets even facets.
        for (Index seed : seeds) {
            while (seed != no_index && flat_of_[seed] == no_index) seed = grow(seed, contacts);
        }
    }

    const Flat& of(const Pane& pane) const { return flats_[flat_of_[pane.facet]]; }

private:
    Flat with(Flat flat, Index facet) const {
        for (const Pane& pane : world_.panes_of(facet)) {
            const Vec3 area = area_vector(pane.corners);
            flat.normals += dot(area, flat.normals) < 0 ? -area : area;
            flat.centres += length(area) * mean_corner(pane.corners);
            flat.area += length(area);
        }
        return flat;
    }

    bool lies_in(const Plane& plane, double margin, Index facet) const {
        const auto is_near = [&](const Vec3& corner) { return std::abs(plane.height(corner)) <= margin; };
        return are_parallel(plane, world_.facets()[facet].plane) &&
               std::ranges::all_of(world_.panes_of(facet),
                                   [&](const Pane& pane) { return std::ranges::all_of(pane.corners, is_near); });
    }

    // It returns a facet that it has refused, if that is about as large as the seed.
    Index grow(Index seed, std::span<const Contacts> contacts) {
        Index refused = no_index;
        Flat flat = with({}, seed);
        std::vector members{seed};
        flat_of_[seed] = flats_.size();
        for (std::size_t next = 0; next < members.size(); ++next) {
            const Facet& member = world_.facets()[members[next]];
            for (const Contacts& some : contacts.subspan(member.first_pane, member.pane_count)) {
                for (const Contact& contact : some) {
                    const Index facet = world_.panes()[contact.other].facet;
                    if (contact.kind != Contact::Kind::seam || flat_of_[facet] != no_index) continue;
                    const Flat wider = with(flat, facet);
                    if (!lies_in(wider.plane(), detail_ / 2, facet)) {
                        if (2 * world_.facets()[facet].area > world_.facets()[seed].area) refused = facet;
                        continue;
                    }
                    flat = wider;
                    flat_of_[facet] = flats_.size();
                    members.push_back(facet);
                }
            }
        }
        flat.is_uneven =
            !std::ranges::all_of(members, std::bind_front(&Flats::lies_in, this, flat.plane(), tolerance::contact));
        flats_.push_back(flat);
        return refused;
    }

    const World& world_;
    double detail_;
    std::vector<Index> flat_of_;  // by facet
    std::vector<Flat> flats_;
};

/// A corner is to move by so much along a normal.
struct Pull {
    std::array<double, 3> corner;
    double rank;  ///< of two that disagree, the higher one holds
    Vec3 normal;
    double distance;
};

class Pulls {
public:
    Pulls(const World& world, const Flats& flats, double detail) : world_(world), flats_(flats), detail_(detail) {}

    void add(const Pane& pane, const Contacts& contacts) {
        if (pane.is_terrain) return;
        for (const Vec3& corner : pane.corners) keep_on(pane, corner);
        for (const Contact& contact : contacts) {
            const Pane& other = world_.panes()[contact.other];
            for (const Index end : {contact.side, contact.side + 1}) {
                const Vec3& corner = pane.corners[end % pane.corners.size()];
                contact.touches ? keep_on(other, corner) : pull_to(plane_of(other), corner, 0);
                if (contact.kind == Contact::Kind::seam && contact.is_loose)
                    pull(corner, 0, -pane.sides[contact.side].normal, contact.gap);
            }
        }
    }

    // Each pull moves its corner only in the directions that those above it have left free.
    CornerMoves moves() {
        constexpr double independent = 1e-3;
        std::ranges::stable_sort(pulls_, {}, [](const Pull& pull) { return std::pair(pull.corner, -pull.rank); });
        CornerMoves moved;
        for (auto at = pulls_.begin(); at != pulls_.end();) {
            const std::array corner = at->corner;
            SmallVector<Vec3, 3> fixed;
            Vec3 move;
            for (; at != pulls_.end() && at->corner == corner; ++at) {
                Vec3 free = at->normal;
                for (const Vec3& direction : fixed) free = across(free, direction);
                const Vec3 further = move + (at->distance - dot(at->normal, move)) / dot(free, free) * free;
                if (!(length(free) > independent && length(further) < 3 * detail_)) continue;
                move = further;
                fixed.push_back(unit(free));
            }
            if (length(move) > tolerance::hair)
                moved.emplace_hint(moved.end(), corner, Vec3{corner[0], corner[1], corner[2]} + move);
        }
        return moved;
    }

private:
    Plane plane_of(const Pane& pane) const { return flats_.of(pane).plane(); }

    void keep_on(const Pane& pane, const Vec3& corner) {
        const Flat& flat = flats_.of(pane);
        flat.is_uneven ? pull_to(flat.plane(), corner, flat.area) : pull(corner, flat.area, pane.plane.normal, 0);
    }

    void pull_to(const Plane& plane, const Vec3& corner, double rank) {
        pull(corner, rank, plane.normal, -plane.height(corner));
    }

    void pull(const Vec3& corner, double rank, const Vec3& normal, double distance) {
        if (std::abs(distance) <= 1.5 * detail_) pulls_.push_back({corner_key(corner), rank, normal, distance});
    }

    const World& world_;
    const Flats& flats_;
    double detail_;
    std::vector<Pull> pulls_;
};

}  // namespace

CornerMoves healing_moves(const World& world, double detail) {
    if (detail <= tolerance::touching) return {};
    const std::vector<Pane>& panes = world.panes();
    const ContactFinder finder(world, detail);
    std::vector<Contacts> contacts(panes.size());
    parallel_for(panes.size(), [&](std::size_t i) { contacts[i] = finder.of(panes[i]); });
    const Flats flats(world, contacts, detail);
    Pulls pulls(world, flats, detail);
    for (std::size_t i = 0; i < panes.size(); ++i) pulls.add(panes[i], contacts[i]);
    return pulls.moves();
}

}  // namespace risray
