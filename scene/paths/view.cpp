#include "scene/paths/view.hpp"

namespace risray {
namespace {

constexpr double thin = tolerance::hair_angle;  // a cell is not cut into thinner pieces

// How far outside its cell a visible point may be judged to lie, at `distance` from the apex.
double margin_at(double distance) { return tolerance::contact + 10 * thin * distance; }

// The unit normals of the planes through the origin and each side of a convex polygon, facing inwards.
void add_inward_sides(std::span<const Vec3> polygon, Convex<Vec3>& sides) {
    const Vec3 inside = mean_corner(polygon);
    Vec3 from = polygon.back();
    for (const Vec3& to : polygon) {
        const Vec3 normal = cross(from, to - from);
        const double size = length(normal);
        if (size > thin * dot(to, to)) sides.push_back(normal / (dot(normal, inside) < 0 ? -size : size));
        from = to;
    }
}

auto height_above(const Vec3& normal) {
    return [&normal](const Vec3& point) { return dot(normal, point); };
}

}  // namespace

void View::aim(const Beam& beam) {
    apex_ = beam.apex;
    window_facet_ = beam.facet();
    window_ = {{}, -1};
    if (beam.facet() != no_index) {
        const Plane away = world_.facets()[beam.facet()].plane.facing(apex_).flipped();
        window_ = {away.normal, -away.height(apex_)};
    }
    window_sides_.clear();
    add_inward_sides(view(beam.directions), window_sides_);
    corners_.clear();
    cells_.clear();
    cells_.push_back(leaf(view(beam.directions), no_index, {}));
}

void View::draw_walls() {
    world_.tree().for_each(
        apex_, [&](const Box& box) { return may_see(box); }, [&](Index i) { draw(world_.panes()[i]); });
}

View::Cell View::leaf(std::span<const Vec3> outline, Index facet, const Vec3& plane) {
    Cell cell{plane, infinity, 0, facet, static_cast<Index>(corners_.size()), static_cast<Index>(outline.size())};
    double least = infinity;
    for (const Vec3& direction : outline) {
        corners_.push_back(unit(direction));
        least = std::min(least, dot(plane, corners_.back()));
    }
    if (least > 0) cell.reach = 1 / least;
    return cell;
}

void View::draw(const Pane& pane) {
    const Plane& plane = world_.facets()[pane.facet].plane;
    const double distance = -plane.height(apex_);
    if (pane.facet == window_facet_ || std::abs(distance) < tolerance::hair) return;

    Convex<Vec3> piece;
    for (const Vec3& corner : pane.corners) piece.push_back(corner - apex_);
    if (!clip(piece, window_, tolerance::hair)) return;
    Occluder occluder{pane.facet, plane.normal / distance};
    const Convex<Vec3> beyond_window = piece;
    for (const Vec3& side : window_sides_) {
        if (!clip(piece, {side})) return;
    }
    add_inward_sides(view(beyond_window), occluder.sides);
    if (occluder.sides.size() >= 3) draw(occluder, 0, view(piece));
}

void View::draw(const Occluder& occluder, Index cell, std::span<const Vec3> piece) {
    const Index front = cells_[cell].front;
    if (front == 0) {
        const Cell& old = cells_[cell];
        const auto in_front = [&](const Vec3& corner) { return dot(old.plane, corner) < 1 - thin; };
        if (old.facet != occluder.facet && std::ranges::any_of(piece, in_front)) draw_on_leaf(occluder, cell);
        return;
    }
    Convex<Vec3> above;
    Convex<Vec3> below;
    const Sides sides = split(piece, height_above(cells_[cell].plane), 10 * tolerance::rounding, above, &below);
    if (sides.above) draw(occluder, front, sides.below ? view(above) : piece);
    if (sides.below) draw(occluder, front + 1, sides.above ? view(below) : piece);
    cells_[cell].reach = std::max(cells_[front].reach, cells_[front + 1].reach);
}

// Cuts off what lies outside each of the occluder's sides, and behind the facet that the leaf has now.
void View::draw_on_leaf(const Occluder& occluder, Index cell) {
    const Cell old = cells_[cell];
    const std::size_t cells_before = cells_.size();
    const std::size_t corners_before = corners_.size();
    Convex<Vec3> cuts = occluder.sides;
    if (old.facet != no_index) cuts.push_back(unit(occluder.plane - old.plane));

    Convex<Vec3> covered(outline(old).begin(), outline(old).end());
    Convex<Vec3> inside;
    Convex<Vec3> outside;
    SmallVector<Index, 10> chain;
    Index at = cell;
    for (const Vec3& cut : cuts) {
        const Sides sides = split(view(covered), height_above(cut), thin, inside, &outside);
        if (!sides.above) {
            cells_.resize(cells_before);
            corners_.resize(corners_before);
            cells_[cell] = old;
            return;
        }
        if (!sides.below) continue;
        const auto front = static_cast<Index>(cells_.size());
        cells_[at] = {cut, infinity, front};
        cells_.emplace_back();
        cells_.push_back(leaf(view(outside), old.facet, old.plane));
        chain.push_back(at);
        at = front;
        covered = inside;
    }
    cells_[at] = leaf(view(covered), occluder.facet, occluder.plane);
    // A facet seen edge-on from here is too uncertain to hide anything.
    if (cells_[at].reach == infinity) cells_[at] = leaf(view(covered), old.facet, old.plane);
    for (; !chain.empty(); chain.pop_back()) {
        Cell& parent = cells_[chain.back()];
        parent.reach = std::max(cells_[parent.front].reach, cells_[parent.front + 1].reach);
    }
}

bool View::in_window(const Vec3& centre, const Vec3& half, double margin) const {
    return std::ranges::all_of(window_sides_,
                               [&](const Vec3& side) { return dot(side, centre) + reach(half, side) >= -margin; }) &&
           window_.height(centre) + reach(half, window_.normal) >= -margin;
}

bool View::reaches(Index cell, const Vec3& centre, const Vec3& half, double nearest, double margin) const {
    for (;;) {
        const Cell& here = cells_[cell];
        if (nearest > here.reach) return false;
        const double height = dot(here.plane, centre);
        const double spread = reach(half + Vec3{margin, margin, margin}, here.plane);
        if (here.front == 0) return height - spread <= 1;
        const Index likelier = height < 0 ? 1 : 0;
        if (std::abs(height) > spread) {
            cell = here.front + likelier;
        } else if (reaches(here.front + likelier, centre, half, nearest, margin)) {
            return true;
        } else {
            cell = here.front + 1 - likelier;
        }
    }
}

bool View::may_see(const Box& box) const {
    const Vec3 centre = box.centre() - apex_;
    const Vec3 half = box.half();
    const double margin = margin_at(reach({1, 1, 1}, centre) + reach({1, 1, 1}, half));
    if (!in_window(centre, half, margin)) return false;
    const Vec3 gap{std::max(0.0, std::abs(centre.x) - half.x), std::max(0.0, std::abs(centre.y) - half.y),
                   std::max(0.0, std::abs(centre.z) - half.z)};
    return reaches(0, centre, half, length(gap) - margin, margin);
}

bool View::may_see(const Vec3& point) const {
    const Vec3 offset = point - apex_;
    const double margin = margin_at(reach({1, 1, 1}, offset));
    return in_window(offset, {}, margin) && reaches(0, offset, {}, 0, margin);
}

void View::widen(Span& visible, Index cell, const Vec3& start, const Vec3& step, Span part) const {
    if (part.from >= part.to || (part.from >= visible.from && part.to <= visible.to)) return;
    const Cell& here = cells_[cell];
    const double height = dot(here.plane, start);
    const double rate = dot(here.plane, step);
    if (here.front != 0) {
        widen(visible, here.front, start, step, where_above(part, height, rate));
        widen(visible, here.front + 1, start, step, where_above(part, -height, -rate));
        return;
    }
    part = where_above(part, 1 - height, -rate);
    if (part.from < part.to) visible = {std::min(visible.from, part.from), std::max(visible.to, part.to)};
}

Span View::visible_span(const Vec3& start, const Vec3& end) const {
    const Vec3 offset = start - apex_;
    const Vec3 step = end - start;
    Span part = where_above({0, 1}, window_.height(offset), dot(window_.normal, step));
    for (const Vec3& side : window_sides_) part = where_above(part, dot(side, offset), dot(side, step));
    Span visible;
    widen(visible, 0, offset, step, part);
    return visible;
}

}  // namespace risray
