// Unfolded by its mirrors, a leg is a pyramid from the antenna's image to the tile. Each stretch of it between two
// mirrors is searched in real space, and what lies there is projected onto the tile.
#include "scene/paths/pyramid.hpp"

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

class Pyramid {
public:
    Pyramid(const World& world, const Plate& plate, const Turns& turns, int max_transmissions, const Vec3& antenna)
        : world_(world), max_transmissions_(max_transmissions), size_(plate.size), stretches_(turns.size() + 1) {
        stretches_.back().apex = antenna;
        for (std::size_t i = turns.size(); i-- > 0;) {
            stretches_[i].far_facet = stretches_[i + 1].near_facet = turns[i].place;
            stretches_[i].apex = plane_of(turns[i].place).mirror(stretches_[i + 1].apex);
        }
        stretches_[0].tile = plate;
        for (std::size_t i = 0; i < turns.size(); ++i)
            stretches_[i + 1].tile = stretches_[i].tile.mirrored(plane_of(turns[i].place));
        image_ = plate.to_local(stretches_[0].apex);
    }

    TileLeg solve(const Turns& turns) {
        TileLeg leg{turns, image_, length(image_)};
        if (image_.z < tolerance::contact) return leg;
        const std::array<Vec2, 4> outline = stretches_[0].tile.outline();
        pieces_.push_back({{outline.begin(), outline.end()}});
        for (Stretch& stretch : stretches_) set_bounds(stretch);
        for (int i = 0; i < std::ssize(turns) && !pieces_.empty(); ++i) keep_what_reflects(i);
        for (int i = 0; i <= std::ssize(turns) && !pieces_.empty(); ++i) cast_shadows(i);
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
        world_.tree().for_each([&](const Box& box) { return may_overlap(box, stretch.bounds); },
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

    void shade(const Convex<Vec2>& shadow, int stretch, Index pane) {
        if (shadow.empty()) return;
        const bool transmits = world_.panes()[pane].transmits;
        for (Piece& piece : std::exchange(pieces_, {})) {
            const auto same_wall = [&](const Hit& hit) {
                return hit.stretch == stretch && facet_of(hit.pane) == facet_of(pane);
            };
            if (std::ranges::any_of(piece.hits, same_wall)) {
                pieces_.push_back(std::move(piece));
            } else if (cut(piece, shadow, pieces_) && transmits && piece.transmissions < max_transmissions_) {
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
                if (group.pane_count > 1 && group.transmits && max_transmissions_ > 0) {
                    layered.push_back(pane);
                } else {
                    shade_by(pane);
                }
            });
        std::ranges::sort(layered);
        for (const Index pane : layered) shade_by(pane);
    }

    Leg leg_to(Vec2 point, const Piece& piece) const {
        Leg leg{stretches_.back().apex, {}, {}, length(Vec3{point.x, point.y, 0} - image_)};
        const auto direction_in = [&](int stretch) {
            return (stretches_[stretch].tile.at(point) - stretches_[stretch].apex) / leg.length;
        };
        leg.departure = direction_in(static_cast<int>(stretches_.size()) - 1);
        SmallVector<std::pair<double, Interaction>, 6> along;
        for (const auto [stretch, pane, reflects] : piece.hits) {
            const Index facet = facet_of(pane);
            const Vec3& apex = stretches_[stretch].apex;
            const Vec3 direction = direction_in(stretch);
            const double travelled = -plane_of(facet).height(apex) / dot(plane_of(facet).normal, direction);
            along.emplace_back(travelled / leg.length - stretch,
                               Interaction{reflects ? Step::reflection(facet) : Step::transmission(facet), pane,
                                           apex + travelled * direction, direction, travelled});
        }
        std::ranges::sort(along, {}, [](const auto& entry) { return entry.first; });
        for (const auto& entry : along) leg.interactions.push_back(entry.second);
        return leg;
    }

    bool same_walls(const Piece& a, const Piece& b) const {
        return std::ranges::equal(a.hits, b.hits, [&](const Hit& x, const Hit& y) {
            return x.stretch == y.stretch && facet_of(x.pane) == facet_of(y.pane) &&
                   world_.panes()[x.pane].object == world_.panes()[y.pane].object;
        });
    }

    SmallVector<LegPart, 1> group_into_parts() {
        const auto area_of = [](const Piece& piece) { return signed_area(view(piece.corners)); };
        std::ranges::stable_sort(pieces_, std::greater(), area_of);
        SmallVector<LegPart, 1> parts;
        for (auto first = pieces_.begin(); first != pieces_.end();) {
            const auto last =
                std::stable_partition(first + 1, pieces_.end(), [&](const Piece& p) { return same_walls(p, *first); });
            double area = 0;
            for (auto piece = first; piece != last; ++piece) area += area_of(*piece);
            const bool whole = area > (1 - 10 * tolerance::area_share) * size_.x * size_.y;
            LegPart part{{}, leg_to(whole ? Vec2{} : mean_corner(view(first->corners)), *first)};
            for (auto piece = first; piece != last && !whole; ++piece) {
                part.visible.emplace_back(piece->corners.begin(), piece->corners.end());
            }
            parts.push_back(std::move(part));
            first = last;
        }
        return parts;
    }

    const World& world_;
    int max_transmissions_;
    Vec2 size_;
    SmallVector<Stretch, 4> stretches_;  // from the tile to the antenna
    Vec3 image_;
    std::vector<Piece> pieces_;
};

}  // namespace

TileLeg solve_pyramid(const Site& site, const Plate& plate, const Turns& turns, int max_transmissions,
                      const Vec3& antenna) {
    return Pyramid(site.world, plate, turns, max_transmissions, antenna).solve(turns);
}

}  // namespace risray
