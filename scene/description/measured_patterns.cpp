#include "scene/description/measured_patterns.hpp"

#include <algorithm>
#include <memory>

#include "scene/description/bearings.hpp"

namespace risray {
namespace {

// The angle in which the amplitude changes by the peak's, at the steepest place.
double detail_of(const PatternCut& cut) {
    const auto amplitude = [&](int angle) { return std::pow(10, -loss_at(cut, angle) / 20); };
    double steepest = 1;
    for (int angle = 0; angle < 360; ++angle)
        steepest = std::max(steepest, std::abs(amplitude(angle) - amplitude(angle + 1)) / radians(1));
    return 0.5 / steepest;
}

// The angle of the least loss from `low` to `high`; of equal ones, the nearest to 0.
double strongest_angle(const PatternCut& cut, double low, double high) {
    constexpr double as_good = 1e-3;  // dB for each degree
    double best = 0;
    for (const auto& [turn, loss] : cut) {
        const double angle = std::remainder(turn, 360);
        if (angle >= low && angle <= high &&
            loss + as_good * std::abs(angle) < loss_at(cut, best) + as_good * std::abs(best))
            best = angle;
    }
    return best;
}

/// The vertical cut lies in the plane through the beam, and the horizontal one on the cone through it.
class CrossedCuts {
public:
    CrossedCuts(PatternCut horizontal, PatternCut vertical)
        : horizontal_(std::move(horizontal)),
          vertical_(std::move(vertical)),
          beam_azimuth_(strongest_angle(horizontal_, -180, 180)),
          beam_down_(strongest_angle(vertical_, -90, 90)) {
        const auto mismatch = [&](double azimuth, double down) {
            return std::abs(loss_at(horizontal_, azimuth) - loss_at(vertical_, down));
        };
        // Cuts that share a weak sample straight ahead were sliced there from a whole pattern.
        const bool cross_ahead = loss_at(horizontal_, 0) > 0.3 && mismatch(0, 0) < 0.005;
        if (cross_ahead || loss_at(horizontal_, 0) - loss_at(horizontal_, beam_azimuth_) < 0.1) beam_azimuth_ = 0;
        if (cross_ahead || mismatch(beam_azimuth_, 0) + 0.5 < mismatch(beam_azimuth_, beam_down_)) beam_down_ = 0;
        // So near to the axis, the horizontal cut can give only a shape.
        shape_only_ = std::abs(beam_down_) > 45;
    }

    // The vertical cut's front serves the front half, and fades into its back. The horizontal one adds its shape.
    // Where the two disagree, the horizontal one wins on its own cone, and the vertical one a few degrees off it.
    double loss_towards(const Vec3& direction) const {
        constexpr double disputed = 2;  // degrees
        const double clockwise = -azimuth_deg(direction);
        const double down = -elevation_deg(direction);
        const double aside = std::abs(std::remainder(clockwise - beam_azimuth_, 360));
        const double back = aside <= 90 ? 0 : square(std::cos(radians(aside)));
        const auto vertical = [&](double at) {
            return std::lerp(loss_at(vertical_, at), loss_at(vertical_, 180 - at), back);
        };
        const double in_the_plane =
            std::lerp(loss_at(horizontal_, beam_azimuth_), loss_at(horizontal_, beam_azimuth_ + 180), back);
        const double level = std::min(1.0, length(direction.xy()) / (shape_only_ ? 1 : std::cos(radians(beam_down_))));
        const double dispute = shape_only_ ? 0 : std::exp(-square((down - beam_down_) / disputed));
        return std::max(0.0, vertical(down) + level * (loss_at(horizontal_, clockwise) - in_the_plane) +
                                 dispute * (in_the_plane - vertical(beam_down_)));
    }

private:
    PatternCut horizontal_, vertical_;
    double beam_azimuth_, beam_down_;
    bool shape_only_;
};

std::pair<std::size_t, double> place_among(const std::vector<double>& nodes, double value) {
    const std::size_t i = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, value) - nodes.begin() - 1;
    return {i, std::clamp((value - nodes[i]) / (nodes[i + 1] - nodes[i]), 0.0, 1.0)};
}

template <class Value>
Value interpolated(const GainGrid& grid, const std::vector<Value>& values, const Vec3& direction) {
    double azimuth = azimuth_deg(direction);
    azimuth -= 360 * std::floor((azimuth - grid.azimuths[0]) / 360);
    const auto [i, around] = place_among(grid.azimuths, azimuth);
    const auto [j, up] = place_among(grid.elevations, elevation_deg(direction));
    const Value* near = &values[i * grid.elevations.size() + j];
    const Value* far = near + grid.elevations.size();
    return (1 - around) * ((1 - up) * near[0] + up * near[1]) + around * ((1 - up) * far[0] + up * far[1]);
}

double detail_of(const GainGrid& grid) {
    const double peak = std::ranges::max(grid.gains_db);
    const auto amplitude = [&](std::size_t i) { return std::pow(10, (grid.gains_db[i] - peak) / 20); };
    const std::size_t rows = grid.elevations.size();
    double steepest = 1;
    for (std::size_t i = 0; i + rows < grid.gains_db.size(); ++i) {
        if (i % rows == 0 && grid.elevations[1] - grid.elevations[0] < 0.01) continue;  // the edge of a half space
        steepest = std::max(steepest, std::abs(amplitude(i + rows) - amplitude(i)) /
                                          radians(grid.azimuths[i / rows + 1] - grid.azimuths[i / rows]));
        if ((i + 1) % rows == 0) continue;
        steepest = std::max(steepest, std::abs(amplitude(i + 1) - amplitude(i)) /
                                          radians(grid.elevations[i % rows + 1] - grid.elevations[i % rows]));
    }
    return 0.5 / steepest;
}

}  // namespace

double loss_at(const PatternCut& cut, double angle) {
    angle -= 360 * std::floor(angle / 360);
    const auto next = cut.upper_bound(angle);
    const auto& [after, loss_after] = next == cut.end() ? *cut.begin() : *next;
    const auto& [before, loss_before] = *std::prev(next == cut.begin() ? cut.end() : next);
    return std::lerp(loss_before, loss_after,
                     std::fmod(angle - before + 360, 360) / std::fmod(after - before + 360, 360));
}

RadiationPattern pattern_of_cuts(double gain_dbi, const PatternCut& horizontal, const PatternCut& vertical) {
    const auto amplitude = [gain_dbi,
                            cuts = std::make_shared<const CrossedCuts>(horizontal, vertical)](const Vec3& direction) {
        return std::pow(10, (gain_dbi - cuts->loss_towards(direction)) / 20);
    };
    return {amplitude, std::min(detail_of(horizontal), detail_of(vertical))};
}

// The size of a field is interpolated apart, since a phase that turns between two samples would shrink it.
RadiationPattern pattern_of_grid(GainGrid given) {
    const auto grid = std::make_shared<const GainGrid>(std::move(given));
    const auto amplitude = [grid](const Vec3& direction) {
        return std::pow(10, interpolated(*grid, grid->gains_db, direction) / 20);
    };
    if (grid->fields.empty()) return {amplitude, detail_of(*grid)};
    const auto field = [grid, amplitude](const Vec3& direction) {
        const CVec3 shape = across(interpolated(*grid, grid->fields, direction), direction);
        return squared_norm(shape) > 1e-200 ? amplitude(direction) / std::sqrt(squared_norm(shape)) * shape : CVec3{};
    };
    return {amplitude, detail_of(*grid), field};
}

RadiationPattern seen_from(const Frame& axes, const RadiationPattern& pattern) {
    if (axes == Frame{}) return pattern;
    RadiationPattern turned{[=](const Vec3& direction) { return pattern.amplitude(axes.to_world(direction)); },
                            pattern.detail};
    if (pattern.field)
        turned.field = [=](const Vec3& direction) { return axes.to_local(pattern.field(axes.to_world(direction))); };
    return turned;
}

RadiationPattern scaled(const RadiationPattern& pattern, double factor) {
    RadiationPattern louder{[=](const Vec3& direction) { return factor * pattern.amplitude(direction); },
                            pattern.detail};
    if (pattern.field) louder.field = [=](const Vec3& direction) { return factor * pattern.field(direction); };
    return louder;
}

// On a grid of two degrees, and then on ever finer ones around the best.
PatternPeak peak_of(const RadiationPattern& pattern, double within) {
    PatternPeak peak;
    Vec2 best;
    const auto search = [&](Vec2 centre, double step, int columns, int rows) {
        for (int i = -columns; i <= columns; ++i) {
            for (int j = -rows; j <= rows; ++j) {
                const Vec2 angles = centre + step * Vec2{1.0 * i, 1.0 * j};
                const Vec3 direction{std::cos(angles.y) * std::cos(angles.x), std::cos(angles.y) * std::sin(angles.x),
                                     std::sin(angles.y)};
                const double amplitude = direction.x >= std::cos(within) ? std::abs(pattern.amplitude(direction)) : 0;
                if (amplitude <= peak.amplitude * (1 + 1e-9)) continue;
                peak = {direction, amplitude};
                best = angles;
            }
        }
    };
    search({}, 0, 0, 0);  // of equal directions, the boresight stays
    search({}, radians(2), 90, 45);
    for (const double step : {0.5, 0.1, 0.02}) search(best, radians(step), 5, 5);
    return peak;
}

}  // namespace risray
