#include "scene/rays/launch_distribution.hpp"

#include <utility>

namespace risray {

LaunchDistribution::LaunchDistribution(const std::function<double(const Vec3&)>& gain) {
    constexpr int side = 16;
    constexpr std::size_t samples = 144;
    double mean_gain = 0;
    for (int band = 0; band < side; ++band) {
        for (int around = 0; around < side; ++around) {
            Cell& cell = cells_.emplace_back(Cell{Vec2{1.0 * band, 1.0 * around} / side, Vec2{1, 1} / side, 0});
            const Batch places(Purpose::from_a_transmitter, 0, samples);
            for (std::size_t i = 0; gain && i < samples; ++i)
                cell.first_density += gain(uniform_direction(cell.corner + places.place(i) / side));
            mean_gain += cell.first_density / (side * side);
        }
    }
    for (Cell& cell : cells_) cell.first_density = mean_gain > 0 ? (1 + cell.first_density / mean_gain) / 2 : 1;
    set_densities(0, 1);
}

LaunchDistribution::Draw LaunchDistribution::draw(Vec2 place) const {
    const auto [number, chance, rest] = distribution_.draw(place.x);
    const Cell& cell = cells_[number];
    return {uniform_direction(cell.corner + Vec2{rest * cell.size.x, place.y * cell.size.y}), chance / cell.area(),
            static_cast<Index>(4 * number + (rest < 0.5 ? 0 : 2) + (place.y < 0.5 ? 0 : 1))};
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
        cells_.push_back({cell.corner, cell.size, cell.first_density, whole});
        return;
    }
    for (int i = 0; i < 4; ++i) {
        const Vec2 corner = cell.corner + Vec2{i < 2 ? 0 : cell.size.x / 2, i % 2 == 0 ? 0 : cell.size.y / 2};
        cells_.push_back({corner, cell.size / 2, cell.first_density, cell.quarters[i].drawn_to(whole, prior_rays)});
    }
}

// Some launches keep to the first densities, in case the earlier ones have missed something: defensive sampling. A
// strip beside an edge takes about one in some thousands, so a few thousand launches have learned little.
double LaunchDistribution::update(double launches_so_far) {
    constexpr double too_few = 1e4;
    for (const Cell& cell : std::exchange(cells_, {})) add_refined(cell);
    double mean = 0;
    for (const Cell& cell : cells_) mean += cell.area() * cell.importance.mean();
    if (mean > 0)
        set_densities(std::clamp(1 - std::sqrt(too_few / launches_so_far), 0.3, 0.95), mean);
    else
        set_densities(0, 1);
    return mean;
}

void LaunchDistribution::set_densities(double learned_share, double mean_importance) {
    std::vector<double> chances;
    chances.reserve(cells_.size());
    for (const Cell& cell : cells_)
        chances.push_back(cell.area() *
                          std::lerp(cell.first_density, cell.importance.mean() / mean_importance, learned_share));
    distribution_ = DiscreteDistribution(std::move(chances));
}

}  // namespace risray
