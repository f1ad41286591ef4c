#include "scene/rays/launch_distribution.hpp"

#include <utility>

namespace risray {

LaunchDistribution::LaunchDistribution(const std::function<double(const Vec3&)>& gain,
                                       const std::vector<double>& edge_weights) {
    constexpr int side = 16;
    constexpr std::size_t samples = 144;
    double mean_gain = 0;
    for (int band = 0; band < side; ++band) {
        for (int around = 0; around < side; ++around) {
            Cell& cell =
                cells_.emplace_back(Cell{no_index, Vec2{1.0 * band, 1.0 * around} / side, Vec2{1, 1} / side, 0});
            const Batch places(Purpose::from_a_transmitter, 0, samples);
            for (std::size_t i = 0; gain && i < samples; ++i)
                cell.first_density += gain(uniform_direction(cell.corner + places.place(i) / side));
            mean_gain += cell.first_density / (side * side);
        }
    }
    const double all_edges = std::reduce(edge_weights.begin(), edge_weights.end());
    const double edges_share = all_edges > 0 ? 0.3 : 0;
    for (Cell& cell : cells_)
        cell.first_density = (1 - edges_share) * (mean_gain > 0 ? (1 + cell.first_density / mean_gain) / 2 : 1);
    for (Index edge = 0; edge < edge_weights.size(); ++edge) {
        if (edge_weights[edge] > 0) cells_.push_back({edge, {}, {1, 1}, edges_share * edge_weights[edge] / all_edges});
    }
    update(0);
}

LaunchDistribution::Draw LaunchDistribution::draw(Vec2 place) const {
    const auto [number, chance, rest] = distribution_.draw(place.x);
    const Cell& cell = cells_[number];
    const double quarter = std::floor(rest * cell.cuts().x) * cell.cuts().y + std::floor(place.y * cell.cuts().y);
    return {cell.edge, cell.corner + Vec2{rest * cell.size.x, place.y * cell.size.y}, chance / cell.area(),
            static_cast<Index>(4 * number) + std::min(3U, static_cast<Index>(quarter))};
}

void LaunchDistribution::add(std::span<const Observation> observations) {
    for (const Observation& seen : observations) cells_[seen.bin / 4].quarters[seen.bin % 4].add(seen);
}

void LaunchDistribution::add_refined(const Cell& cell) {
    constexpr float crowd = 64;
    constexpr float prior_rays = 16;
    Importance whole = cell.importance.faded();
    for (const Importance& quarter : cell.quarters) whole.add(quarter);
    if (whole.count() < crowd) {
        cells_.push_back({cell.edge, cell.corner, cell.size, cell.first_density, whole});
        return;
    }
    const Vec2 size{cell.size.x / cell.cuts().x, cell.size.y / cell.cuts().y};
    for (int i = 0; i < 4; ++i) {
        const auto [column, row] = std::div(i, static_cast<int>(cell.cuts().y));
        cells_.push_back({cell.edge, cell.corner + Vec2{column * size.x, row * size.y}, size, cell.first_density,
                          cell.quarters[i].drawn_to(whole, prior_rays)});
    }
}

// Most edges have had few launches, so their means are drawn to what their weights and the other edges suggest.
std::vector<double> LaunchDistribution::importances() const {
    constexpr double prior_rays = 2;
    double responses = 0;
    double weights = 0;
    for (const Cell& cell : cells_) {
        if (cell.edge == no_index || cell.size.y < 1) continue;
        responses += cell.importance.count() * cell.importance.mean();
        weights += cell.importance.count() * cell.first_density;
    }
    std::vector<double> all;
    for (const Cell& cell : cells_) {
        const double trust = cell.edge == no_index || weights == 0
                                 ? 1
                                 : cell.importance.count() / (cell.importance.count() + prior_rays);
        all.push_back(trust < 1 ? std::lerp(cell.first_density * responses / weights, cell.importance.mean(), trust)
                                : cell.importance.mean());
    }
    return all;
}

// Some launches keep to the first densities, in case the earlier ones have missed something: defensive sampling. A
// few thousand launches have learned little.
double LaunchDistribution::update(double launches_so_far) {
    constexpr double too_few = 1e4;
    for (const Cell& cell : std::exchange(cells_, {})) add_refined(cell);
    std::vector<double> chances = importances();
    double mean = 0;
    for (std::size_t i = 0; i < cells_.size(); ++i) mean += cells_[i].area() * chances[i];
    const double learned_share = mean > 0 ? std::clamp(1 - std::sqrt(too_few / launches_so_far), 0.3, 0.95) : 0;
    for (std::size_t i = 0; i < cells_.size(); ++i)
        chances[i] =
            cells_[i].area() * std::lerp(cells_[i].first_density, mean > 0 ? chances[i] / mean : 0, learned_share);
    distribution_ = DiscreteDistribution(std::move(chances));
    return mean;
}

}  // namespace risray
