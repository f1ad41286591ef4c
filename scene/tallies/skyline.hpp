// Over hills, the box around a map's probes is mostly air, and long tracks cross it without coming near any of them.
#pragma once

#include <vector>

#include "scene/geometry/shapes.hpp"

namespace risray {

/// How high some boxes reach, on a coarse grid of the plan.
class Skyline {
public:
    /// The boxes lie between the origin and `extent`.
    Skyline(Vec2 extent, double step)
        : step_(step),
          columns_(static_cast<int>(extent.x / step) + 1),
          rows_(static_cast<int>(extent.y / step) + 1),
          tops_(static_cast<std::size_t>(columns_) * rows_) {}

    // A square answers for every step of a track that has its middle there.
    void add(const Box& box) {
        const Box near = box.padded(step_ / 2);
        for (int row = row_of(near.low.y); row <= row_of(near.high.y); ++row) {
            for (int column = column_of(near.low.x); column <= column_of(near.high.x); ++column)
                tops_[row * columns_ + column] = std::max(tops_[row * columns_ + column], box.high.z);
        }
    }

    /// Without the ends that pass above all boxes.
    Span trimmed(Span span, const Vec3& from, const Vec3& direction) const {
        const double step = step_ / std::sqrt(dot(direction.xy(), direction.xy()));
        const auto is_clear = [&](double middle) {
            const Vec3 point = from + middle * direction;
            return point.z - std::abs(direction.z) * step / 2 > tops_[row_of(point.y) * columns_ + column_of(point.x)];
        };
        while (span.to - span.from > step && is_clear(span.to - step / 2)) span.to -= step;
        while (span.to - span.from > step && is_clear(span.from + step / 2)) span.from += step;
        return span;
    }

private:
    int column_of(double x) const { return std::clamp(static_cast<int>(x / step_), 0, columns_ - 1); }
    int row_of(double y) const { return std::clamp(static_cast<int>(y / step_), 0, rows_ - 1); }

    double step_;
    int columns_, rows_;
    std::vector<double> tops_;
};

}  // namespace risray
