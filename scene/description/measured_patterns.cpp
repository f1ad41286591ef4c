#include "scene/description/measured_patterns.hpp"

#include <algorithm>
#include <memory>

namespace risray {
namespace {

double loss_at(const PatternCut& cut, double angle) {
    angle -= 360 * std::floor(angle / 360);
    const auto next = cut.upper_bound(angle);
    const auto& [after, loss_after] = next == cut.end() ? *cut.begin() : *next;
    const auto& [before, loss_before] = *std::prev(next == cut.begin() ? cut.end() : next);
    return std::lerp(loss_before, loss_after,
                     std::fmod(angle - before + 360, 360) / std::fmod(after - before + 360, 360));
}

// The angle in which the amplitude changes by the peak's, at the steepest place.
double detail_of(const PatternCut& cut) {
    const auto amplitude = [&](int angle) { return std::pow(10, -loss_at(cut, angle) / 20); };
    double steepest = 1;
    for (int angle = 0; angle < 360; ++angle)
        steepest = std::max(steepest, std::abs(amplitude(angle) - amplitude(angle + 1)) / radians(1));
    return 0.5 / steepest;
}

// Off the cuts, the front and the back of the vertical one are blended and the horizontal one adds its shape.
double loss_towards(const PatternCut& horizontal, const PatternCut& vertical, const Vec3& direction) {
    const double clockwise = -degrees(std::atan2(direction.y, direction.x));
    const double level = length(direction.xy());
    const double down = -degrees(std::atan2(direction.z, level));
    const double back = std::abs(clockwise) / 180;
    const double shape =
        loss_at(horizontal, clockwise) - std::lerp(loss_at(horizontal, 0), loss_at(horizontal, 180), back);
    return std::max(0.0, std::lerp(loss_at(vertical, down), loss_at(vertical, 180 - down), back) + level * shape);
}

std::pair<std::size_t, double> place_among(const std::vector<double>& nodes, double value) {
    const std::size_t i = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, value) - nodes.begin() - 1;
    return {i, std::clamp((value - nodes[i]) / (nodes[i + 1] - nodes[i]), 0.0, 1.0)};
}

double gain_towards(const GainGrid& grid, const Vec3& direction) {
    double azimuth = degrees(std::atan2(direction.y, direction.x));
    azimuth -= 360 * std::floor((azimuth - grid.azimuths[0]) / 360);
    const auto [i, around] = place_among(grid.azimuths, azimuth);
    const auto [j, up] = place_among(grid.elevations, degrees(std::atan2(direction.z, length(direction.xy()))));
    const double* near = &grid.gains_db[i * grid.elevations.size() + j];
    const double* far = near + grid.elevations.size();
    return std::lerp(std::lerp(near[0], near[1], up), std::lerp(far[0], far[1], up), around);
}

double detail_of(const GainGrid& grid) {
    const double peak = std::ranges::max(grid.gains_db);
    const auto amplitude = [&](std::size_t i) { return std::pow(10, (grid.gains_db[i] - peak) / 20); };
    const std::size_t rows = grid.elevations.size();
    double steepest = 1;
    for (std::size_t i = 0; i + rows < grid.gains_db.size(); ++i) {
        steepest = std::max(steepest, std::abs(amplitude(i + rows) - amplitude(i)) /
                                          radians(grid.azimuths[i / rows + 1] - grid.azimuths[i / rows]));
        if ((i + 1) % rows == 0) continue;
        steepest = std::max(steepest, std::abs(amplitude(i + 1) - amplitude(i)) /
                                          radians(grid.elevations[i % rows + 1] - grid.elevations[i % rows]));
    }
    return 0.5 / steepest;
}

}  // namespace

RadiationPattern pattern_of_cuts(double gain_dbi, const PatternCut& horizontal, const PatternCut& vertical) {
    const auto amplitude = [=](const Vec3& direction) {
        return std::pow(10, (gain_dbi - loss_towards(horizontal, vertical, direction)) / 20);
    };
    return {amplitude, std::min(detail_of(horizontal), detail_of(vertical))};
}

RadiationPattern pattern_of_grid(GainGrid grid) {
    const auto shared = std::make_shared<const GainGrid>(std::move(grid));
    return {[shared](const Vec3& direction) { return std::pow(10, gain_towards(*shared, direction) / 20); },
            detail_of(*shared)};
}

}  // namespace risray
