// Directions are (sin a, cos a sin b, cos a cos b), in even steps of a and b. The horizon is then the table's border,
// and the scans of a row share their cosine along x.
#include "plugin/cell/cell_patterns.hpp"

#include <algorithm>
#include <utility>

namespace risray {
namespace {

constexpr int angle_steps = 128;

// Those that propagate for some incidence.
std::vector<Vector2<int>> possible_orders(Vec2 step) {
    const Vector2<int> reach{static_cast<int>(2 / step.x), static_cast<int>(2 / step.y)};
    std::vector<Vector2<int>> orders;
    for (int i = -reach.x; i <= reach.x; ++i) {
        for (int j = -reach.y; j <= reach.y; ++j) {
            if (length(Vec2{i * step.x, j * step.y}) < 2) orders.push_back({i, j});
        }
    }
    return orders;
}

// A direction has two values for each load, and then a matrix for each order, by columns.
std::size_t values_per_direction(std::size_t loads, std::size_t orders) { return 2 * loads + 4 * orders; }

double table_angle(int step) { return std::clamp(pi * step / angle_steps - pi / 2, -1.5675, 1.5675); }

}  // namespace

struct CellPatterns::Place {
    std::array<const Complex*, 4> corners;
    std::array<double, 4> weights;

    CVec2 operator[](std::size_t pair) const {
        CVec2 sum;
        for (std::size_t i = 0; i < corners.size(); ++i)
            sum += weights[i] * CVec2{corners[i][2 * pair], corners[i][2 * pair + 1]};
        return sum;
    }
};

CellHost::Table CellPatterns::solve(const ReducedCell& cell, const CellHost& host) {
    const std::vector<Vector2<int>> orders = possible_orders(cell.lattice().step());
    const int loads = cell.lattice().loads();
    const std::size_t per_direction = values_per_direction(loads, orders.size());
    CellHost::Table table(per_direction * (angle_steps + 1) * (angle_steps + 1));
    host.for_each(angle_steps + 1, [&](std::size_t row) {
        const double a = table_angle(static_cast<int>(row));
        std::vector<double> vs;
        for (int step = 0; step <= angle_steps; ++step) vs.push_back(-std::cos(a) * std::sin(table_angle(step)));
        Complex* next = &table[row * per_direction * (angle_steps + 1)];
        for (const ScanResponse& response : cell.scans(-std::sin(a), vs)) {
            const auto incident = response.scattering.middleCols<2>(response.port_of({}));
            Eigen::Map<Eigen::MatrixXcd>(std::exchange(next, next + 2 * loads), 2, loads) =
                incident.topRows(loads).transpose();
            for (const Vector2<int> order : orders) {
                Eigen::Map<Eigen::Matrix2cd> matrix(std::exchange(next, next + 4));
                if (response.port_of(order) >= 0) matrix = incident.middleRows<2>(response.port_of(order));
            }
        }
    });
    return table;
}

CellPatterns::CellPatterns(const CellLattice& lattice, CellHost::Table table)
    : loads_(lattice.loads()), step_(lattice.step()), orders_(possible_orders(step_)), table_(std::move(table)) {}

CellPatterns::Place CellPatterns::place_of(const Vec3& direction) const {
    const auto split = [](double angle) {
        const double steps = (angle / pi + 0.5) * angle_steps;
        const int whole = std::clamp(static_cast<int>(steps), 0, angle_steps - 1);
        return std::pair(whole, steps - whole);
    };
    const auto [i, s] = split(std::asin(std::clamp(direction.x, -1.0, 1.0)));
    const auto [j, t] = split(std::atan2(direction.y, direction.z));
    const std::size_t column = values_per_direction(loads_, orders_.size());
    const std::size_t row = column * (angle_steps + 1);
    const Complex* first = &table_[i * row + j * column];
    return {{first, first + column, first + row, first + row + column},
            {(1 - s) * (1 - t), (1 - s) * t, s * (1 - t), s * t}};
}

void CellPatterns::of_the_ports(const Vec3& direction, std::span<CVec2> patterns) const {
    const Place place = place_of(direction);
    for (int load = 0; load < loads_; ++load) patterns[load] = place[load];
}

// In an order's own direction the two ends agree. Elsewhere their mean keeps the side lobes reciprocal.
Matrix2 CellPatterns::towards(const Vec3& from, const Vec3& to, std::span<CVec2> patterns) const {
    const Place there = place_of(from);
    const Place back = place_of(to);
    for (int load = 0; load < loads_; ++load) patterns[load] = back[load];
    const Vec2 turn = (from + to).xy();
    Matrix2 sum;
    for (std::size_t pair = loads_; const Vector2<int> order : orders_) {
        const Matrix2 both = Matrix2{there[pair], there[pair + 1]} + Matrix2{back[pair], back[pair + 1]}.transposed();
        sum = sum + sinc(pi * (turn.x / step_.x - order.x)) * sinc(pi * (turn.y / step_.y - order.y)) / 2 * both;
        pair += 2;
    }
    return sum;
}

}  // namespace risray
