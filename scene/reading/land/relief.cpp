// Right triangles are halved across their longest side, as in Evans, Kirkpatrick and Townsend's networks (2001).
#include "scene/reading/land/relief.hpp"

#include <algorithm>
#include <bit>

namespace risray {
namespace {

using GridPost = Vector2<int>;

/// Over a square of posts whose side is a power of two, and which reaches beyond the relief.
class ReliefMesher {
public:
    ReliefMesher(const Relief& relief, double tolerance)
        : relief_(relief),
          tolerance_(tolerance),
          side_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(std::max(relief.columns, relief.rows) - 1)))),
          errors_(static_cast<std::size_t>(side_ + 1) * (side_ + 1)) {
        for (int half = 1; half < side_; half *= 2) {
            measure_sides(half);
            measure_squares(half);
        }
        add({0, 0}, {side_, side_}, {side_, 0});
        add({side_, side_}, {0, 0}, {0, side_});
    }

    std::vector<std::array<GridPost, 3>> triangles;

private:
    bool holds(GridPost post) const { return post.x < relief_.columns && post.y < relief_.rows; }
    float& error_at(GridPost post) { return errors_[static_cast<std::size_t>(post.y) * (side_ + 1) + post.x]; }

    // A bound on what leaving out a post costs: its own miss, and the most of the finer posts around it.
    void measure(GridPost post, GridPost to_an_end, GridPost to_a_child) {
        float finer = 0;
        for (int turn = 0; turn < 4 && to_a_child != GridPost{}; ++turn) {
            const GridPost child = post + (to_a_child = {-to_a_child.y, to_a_child.x});
            if (std::min(child.x, child.y) >= 0 && std::max(child.x, child.y) <= side_)
                finer = std::max(finer, error_at(child));
        }
        const GridPost one = post + to_an_end;
        const GridPost other = post - to_an_end;
        if (holds(one) && holds(other)) {
            error_at(post) = finer + std::abs((relief_.at(one) + relief_.at(other)) / 2 - relief_.at(post));
        } else {
            error_at(post) = holds(one) || holds(other) || holds(post) ? INFINITY : finer;
        }
    }

    void measure_sides(int half) {
        for (int y = 0; y <= side_; y += half) {
            const bool lies_along_x = y / half % 2 == 0;
            for (int x = lies_along_x ? half : 0; x <= side_; x += 2 * half)
                measure({x, y}, lies_along_x ? GridPost{half, 0} : GridPost{0, half}, {half / 2, half / 2});
        }
    }

    void measure_squares(int half) {
        for (int y = half; y < side_; y += 2 * half) {
            for (int x = half; x < side_; x += 2 * half) {
                const bool rises = (x / (2 * half) + y / (2 * half)) % 2 == 0;
                measure({x, y}, {half, rises ? half : -half}, {half, 0});
            }
        }
    }

    // `a` and `b` are the ends of the longest side.
    void add(GridPost a, GridPost b, GridPost apex) {
        const GridPost middle{(a.x + b.x) / 2, (a.y + b.y) / 2};
        if (std::abs(a.x - apex.x) + std::abs(a.y - apex.y) > 1 && error_at(middle) > tolerance_) {
            add(apex, a, middle);
            add(b, apex, middle);
        } else if (holds(a) && holds(b) && holds(apex)) {
            triangles.push_back({a, b, apex});
        }
    }

    const Relief& relief_;
    double tolerance_;
    int side_;
    std::vector<float> errors_;
};

}  // namespace

std::size_t fill_voids(Relief& relief) {
    const auto for_each_neighbour = [&](std::size_t post, const auto& visit) {
        const auto columns = static_cast<std::size_t>(relief.columns);
        if (post % columns > 0) visit(post - 1);
        if (post % columns + 1 < columns) visit(post + 1);
        if (post >= columns) visit(post - columns);
        if (post + columns < relief.heights.size()) visit(post + columns);
    };
    std::vector<bool> is_listed(relief.heights.size());
    std::vector<std::size_t> voids;  // by their distance from a height
    const auto list_a_void = [&](std::size_t post) {
        if (std::isnan(relief.heights[post]) && !is_listed[post]) voids.push_back(post);
        is_listed[post] = true;
    };
    for (std::size_t post = 0; post < relief.heights.size(); ++post) {
        if (!std::isnan(relief.heights[post])) for_each_neighbour(post, list_a_void);
    }
    for (std::size_t next = 0; next < voids.size(); ++next) {
        float sum = 0;
        float count = 0;
        for_each_neighbour(voids[next], [&](std::size_t post) {
            if (std::isnan(relief.heights[post])) return list_a_void(post);
            sum += relief.heights[post];
            ++count;
        });
        relief.heights[voids[next]] = sum / count;
    }
    return voids.size();
}

std::vector<std::array<Vector2<int>, 3>> relief_triangles(const Relief& relief, double tolerance) {
    return ReliefMesher(relief, tolerance).triangles;
}

}  // namespace risray
