// Unfolded by its mirrors, a leg is a pyramid from the antenna's image to the tile. Each stretch of it between two
// mirrors is searched in real space, and what lies there is projected onto the tile.
#include "scene/paths/tile_leg.hpp"

#include <utility>

namespace risray {
namespace {

struct Hit {
    int stretch;
    Index pane;
    bool reflects;
};

struct Piece {
    Convex<Vec2> corners;
    SmallVector<Hit, 6> hits;
    int transmissions = 0;
};

/// One straight stretch, with the tile and the antenna mirrored into it.
struct Stretch {
    Plate tile;
    Vec3 apex;
    Index near_facet = no_index;
    Index far_facet = no_index;
    std::array<Plane, 6> bounds{};  // four sides, then near and far
};

class LegSolver {
public:
    LegSolver(const Site& site, Index tile, const Sequence& sequence, const Vec3& antenna)
        : site_(site), world_(site.world), tile_(tile), size_(site.plates[tile].size), stretches_(sequence.size() + 1) {
        stretches_.back().apex = antenna;
        for (std::size_t i = sequence.size(); i-- > 0;) {
            stretches_[i].far_facet = stretches_[i + 1].near_facet = sequence[i];
            stretches_[i].apex = plane_of(sequence[i]).mirror(stretches_[i + 1].apex);
        }
        stretches_[0].tile = site.plates[tile];
        for (std::size_t i = 0; i < sequence.size(); ++i)
            stretches_[i + 1].tile = stretches_[i].tile.mirrored(plane_of(sequence[i]));
        image_ = stretches_[0].tile.to_local(stretches_[0].apex);
    }

    Leg solve(const Sequence& sequence) {
        Leg leg{image_, sequence};
        if (image_.z < tolerance::contact) return leg;
        const std::array<Vec2, 4> outline = stretches_[0].tile.outline();
        pieces_.push_back({{outline.begin(), outline.end()}});
        for (Stretch& stretch : stretches_) set_bounds(stretch);
        for (int i = 0; i < leg.reflections() && !pieces_.empty(); ++i) keep_what_reflects(i);
        for (int i = 0; i <= leg.reflections() && !pieces_.empty(); ++i) cast_shadows(i);
        leg.parts = group_into_parts();
        return leg;
    }

private:
    const Plane& plane_of(Index facet) const { return world_.facets()[facet].plane; }
    Index facet_of(Index pane) const { return world_.panes()[pane].facet; }

    void set_bounds(Stretch& stretch) const {
        const std::array<Vec2, 4> outline = stretch.tile.outline();
        for (std::size_t i = 0; i < 4; ++i) {
            const Vec3 from = stretch.tile.at(outline[i]);
            const Vec3 normal = cross(from - stretch.apex, stretch.tile.at(outline[(i + 1) % 4]) - from);
            stretch.bounds[i] = Plane::through(stretch.apex, unit(normal)).facing(stretch.tile.centre);
        }
        stretch.bounds[4] = stretch.near_facet == no_index
                                ? stretch.tile.plane().raised(std::min(Plate::mounting_gap, image_.z / 2))
                                : plane_of(stretch.near_facet).facing(stretch.apex);
        stretch.bounds[5] = stretch.far_facet == no_index
                                ? Plane::through(stretch.apex, -stretch.tile.frame.z).raised(tolerance::hair)
                                : plane_of(stretch.far_facet).facing(stretch.apex).flipped();
    }

    // The counter-clockwise shadow on the tile of what lies within `bounds`; empty if there is none.
    Convex<Vec2> shadow_of(std::span<const Vec3> corners, const Stretch& stretch, std::span<const Plane> bounds) const {
        Convex<Vec3> polygon(corners.begin(), corners.end());
        for (const Plane& bound : bounds) {
            if (!clip(polygon, bound, tolerance::rounding)) return {};
        }
        Convex<Vec2> shadow;
        for (const Vec3& corner : polygon) {
            const Vec3 ray = stretch.tile.to_local(corner) - image_;
            if (ray.z > -tolerance::rounding) return {};
            shadow.push_back(image_.xy() - image_.z / ray.z * ray.xy());
        }
        const double area = signed_area(view(shadow));
        if (area < 0) std::ranges::reverse(shadow);
        return is_negligible(area) ? Convex<Vec2>{} : shadow;
    }

    bool is_negligible(double area) const { return std::abs(area) < tolerance::area_share * size_.x * size_.y; }

    // Adds the parts of `piece` outside `shadow` to `lit`, and leaves it with the rest. False if there is no rest.
    bool cut(Piece& piece, const Convex<Vec2>& shadow, std::vector<Piece>& lit) const {
        const std::size_t lit_before = lit.size();
        Convex<Vec2> shaded = piece.corners;
        Convex<Vec2> inside;
        Convex<Vec2> outside;
        bool overlaps = true;
        for (std::size_t i = 0; i < shadow.size() && overlaps; ++i) {
            const Vec2 side = shadow[(i + 1) % shadow.size()] - shadow[i];
            if (length(side) < tolerance::hair) continue;
            const Sides sides = split(
                view(shaded), [&](Vec2 p) { return cross(side, p - shadow[i]); }, tolerance::hair * length(side),
                inside, &outside);
            overlaps = sides.above;
            if (!sides.above || !sides.below) continue;
            if (!is_negligible(signed_area(view(outside)))) lit.push_back({outside, piece.hits, piece.transmissions});
            shaded = inside;
        }
        if (overlaps && !is_negligible(signed_area(view(shaded)))) {
            piece.corners = shaded;
            return true;
        }
        lit.resize(lit_before);
        lit.push_back(piece);
        return false;
    }

    // In the order of panes(), so that of two that overlap the one that counts comes first.
    SmallVector<Index, 16> panes_in(const Stretch& stretch, Index only_facet) const {
        SmallVector<Index, 16> found;
        world_.tree().for_each(
            {}, [&](const Box& box) { return may_overlap(box, stretch.bounds); },
            [&](Index i) {
                if (facet_of(i) == only_facet) found.push_back(i);
            });
        std::ranges::sort(found);
        return found;
    }

    void keep_what_reflects(int index) {
        constexpr Index few = 24;
        const Stretch& stretch = stretches_[index];
        const Facet& facet = world_.facets()[stretch.far_facet];
        std::vector<Piece> reflected;
        const auto reflect_from = [&](Index pane) {
            const Convex<Vec2> window =
                shadow_of(world_.panes()[pane].corners, stretch, std::span(stretch.bounds).first(5));
            if (window.empty()) return;
            for (Piece& piece : std::exchange(pieces_, {})) {
                if (!cut(piece, window, pieces_)) continue;
                piece.hits.push_back({index, pane, true});
                reflected.push_back(std::move(piece));
            }
        };
        if (facet.pane_count <= few) {
            for (Index i = 0; i < facet.pane_count; ++i) reflect_from(facet.first_pane + i);
        } else {
            for (const Index pane : panes_in(stretch, stretch.far_facet)) reflect_from(pane);
        }
        pieces_ = std::move(reflected);
    }

    // `pane` is no_index for a plate.
    void shade(const Convex<Vec2>& shadow, int stretch, Index pane) {
        if (shadow.empty()) return;
        const bool transmits = pane != no_index && world_.panes()[pane].transmits;
        for (Piece& piece : std::exchange(pieces_, {})) {
            const auto same_wall = [&](const Hit& hit) {
                return hit.stretch == stretch && pane != no_index && facet_of(hit.pane) == facet_of(pane);
            };
            if (std::ranges::any_of(piece.hits, same_wall)) {
                pieces_.push_back(std::move(piece));
            } else if (cut(piece, shadow, pieces_) && transmits && piece.transmissions < site_.limits.transmissions) {
                piece.hits.push_back({stretch, pane, false});
                ++piece.transmissions;
                pieces_.push_back(std::move(piece));
            }
        }
    }

    void cast_shadows(int index) {
        const Stretch& stretch = stretches_[index];
        const auto shade_by = [&](Index pane) {
            shade(shadow_of(world_.panes()[pane].corners, stretch, stretch.bounds), index, pane);
        };
        SmallVector<Index, 16> layered;  // of facets with several panes, which must go in order
        world_.tree().for_each(
            stretch.tile.centre, [&](const Box& box) { return !pieces_.empty() && may_overlap(box, stretch.bounds); },
            [&](Index pane) {
                const Index facet = facet_of(pane);
                if (facet == stretch.near_facet || facet == stretch.far_facet) return;
                const Facet& group = world_.facets()[facet];
                if (group.pane_count > 1 && group.transmits && site_.limits.transmissions > 0) {
                    layered.push_back(pane);
                } else {
                    shade_by(pane);
                }
            });
        std::ranges::sort(layered);
        for (const Index pane : layered) shade_by(pane);

        std::array<Plane, 6> with_mountings = stretch.bounds;
        if (stretch.far_facet != no_index) with_mountings[5].offset -= Plate::mounting_gap;
        for (Index other = 0; other < site_.plates.size(); ++other) {
            if (index == 0 && other == tile_) continue;
            const Plate& plate = site_.plates[other];
            Convex<Vec3> corners;
            for (const Vec2 corner : plate.outline()) corners.push_back(plate.at(corner));
            shade(shadow_of(view(corners), stretch, with_mountings), index, no_index);
        }
    }

    Route route_to(Vec2 point, const Piece& piece) const {
        Route route;
        route.length = length(Vec3{point.x, point.y, 0} - image_);
        route.arrival = (stretches_.front().tile.at(point) - stretches_.front().apex) / route.length;
        route.departure = (stretches_.back().tile.at(point) - stretches_.back().apex) / route.length;
        SmallVector<std::pair<double, Interaction>, 6> along;
        for (const Hit& hit : piece.hits) {
            const Stretch& stretch = stretches_[hit.stretch];
            const Vec3 end = stretch.tile.at(point);
            const Plane& plane = plane_of(facet_of(hit.pane));
            const double share = plane.height(stretch.apex) / (plane.height(stretch.apex) - plane.height(end));
            along.emplace_back(share - hit.stretch, Interaction{hit.reflects ? Interaction::Kind::reflection
                                                                             : Interaction::Kind::transmission,
                                                                hit.pane, stretch.apex + share * (end - stretch.apex)});
        }
        std::ranges::sort(along, {}, [](const auto& entry) { return entry.first; });
        for (const auto& entry : along) route.interactions.push_back(entry.second);
        return route;
    }

    bool same_walls(const Piece& a, const Piece& b) const {
        return std::ranges::equal(a.hits, b.hits, [&](const Hit& x, const Hit& y) {
            return x.stretch == y.stretch && facet_of(x.pane) == facet_of(y.pane) &&
                   world_.panes()[x.pane].object == world_.panes()[y.pane].object;
        });
    }

    std::vector<LegPart> group_into_parts() {
        const auto area_of = [](const Piece& piece) { return signed_area(view(piece.corners)); };
        std::ranges::stable_sort(pieces_, std::greater(), area_of);
        std::vector<LegPart> parts;
        for (auto first = pieces_.begin(); first != pieces_.end();) {
            const auto last =
                std::stable_partition(first + 1, pieces_.end(), [&](const Piece& p) { return same_walls(p, *first); });
            double area = 0;
            for (auto piece = first; piece != last; ++piece) area += area_of(*piece);
            const bool whole = area > (1 - 10 * tolerance::area_share) * size_.x * size_.y;
            LegPart part{
                {}, route_to(whole ? Vec2{} : mean_corner(view(first->corners)), *first), first->transmissions};
            for (auto piece = first; piece != last && !whole; ++piece) {
                part.visible.emplace_back(piece->corners.begin(), piece->corners.end());
            }
            parts.push_back(std::move(part));
            first = last;
        }
        return parts;
    }

    const Site& site_;
    const World& world_;
    Index tile_;
    Vec2 size_;
    SmallVector<Stretch, 4> stretches_;  // from the tile to the antenna
    Vec3 image_;
    std::vector<Piece> pieces_;
};

}  // namespace

Leg solve_leg(const Site& site, Index tile, const Sequence& sequence, const Vec3& antenna) {
    return LegSolver(site, tile, sequence, antenna).solve(sequence);
}

}  // namespace risray
