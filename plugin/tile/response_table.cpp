#include "plugin/tile/response_table.hpp"

#include <Eigen/Core>
#include <algorithm>

namespace risray {
namespace {

using CurrentMap = RetracedCurrents::Map;

// The half-space as a square from -1 to 1, on which the response stays smooth up to the horizon.
Vec2 table_place(const Vec3& direction) {
    return {direction.x / (std::abs(direction.x) + std::sqrt(square(direction.y) + square(direction.z))),
            direction.y / (std::abs(direction.y) + direction.z)};
}

Vec3 table_direction(Vec2 place) {
    const auto sine_and_cosine = [](double t) {
        const Vec2 sides{t, std::max(1 - std::abs(t), 2e-3)};
        return sides / length(sides);
    };
    const Vec2 a = sine_and_cosine(place.x);
    const Vec2 b = sine_and_cosine(place.y);
    return {a.x, a.y * b.x, a.y * b.y};
}

Vec3 seen_from(const Vec3& origin, Vec2 point) { return unit(origin - Vec3{point.x, point.y, 0}); }

// How far the middle one is from the mean of the outer two.
float bend_of(const CurrentMap& before, const CurrentMap& middle, const CurrentMap& after) {
    float largest = 0;
    for (std::size_t i = 0; i < middle.size(); ++i)
        largest = std::max(largest, std::abs(middle[i] - (before[i] + after[i]) / 2));
    return largest;
}

float size_of(const CurrentMap& map) { return bend_of({}, map, {}); }

}  // namespace

/// The orders that carry any current, for one direction.
struct TableSample {
    Vec2 incidence;
    int sides;
    int first = 0, end = 0;
    std::vector<CurrentMap> maps{};  // by order and side

    const CurrentMap& at(int order, int side) const {
        static constexpr CurrentMap none{};
        return order >= first && order < end && side < sides ? maps[(order - first) * sides + side] : none;
    }
};

struct TableCell {
    Rectangle bounds;
    std::array<std::shared_ptr<const TableSample>, 9> samples{};
    OrderRange orders{};                   // that any of them has
    std::optional<bool> splits_along_x{};  // empty for a leaf
    mutable std::array<std::once_flag, 2> grown{};
    mutable std::array<std::unique_ptr<const TableCell>, 2> halves{};
};

struct ResponseTable::Root {
    Root(const Grating& grating, const Rectangle& bounds) : shift(grating.shift(1)) {
        const Vec2 centre = -table_direction(bounds.centre).xy();
        for (int node = 0; node < 9; ++node)
            spread = std::max(spread, length(table_direction(bounds.node(node)).xy() + centre));
        orders = grating.propagating(centre, spread);
        solver = grating.around(centre, orders, Grating::link_tolerance, spread);
        top = cell(bounds, nullptr);
    }

    const TableCell& leaf_at(Vec2 place) const {
        const TableCell* own = top.get();
        while (own->splits_along_x) {
            const Vec2 offset = place - own->bounds.centre;
            const int half = (*own->splits_along_x ? offset.x : offset.y) > 0 ? 1 : 0;
            std::call_once(own->grown[half],
                           [&] { own->halves[half] = cell(own->bounds.halves(*own->splits_along_x)[half], own); });
            own = own->halves[half].get();
        }
        return *own;
    }

    std::shared_ptr<const TableSample> sample(Vec2 place) const {
        constexpr double negligible = 1e-4;
        const Vec3 from = table_direction(place);
        const Responses responses = solver.solve(-from.xy());
        TableSample found{-from.xy(), static_cast<int>(responses.size()) / orders.count(), orders.last + 1};
        std::vector<CurrentMap> all;
        for (int order = orders.first; order <= orders.last; ++order) {
            for (int side = 0; side < found.sides; ++side) {
                all.push_back(RetracedCurrents::map_of(side == 0 && order == 0,
                                                       responses[side * orders.count() + order - orders.first], from));
                const bool is_near = length(found.incidence + order * shift) < 1 + 2 * spread;
                if (order != 0 && !(is_near && size_of(all.back()) > negligible)) continue;
                found.first = std::min(found.first, order);
                found.end = order + 1;
            }
        }
        found.maps.assign(all.begin() + (found.first - orders.first) * found.sides,
                          all.begin() + (found.end - orders.first) * found.sides);
        return std::make_shared<const TableSample>(std::move(found));
    }

    double bend(const TableSample& before, const TableSample& middle, const TableSample& after) const {
        float largest = 0;
        for (int order = std::min(before.first, after.first); order < std::max(before.end, after.end); ++order) {
            if (!propagates(before.incidence + order * shift) && !propagates(after.incidence + order * shift)) continue;
            for (int side = 0; side < middle.sides; ++side) {
                const CurrentMap& own = middle.at(order, side);
                largest = std::max(largest, bend_of(before.at(order, side), own, after.at(order, side)) /
                                                std::max(1.0F, size_of(own)));
            }
        }
        return largest;
    }

    std::unique_ptr<const TableCell> cell(const Rectangle& bounds, const TableCell* parent) const {
        constexpr double bend_tolerance = 0.05;
        constexpr double least_half = 0.01;
        auto own = std::make_unique<TableCell>(bounds);
        for (int node = 0; node < 9; ++node) {
            for (int other = 0; parent != nullptr && other < 9; ++other) {
                if (parent->bounds.node(other) == bounds.node(node)) own->samples[node] = parent->samples[other];
            }
            if (!own->samples[node]) own->samples[node] = sample(bounds.node(node));
            own->orders = {std::min(own->orders.first, own->samples[node]->first),
                           std::max(own->orders.last, own->samples[node]->end - 1)};
        }
        const auto [along_x, along_y] = largest_bends(
            [&](int a, int b, int c) { return bend(*own->samples[a], *own->samples[b], *own->samples[c]); });
        const Vec2 urge{bounds.half.x > least_half ? along_x : 0, bounds.half.y > least_half ? along_y : 0};
        if (std::max(urge.x, urge.y) > bend_tolerance) own->splits_along_x = urge.x > urge.y;
        return own;
    }

    Vec2 shift;
    double spread = 0;  // of its incidences about their centre
    OrderRange orders;
    LocalSolver solver;
    std::unique_ptr<const TableCell> top;
};

ResponseTable::ResponseTable(Grating grating) : grating_(std::move(grating)) {}

ResponseTable::~ResponseTable() = default;

const ResponseTable::Root& ResponseTable::root_at(Vec2 place) const {
    const auto number = [](double t) {
        return std::min(static_cast<int>((t + 1) / 2 * roots_per_side), roots_per_side - 1);
    };
    const int i = number(place.x);
    const int j = number(place.y);
    constexpr double half = 1.0 / roots_per_side;
    std::call_once(planted_[i * roots_per_side + j], [&] {
        roots_[i * roots_per_side + j] = std::make_unique<const Root>(
            grating_, Rectangle{{(2 * i + 1) * half - 1, (2 * j + 1) * half - 1}, {half, half}});
    });
    return *roots_[i * roots_per_side + j];
}

RetracedCurrents ResponseTable::currents(const Vec3& origin, Vec2 size, bool on_the_other_side) const {
    constexpr int most_nodes = 48;
    RetracedCurrents found{0, grating_.shift(1), grating_.offset};
    std::array<Vec2, 9> incidences;
    for (int node = 0; node < 9; ++node) incidences[node] = -seen_from(origin, Rectangle{{}, size / 2}.node(node)).xy();
    bool has_a_cut_off = false;               // then an order propagates on only a part of the tile
    for (const int order : {-2, -1, 1, 2}) {  // those beyond are weak
        const auto leaves = [&](Vec2 incidence) { return propagates(incidence + order * found.shift); };
        has_a_cut_off |= std::ranges::count_if(incidences, leaves) % 9 != 0;
    }
    const double subtense = std::max(size.x, size.y) / distance_to_tile(origin, size);
    const double node_spacing = has_a_cut_off ? 0.01 : 0.025;  // rad
    const int nodes = found.nodes = 2 + static_cast<int>(std::min(subtense / node_spacing, most_nodes - 2.0));
    const OrderRange orders = grating_.propagating(incidences[4], std::min(2.0, 0.75 * subtense));
    for (int node = 0; node < nodes * nodes; ++node) {
        const auto [i, j] = std::div(node, nodes);
        const Vec2 place =
            table_place(seen_from(origin, {(i / (nodes - 1.0) - 0.5) * size.x, (j / (nodes - 1.0) - 0.5) * size.y}));
        const TableCell& leaf = root_at(place).leaf_at(place);
        const std::array<double, 9> weights = leaf.bounds.quadratic_weights(place);
        for (int order = std::max(orders.first, leaf.orders.first); order <= std::min(orders.last, leaf.orders.last);
             ++order) {
            Eigen::Array<float, 16, 1> sum = Eigen::Array<float, 16, 1>::Zero();
            for (int k = 0; k < 9; ++k)
                sum += static_cast<float>(weights[k]) *
                       decltype(sum)::Map(leaf.samples[k]->at(order, on_the_other_side ? 1 : 0).data());
            decltype(sum)::Map(found.maps_of(order)[node].data()) = sum;
        }
    }
    return found;
}

}  // namespace risray
