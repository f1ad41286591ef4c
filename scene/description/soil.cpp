#include "scene/description/soil.hpp"

#include <algorithm>

namespace risray {
namespace {

Complex relaxation(double strength, double ghz, double corner_ghz) { return strength / Complex{1, ghz / corner_ghz}; }

// Two Debye terms.
Complex water_permittivity(double ghz) {
    constexpr double theta = 300 / 293.15 - 1;
    constexpr double at_rest = 77.66 + 103.3 * theta;
    constexpr double between = 0.0671 * at_rest;
    constexpr double beyond = 3.52 - 7.52 * theta;
    constexpr double corner = 20.2 - 146.4 * theta + 316 * theta * theta;
    return beyond + relaxation(at_rest - between, ghz, corner) + relaxation(between - beyond, ghz, 39.8 * corner);
}

}  // namespace

Complex soil_permittivity(const Soil& soil, double frequency) {
    constexpr double grain_density = 2.65;  // g/cm^3
    constexpr double alpha = 0.65;
    const double ghz = frequency / 1e9;
    const double sand = 100 * soil.sand;
    const double clay = 100 * soil.clay;
    const auto log_of = [](double percent) { return std::log(std::max(percent, 1.0)); };
    const double density =
        1.07256 + 0.078886 * log_of(sand) + 0.038753 * log_of(clay) + 0.032732 * log_of(100 - sand - clay);
    const double low = 0.0467 + 0.2204 * density - 0.004111 * sand - 0.006614 * clay;  // S/m
    const double high = -1.645 + 1.939 * density - 0.0225622 * sand + 0.01594 * clay;
    const Complex conductivity = high + relaxation(low - high, ghz, 1.35);
    const Complex water = water_permittivity(ghz);
    const double pores = 18 / ghz * (grain_density - density) / (grain_density * soil.moisture);
    const double stored = std::max(1.0, water.real() - pores * conductivity.imag());
    const double lost = std::max(0.0, -water.imag() + pores * conductivity.real());

    const double grains = square(1.01 + 0.44 * grain_density) - 0.062;
    const double real = 1 + density / grain_density * (std::pow(grains, alpha) - 1) - soil.moisture +
                        std::pow(soil.moisture, 1.2748 - 0.00519 * sand - 0.00152 * clay) * std::pow(stored, alpha);
    return {std::pow(real, 1 / alpha),
            -std::pow(soil.moisture, (1.33797 - 0.00603 * sand - 0.00166 * clay) / alpha) * lost};
}

}  // namespace risray
