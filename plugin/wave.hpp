// An antenna as a tile sees it. Everything is in the tile's frame: origin at its centre, z along its normal.
#pragma once

#include <functional>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// A convex polygon on the tile, counter-clockwise, in metres.
using Outline = std::vector<Vec2>;

/// A complex vector that varies smoothly across a tile, kept as a Chebyshev series in x and y.
class AperturePattern {
public:
    static constexpr int max_nodes = 24;

    /// The same vector everywhere.
    AperturePattern(const CVec3& value = {}) : coefficients_{value}, peak_(std::sqrt(squared_norm(value))) {}

    /// Samples `pattern` on a tile of `size`. `variation` is the angle from the tile's centre to its corner,
    /// as the antenna sees it, over the angle in which the pattern changes by about its own size.
    AperturePattern(Vec2 size, double variation, const std::function<CVec3(Vec2)>& pattern);

    CVec3 operator()(Vec2 point) const;

    double variation() const { return variation_; }
    int nodes() const { return nodes_; }
    /// Entry i * nodes() + j multiplies T_i(2x / size.x) T_j(2y / size.y).
    const std::vector<CVec3>& coefficients() const { return coefficients_; }
    /// Whether it varies too fast for that one series, so that only the call operator follows it.
    bool is_piecewise() const { return !pieces_.empty(); }
    /// The rough size of its largest value.
    double peak() const { return peak_; }

    /// Mirrors it in the tile's plane.
    void flip();

private:
    void cut_into_pieces(const std::function<CVec3(Vec2)>& pattern);
    Vec2 piece_centre(int i, int j) const;

    Vec2 half_size_{1, 1};
    double variation_ = 0;
    int nodes_ = 1;
    std::vector<CVec3> coefficients_;
    double peak_;
    int pieces_per_side_ = 1;
    std::vector<AperturePattern> pieces_;  // by x, then y
};

/// The spherical wave pattern(p) exp(-jkR) / R, with R the distance from `origin` to the point p of the tile.
/// A receiver is described by the wave that it would send, so walls and antenna gains fold into `pattern`.
struct Wave {
    Vec3 origin;                     ///< the antenna, or its image in the walls between; m
    AperturePattern pattern;         ///< only the part across the ray counts
    std::vector<Outline> visible{};  ///< disjoint parts of the tile that the wave reaches; empty for all of it
    /// For a source: solves the surface for this wave whoever observes, as the far field does. That is quicker, but
    /// reciprocal only in beams and far from the tile.
    bool is_one_way = false;

    /// At the tile's centre, times the distance.
    CVec2 tangential_field() const { return across(pattern({}), unit(origin)).xy(); }
};

/// Its mirror image in the tile's plane.
Wave flipped(Wave wave);

/// Distance from `point` to the nearest point of a tile of `size`.
double distance_to_tile(const Vec3& point, Vec2 size);

}  // namespace risray
