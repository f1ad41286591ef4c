#include "scene/solids/wall_lines.hpp"

#include <utility>

#include "scene/geometry/box_tree.hpp"

namespace risray {
namespace {

constexpr double one_line = 2e-3;  // m: lines this near are one, and shorter stretches are nothing

double length_of(const PlanLine& line) { return length(line[1] - line[0]); }

Box box_of(const PlanLine& line, double margin) {
    return Box::around(std::array{Vec3{line[0].x, line[0].y, 0}, Vec3{line[1].x, line[1].y, 0}}).padded(margin);
}

/// Distances along a line and to its left.
struct LineAxes {
    Vec2 start, along;

    explicit LineAxes(const PlanLine& line) : start(line[0]), along((line[1] - line[0]) / length_of(line)) {}
    Vec2 local(Vec2 point) const { return {dot(point - start, along), cross(along, point - start)}; }
    Vec2 world(Vec2 place) const { return start + place.x * along + place.y * Vec2{-along.y, along.x}; }
};

/// A stretch of a line that belongs to no wall yet, in the axes of the line that it runs beside.
struct Stretch {
    Index line;
    Vec2 from, to;  // by rising x

    double offset_at(double x) const { return from.y + (to.y - from.y) * (x - from.x) / (to.x - from.x); }
};

class LinePairer {
public:
    LinePairer(std::vector<PlanLine> lines, double thickest) : thickest_(thickest) {
        std::erase_if(lines, [](const PlanLine& line) { return !(length_of(line) > one_line); });
        std::ranges::stable_sort(lines, std::greater(), length_of);
        std::vector<Box> boxes;
        for (const PlanLine& line : lines) {
            boxes.push_back(box_of(line, 0));
            free_.push_back({line});
        }
        tree_ = BoxTree::of_boxes(boxes);
    }

    std::vector<PlanWall> pair() {
        std::vector<PlanWall> walls;
        for (Index i = 0; i < free_.size(); ++i) {
            for (const PlanLine& line : std::vector(free_[i])) follow(i, line, walls);
        }
        return walls;
    }

private:
    std::vector<Stretch> stretches_beside(const PlanLine& line) const {
        constexpr double slope = 0.09;  // 5 degrees: the sides of two arcs are not quite parallel
        const LineAxes axes(line);
        std::vector<Stretch> beside;
        const Box near = box_of(line, thickest_ + one_line);
        tree_.for_each_near(near, [&](Index i) {
            for (const PlanLine& other : free_[i]) {
                Stretch stretch{i, axes.local(other[0]), axes.local(other[1])};
                if (stretch.from.x > stretch.to.x) std::swap(stretch.from, stretch.to);
                const Vec2 run = stretch.to - stretch.from;
                if (std::abs(run.y) < slope * run.x && stretch.to.x > one_line &&
                    stretch.from.x < length_of(line) - one_line)
                    beside.push_back(stretch);
            }
        });
        return beside;
    }

    // The stretches at `x` that make one wall with the line itself, from right to left. Too wide a bundle is cut at its
    // widest gap.
    std::vector<const Stretch*> bundle_at(const std::vector<Stretch>& beside, double x) const {
        std::vector<const Stretch*> bundle;
        const auto offset = [&](const Stretch* stretch) { return stretch->offset_at(x); };
        for (const Stretch& stretch : beside) {
            if (stretch.from.x < x && x < stretch.to.x && std::abs(offset(&stretch)) < thickest_ + one_line)
                bundle.push_back(&stretch);
        }
        std::ranges::stable_sort(bundle, {}, offset);
        while (!bundle.empty() && offset(bundle.back()) - offset(bundle.front()) > thickest_ + one_line) {
            auto cut = bundle.begin() + 1;
            for (auto next = cut; next != bundle.end(); ++next) {
                if (offset(*next) - offset(next[-1]) > offset(*cut) - offset(cut[-1])) cut = next;
            }
            offset(*cut) + offset(cut[-1]) > 0 ? bundle.erase(cut, bundle.end()) : bundle.erase(bundle.begin(), cut);
        }
        return bundle;
    }

    void use_up(const Stretch& stretch, const LineAxes& axes, double from, double to) {
        std::vector<PlanLine> left;
        for (PlanLine line : free_[stretch.line]) {
            if (axes.local(line[0]).x > axes.local(line[1]).x) std::swap(line[0], line[1]);
            const double start = axes.local(line[0]).x;
            const double end = axes.local(line[1]).x;
            const auto at = [&](double x) { return line[0] + (x - start) / (end - start) * (line[1] - line[0]); };
            if (std::min(end, from) - start > one_line) left.push_back({line[0], at(std::min(end, from))});
            if (end - std::max(start, to) > one_line) left.push_back({at(std::max(start, to)), line[1]});
        }
        free_[stretch.line] = left;
    }

    void follow(Index index, const PlanLine& line, std::vector<PlanWall>& walls) {
        const LineAxes axes(line);
        const std::vector<Stretch> beside = stretches_beside(line);
        std::vector<double> cuts{length_of(line)};
        for (const Stretch& stretch : beside) {
            for (const double x : {stretch.from.x, stretch.to.x}) {
                if (x < length_of(line) - one_line) cuts.push_back(x);
            }
        }
        std::ranges::sort(cuts);
        double from = 0;
        std::pair<const Stretch*, const Stretch*> last_faces;
        for (const double to : cuts) {
            if (to - from < one_line) continue;
            const std::vector<const Stretch*> bundle = bundle_at(beside, (from + to) / 2);
            if (bundle.empty()) continue;
            const auto middle = [&](double x) {
                return axes.world({x, (bundle.front()->offset_at(x) + bundle.back()->offset_at(x)) / 2});
            };
            const double thickness =
                bundle.back()->offset_at((from + to) / 2) - bundle.front()->offset_at((from + to) / 2);
            if (std::exchange(last_faces, {bundle.front(), bundle.back()}) == last_faces) {
                walls.back().middle[1] = middle(to);
            } else {
                walls.push_back({{middle(from), middle(to)}, thickness > one_line ? thickness : 0});
            }
            for (const Stretch* stretch : bundle) use_up(*stretch, axes, from, to);
            from = to;
        }
        std::erase(free_[index], line);
    }

    double thickest_;
    std::vector<std::vector<PlanLine>> free_;  // by line, longest first
    BoxTree tree_;
};

// The two ends of a short pier pair up too, and a corner's outer lines have no partner.
bool is_part_of(const PlanWall& wall, const PlanWall& better, double thickest) {
    const double own_length = length_of(wall.middle);
    if (wall.thickness == 0 ? own_length > 2 * thickest : own_length > wall.thickness + one_line) return false;
    const Vec2 centre = LineAxes(better.middle).local((wall.middle[0] + wall.middle[1]) / 2.0);
    const double beyond = wall.thickness == 0 ? std::min(own_length, thickest) / 2 + 5 * one_line : -one_line;
    return std::abs(centre.y) < better.thickness / 2 + 5 * one_line && centre.x > -beyond &&
           centre.x < length_of(better.middle) + beyond;
}

// The chords of a curved wall end a little beside each other, and are too nearly parallel to cross there. So the end of
// the shorter one moves to that of the longer.
void weld_curves(std::vector<PlanWall>& walls) {
    constexpr double least_sine = 1e-4;
    constexpr double greatest_sine = 0.2;
    std::ranges::stable_sort(walls, std::greater(), [](const PlanWall& wall) { return length_of(wall.middle); });
    std::vector<Box> boxes;
    std::vector<Vec2> headings;
    for (const PlanWall& wall : walls) {
        boxes.push_back(box_of(wall.middle, wall.thickness / 2));
        headings.push_back(LineAxes(wall.middle).along);
    }
    const BoxTree tree = BoxTree::of_boxes(boxes);
    for (Index i = 0; i < walls.size(); ++i) {
        for (Vec2& end : walls[i].middle) {
            const Vec2 drawn = end;
            double nearest = walls[i].thickness / 4;
            const auto try_ends_of = [&](Index other) {
                const double sine = std::abs(cross(headings[i], headings[other]));
                if (other >= i || sine < least_sine || sine > greatest_sine) return;
                for (const Vec2 theirs : walls[other].middle) {
                    if (length(theirs - drawn) >= nearest) continue;
                    nearest = length(theirs - drawn);
                    end = theirs;
                }
            };
            tree.for_each_near(boxes[i], try_ends_of);
        }
    }
    std::erase_if(walls, [](const PlanWall& wall) { return length_of(wall.middle) < one_line / 2; });
}

}  // namespace

std::vector<PlanWall> walls_of(std::vector<PlanLine> lines, double thickest) {
    std::vector<PlanWall> walls = LinePairer(std::move(lines), thickest).pair();
    std::ranges::stable_sort(walls, std::greater(), [](const PlanWall& wall) {
        return wall.thickness > 0 ? length_of(wall.middle) / wall.thickness : 0;
    });
    std::vector<Box> boxes;
    for (const PlanWall& wall : walls) boxes.push_back(box_of(wall.middle, thickest));
    const BoxTree tree = BoxTree::of_boxes(boxes);
    std::vector<bool> is_kept(walls.size(), true);
    std::vector<PlanWall> kept;
    for (Index i = 0; i < walls.size(); ++i) {
        tree.for_each_near(boxes[i], [&](Index other) {
            if (other < i && is_kept[other] && walls[other].thickness > 0 &&
                is_part_of(walls[i], walls[other], thickest))
                is_kept[i] = false;
        });
        if (is_kept[i]) kept.push_back(walls[i]);
    }
    weld_curves(kept);
    return kept;
}

}  // namespace risray
