#include "scene/solids/body_slabs.hpp"

#include <optional>

#include "scene/geometry/panes.hpp"

namespace risray {
namespace {

constexpr double thinnest_slab = 5e-4;  // m

struct BodyFace {
    Convex<Vec3> corners;
    Plane plane;
};

class SlabFinder {
public:
    explicit SlabFinder(const Body& body) : body_(body), thickest_(std::clamp(4 * body.mean_thickness(), 1.0, 20.0)) {
        std::vector<Box> boxes;
        for (const Convex<Vec3>& corners : merge_triangles(body.triangles, {})) {
            faces_.push_back({corners, Plane::through(corners[0], unit(area_vector(view(corners))))});
            boxes.push_back(Box::around(view(corners)).padded(tolerance::coplanar));
        }
        tree_ = BoxTree::of_boxes(boxes);
    }

    BodySlabs find() const {
        constexpr double mostly = 0.55;  // a square column's slab would explain just under half of its faces
        BodySlabs result{without_rivals(candidates())};
        double explained = 0;
        for (const DrawnSlab& slab : result.slabs) explained += 2 * slab.area();
        if (explained < mostly * body_.area && explained < 2 * largest_area(result.slabs) + 1e-9) result.slabs.clear();
        std::vector<std::pair<double, double>> depths;  // with their areas
        for (const BodyFace& face : faces_) {
            if (is_explained(face, result.slabs)) continue;
            const DrawnSlab sheet{face.plane, {face.corners}};
            std::ranges::copy(sheet.triangles(), std::back_inserter(result.faces));
            if (body_.is_closed) depths.emplace_back(depth_behind(face), sheet.area());
        }
        result.face_thickness = weighted_median(depths) / 2;
        return result;
    }

private:
    static double largest_area(const std::vector<DrawnSlab>& slabs) {
        double largest = 0;
        for (const DrawnSlab& slab : slabs) largest = std::max(largest, slab.area());
        return largest;
    }

    static double weighted_median(std::vector<std::pair<double, double>>& values) {
        std::ranges::sort(values);
        double left = 0;
        for (const auto& [value, weight] : values) left += weight / 2;
        for (const auto& [value, weight] : values) {
            if ((left -= weight) <= 0) return value;
        }
        return 0;
    }

    // The distances at which a ray meets faces, in order. It starts a little aside, to miss the seams between them.
    std::vector<double> crossings(const Vec3& start, const Vec3& direction) const {
        const Vec3 from = start + across(1e-5 * Vec3{0.3182, 0.5403, 0.7791}, direction);
        const Vec3 u = any_perpendicular(direction);
        const std::array<Plane, 5> tube{Plane::through(from, direction), Plane::through(from, u),
                                        Plane::through(from, -u), Plane::through(from, cross(direction, u)),
                                        Plane::through(from, cross(u, direction))};
        std::vector<double> distances;
        tree_.for_each(
            from, [&](const Box& box) { return may_overlap(box, tube); },
            [&](Index i) {
                const BodyFace& face = faces_[i];
                const double distance = -face.plane.height(from) / dot(face.plane.normal, direction);
                if (distance > thinnest_slab / 4 && distance < 1e9 &&
                    lies_over(from + distance * direction, face.corners, face.plane.normal, 0))
                    distances.push_back(distance);
            });
        std::ranges::sort(distances);
        return distances;
    }

    double depth_behind(const BodyFace& face) const {
        for (const Vec3& direction : {-face.plane.normal, face.plane.normal}) {
            const std::vector<double> met = crossings(mean_corner(view(face.corners)), direction);
            if (met.size() % 2 == 1) return met[0];
        }
        return body_.mean_thickness();
    }

    std::optional<DrawnSlab> slab_between(const BodyFace& a, const BodyFace& b) const {
        constexpr double tapering = 0.996;  // the cosine of 5 degrees
        const double cosine = dot(a.plane.normal, b.plane.normal);
        if (std::abs(cosine) < tapering) return std::nullopt;
        const Plane other = cosine > 0 ? b.plane : b.plane.flipped();
        const Vec3 sum = a.plane.normal + other.normal;
        const Plane middle{unit(sum), (a.plane.offset + other.offset) / length(sum)};
        Convex<Vec3> shared;
        for (const Vec3& corner : a.corners) shared.push_back(corner - middle.height(corner) * middle.normal);
        for (std::size_t i = 0; i < b.corners.size(); ++i) {
            const Vec3 side = b.corners[(i + 1) % b.corners.size()] - b.corners[i];
            if (!clip(shared, Plane::through(b.corners[i], unit(cross(cosine * middle.normal, side))),
                      tolerance::contact))
                return std::nullopt;
        }
        const Vec3 centre = mean_corner(view(shared));
        const double half = std::abs(a.plane.height(centre));
        if (2 * half < thinnest_slab || 2 * half > thickest_ || length(area_vector(view(shared))) < 1e-8)
            return std::nullopt;
        for (const Vec3& direction : {middle.normal, -middle.normal}) {
            const std::vector<double> met = crossings(centre, direction);
            if (met.size() % 2 == 0 || met[0] < 0.99 * half) return std::nullopt;
        }
        return DrawnSlab{middle, {shared}, 2 * half};
    }

    static bool add_to_its_like(std::vector<DrawnSlab>& slabs, const DrawnSlab& part) {
        Convex<Vec3> piece = part.pieces[0];
        for (DrawnSlab& slab : slabs) {
            const auto is_on_it = [&](const Vec3& corner) {
                return std::abs(slab.plane.height(corner)) < tolerance::coplanar / 2;
            };
            const double cosine = dot(slab.plane.normal, part.plane.normal);
            if (std::abs(slab.thickness - part.thickness) > 1e-4 + 0.01 * part.thickness || std::abs(cosine) < 0.9999 ||
                !std::ranges::all_of(piece, is_on_it))
                continue;
            if (cosine < 0) std::ranges::reverse(piece);
            slab.pieces.push_back(piece);
            return true;
        }
        return false;
    }

    std::vector<DrawnSlab> candidates() const {
        std::vector<DrawnSlab> slabs;
        for (Index i = 0; i < faces_.size(); ++i) {
            const Vec3 deep = thickest_ * faces_[i].plane.normal;
            Box near;
            for (const Vec3& corner : faces_[i].corners)
                near.add(Box::around(std::array{corner - deep, corner + deep}));
            tree_.for_each_near(near, [&](Index j) {
                const std::optional<DrawnSlab> part = j > i ? slab_between(faces_[i], faces_[j]) : std::nullopt;
                if (part && !add_to_its_like(slabs, *part)) slabs.push_back(*part);
            });
        }
        return slabs;
    }

    static bool holds(const DrawnSlab& slab, const Vec3& point, double margin) {
        return std::abs(slab.plane.height(point)) < 0.51 * slab.thickness + tolerance::coplanar &&
               std::ranges::any_of(
                   slab.pieces,
                   [&](const Convex<Vec3>& piece) { return lies_over(point, piece, slab.plane.normal, margin); });
    }

    // A wall's two ends are parallel too. The slab that is widest for its thickness gets the space.
    static std::vector<DrawnSlab> without_rivals(std::vector<DrawnSlab> slabs) {
        const auto is_a_stub = [](const DrawnSlab& slab) { return slab.area() < square(slab.thickness) / 4; };
        std::vector<std::pair<double, std::size_t>> order;
        for (std::size_t i = 0; i < slabs.size(); ++i) order.emplace_back(-slabs[i].area() / slabs[i].thickness, i);
        std::ranges::sort(order);
        std::vector<DrawnSlab> kept;
        for (const auto& entry : order) {
            DrawnSlab& slab = slabs[entry.second];
            std::erase_if(slab.pieces, [&](const Convex<Vec3>& piece) {
                const Vec3 centre = mean_corner(view(piece));
                return std::ranges::any_of(kept, [&](const DrawnSlab& better) {
                    return holds(better, centre,
                                 std::abs(dot(better.plane.normal, slab.plane.normal)) > 0.9 ? 0 : better.thickness);
                });
            });
            if (!is_a_stub(slab)) kept.push_back(std::move(slab));
        }
        return kept;
    }

    // The faces of a corner or a junction lie a little beyond the slabs that meet there.
    static bool is_explained(const BodyFace& face, const std::vector<DrawnSlab>& slabs) {
        const auto is_held = [&](const Vec3& point) {
            return std::ranges::any_of(slabs,
                                       [&](const DrawnSlab& slab) { return holds(slab, point, 2 * slab.thickness); });
        };
        return is_held(mean_corner(view(face.corners))) || std::ranges::all_of(face.corners, is_held);
    }

    const Body& body_;
    double thickest_;
    std::vector<BodyFace> faces_;
    BoxTree tree_;
};

}  // namespace

BodySlabs slabs_of(const Body& body) { return SlabFinder(body).find(); }

}  // namespace risray
