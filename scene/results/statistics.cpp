#include "scene/results/statistics.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "scene/results/noise.hpp"

namespace risray {
namespace {

constexpr float no_path = -std::numeric_limits<float>::infinity();

}  // namespace

Distribution::Distribution(Layer values) : sorted_(std::move(values)) {
    const auto reached = std::partition(sorted_.begin(), sorted_.end(), [](float value) { return value == no_path; });
    if (!std::is_sorted(reached, sorted_.end())) std::sort(reached, sorted_.end());
}

double Distribution::quantile(double share) const {
    if (sorted_.empty()) return no_path;
    const double rank = share * static_cast<double>(sorted_.size() - 1);
    const double below = sorted_[static_cast<std::size_t>(rank)];
    const double above = sorted_[static_cast<std::size_t>(std::ceil(rank))];
    return std::isinf(below) || above == below ? below : below + (rank - std::floor(rank)) * (above - below);
}

double Distribution::share_at_least(double threshold) const {
    if (sorted_.empty()) return 0;
    const auto first = std::ranges::partition_point(sorted_, [&](float value) { return value < threshold; });
    return static_cast<double>(sorted_.end() - first) / static_cast<double>(sorted_.size());
}

Distribution Distribution::reached() const {
    return Distribution({std::ranges::upper_bound(sorted_, no_path), sorted_.end()});
}

Distribution errors_above(double floor_dbm, const Layer& power, const Layer& error) {
    Layer errors;
    for (std::size_t cell = 0; cell < power.size(); ++cell) {
        if (power[cell] > floor_dbm) errors.push_back(error[cell]);
    }
    return Distribution(std::move(errors));
}

double coverage_error(double threshold_dbm, const Layer& power, const Layer& error) {
    std::array<double, 2> in_doubt{};  // below the threshold, and above it
    for (std::size_t cell = 0; cell < power.size(); ++cell) {
        const double margin = power[cell] - threshold_dbm;
        if (std::abs(margin) < error[cell]) ++in_doubt[margin >= 0 ? 1 : 0];
    }
    return std::ranges::max(in_doubt) / static_cast<double>(std::max<std::size_t>(1, power.size()));
}

MapSettings settings_of(const Scene& scene) {
    const MapGrid& grid = scene.map.value();
    return {scene.frequency,
            scene.propagation.tolerance_db,
            floor_dbm(scene),
            grid.corner,
            grid.cell,
            grid.height,
            grid.rows,
            grid.columns,
            grid.samples,
            grid.combine == Combine::coherent,
            grid.ground != nullptr,
            scene.coordinate_system};
}

MapSummary summary_of(const PowerMap& map, const Scene& scene) {
    const std::vector<std::uint32_t> cells = map.counted_cells();
    const Layer levels = pick(map[LayerId::power], cells);
    const Distribution power(levels);
    const Distribution errors = errors_above(floor_dbm(scene), levels, pick(map[LayerId::error], cells));
    MapSummary summary{settings_of(scene),
                       {},
                       {},
                       power.size(),
                       power.share_at_least(-1e30),
                       power.median(),
                       power.quantile(1),
                       errors.median(),
                       errors.quantile(0.95),
                       map.counting.map == CellClass::indoors};
    summary.settings.height = map.grid.height;
    map.for_each_layer([&](const LayerKind& kind, const Layer& /*layer*/) { summary.layers.emplace_back(kind.name); });
    for (const Device& transmitter : scene.transmitters) summary.transmitters.push_back(transmitter.name);
    return summary;
}

// Spread by the golden ratio, which no grid's rows can fall in step with.
std::vector<std::uint32_t> sample_of(const std::vector<std::uint32_t>& cells, std::size_t count) {
    if (cells.size() <= count) return cells;
    std::set<std::uint32_t> picked;
    for (double i = 0; picked.size() < count; ++i)
        picked.insert(
            cells[static_cast<std::size_t>(std::fmod(i * std::numbers::phi, 1) * static_cast<double>(cells.size()))]);
    return {picked.begin(), picked.end()};
}

}  // namespace risray
