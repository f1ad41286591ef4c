#include "plugin/wave.hpp"

#include <algorithm>
#include <array>

namespace risray {
namespace {

using Basis = std::array<double, AperturePattern::max_nodes>;

constexpr double max_variation = 8.4;  // that max_nodes can follow
constexpr double max_pieces_per_side = 32;

void chebyshev(double x, int count, Basis& values) {
    values[0] = 1;
    values[1] = x;
    for (int i = 2; i < count; ++i) values[i] = 2 * x * values[i - 1] - values[i - 2];
}

// Keeps the series within about 0.1 % of the pattern.
int nodes_for(double variation) {
    if (variation < 0.002) return 1;
    if (variation < 0.06) return 2;
    if (variation < 0.25) return 3;
    return static_cast<int>(std::min<double>(std::ceil(3 + 2.5 * variation), AperturePattern::max_nodes));
}

// Row i holds the weights that turn values at the Chebyshev nodes into the coefficient of T_i.
struct NodeTable {
    Basis nodes{};
    std::array<Basis, AperturePattern::max_nodes> weights{};
};

const NodeTable& node_table(int count) {
    static const std::vector<NodeTable> tables = [] {
        std::vector<NodeTable> all(AperturePattern::max_nodes + 1);
        for (int n = 1; n <= AperturePattern::max_nodes; ++n) {
            for (int node = 0; node < n; ++node) {
                const double angle = pi * (node + 0.5) / n;
                all[n].nodes[node] = std::cos(angle);
                for (int i = 0; i < n; ++i) all[n].weights[i][node] = (i == 0 ? 1 : 2) * std::cos(i * angle) / n;
            }
        }
        return all;
    }();
    return tables[count];
}

}  // namespace

AperturePattern::AperturePattern(Vec2 size, double variation, const std::function<CVec3(Vec2)>& pattern)
    : half_size_(size / 2),
      variation_(variation),
      nodes_(nodes_for(variation)),
      coefficients_(nodes_ * nodes_),
      peak_(0) {
    const NodeTable& table = node_table(nodes_);
    std::vector<CVec3> row(nodes_);
    for (int a = 0; a < nodes_; ++a) {
        std::ranges::fill(row, CVec3{});
        for (int b = 0; b < nodes_; ++b) {
            const CVec3 value = pattern({half_size_.x * table.nodes[a], half_size_.y * table.nodes[b]});
            for (int j = 0; j < nodes_; ++j) row[j] += table.weights[j][b] * value;
        }
        for (int i = 0; i < nodes_; ++i) {
            for (int j = 0; j < nodes_; ++j) coefficients_[i * nodes_ + j] += table.weights[i][a] * row[j];
        }
    }
    for (const CVec3& term : coefficients_) peak_ += squared_norm(term);
    peak_ = std::sqrt(peak_);
    if (variation > max_variation) cut_into_pieces(pattern);
}

Vec2 AperturePattern::piece_centre(int i, int j) const {
    return {((2 * i + 1.0) / pieces_per_side_ - 1) * half_size_.x,
            ((2 * j + 1.0) / pieces_per_side_ - 1) * half_size_.y};
}

void AperturePattern::cut_into_pieces(const std::function<CVec3(Vec2)>& pattern) {
    pieces_per_side_ = static_cast<int>(std::min(std::ceil(variation_ / 2), max_pieces_per_side));
    for (int i = 0; i < pieces_per_side_; ++i) {
        for (int j = 0; j < pieces_per_side_; ++j) {
            pieces_.emplace_back(2.0 / pieces_per_side_ * half_size_,
                                 std::min(variation_ / pieces_per_side_, max_variation),
                                 [&](Vec2 point) { return pattern(piece_centre(i, j) + point); });
            peak_ = std::max(peak_, pieces_.back().peak_);
        }
    }
}

CVec3 AperturePattern::operator()(Vec2 point) const {
    if (is_piecewise()) {
        const auto place = [&](double share) {
            return std::clamp(static_cast<int>((share + 1) / 2 * pieces_per_side_), 0, pieces_per_side_ - 1);
        };
        const int i = place(point.x / half_size_.x);
        const int j = place(point.y / half_size_.y);
        return pieces_[i * pieces_per_side_ + j](point - piece_centre(i, j));
    }
    Basis along_x;
    Basis along_y;
    chebyshev(point.x / half_size_.x, nodes_, along_x);
    chebyshev(point.y / half_size_.y, nodes_, along_y);
    CVec3 sum;
    for (int i = 0; i < nodes_; ++i) {
        for (int j = 0; j < nodes_; ++j) sum += along_x[i] * along_y[j] * coefficients_[i * nodes_ + j];
    }
    return sum;
}

void AperturePattern::flip() {
    for (CVec3& term : coefficients_) term = flipped(term);
    for (AperturePattern& piece : pieces_) piece.flip();
}

Wave flipped(Wave wave) {
    wave.origin = flipped(wave.origin);
    wave.pattern.flip();
    return wave;
}

double distance_to_tile(const Vec3& point, Vec2 size) {
    return length(
        Vec3{std::max(0.0, std::abs(point.x) - size.x / 2), std::max(0.0, std::abs(point.y) - size.y / 2), point.z});
}

}  // namespace risray
