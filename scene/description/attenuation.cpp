#include "scene/description/attenuation.hpp"

#include <algorithm>
#include <initializer_list>

#include "plugin/vectors.hpp"
#include "scene/description/spectral_lines.hpp"

namespace risray {
namespace {

constexpr double zero_celsius = 273.15;   // K
constexpr double vapour_per_hpa = 216.7;  // g K / m^3

double line_shape(double f, double line, double width, double interference) {
    const auto wing = [&](double offset) { return (width - interference * offset) / (square(offset) + square(width)); };
    return f / line * (wing(line - f) + wing(line + f));
}

// P.838's fits: bells of a height, a centre and a width, on a straight line.
double rain_fit(double x, std::initializer_list<std::array<double, 3>> bells, double slope, double offset) {
    double sum = slope * x + offset;
    for (const auto& [height, centre, width] : bells) sum += height * std::exp(-square((x - centre) / width));
    return sum;
}

}  // namespace

// The saturation pressure is Buck's, as in ITU-R P.453.
double water_vapour_at(double humidity, double temperature_c) {
    const double t = temperature_c;
    const double saturated_hpa = 6.1121 * std::exp((18.678 - t / 234.5) * t / (t + 257.14));
    return vapour_per_hpa * humidity * saturated_hpa / (t + zero_celsius);
}

double gas_attenuation(const Air& air, double frequency) {
    const double f = frequency / 1e9;
    const double theta = 300 / (air.temperature_c + zero_celsius);
    const double p = air.pressure_hpa;
    const double e = air.water_vapour * (air.temperature_c + zero_celsius) / vapour_per_hpa;
    const double debye_width = 5.6e-4 * (p + e) * std::pow(theta, 0.8);
    double refractivity = f * p * square(theta) *
                          (6.14e-5 / (debye_width * (1 + square(f / debye_width))) +
                           1.4e-12 * p * std::pow(theta, 1.5) / (1 + 1.9e-5 * std::pow(f, 1.5)));
    for (const auto& [line, a1, a2, a3, a4, a5, a6] : oxygen_lines) {
        const double strength = a1 * 1e-7 * p * std::pow(theta, 3) * std::exp(a2 * (1 - theta));
        const double width = a3 * 1e-4 * (p * std::pow(theta, 0.8 - a4) + 1.1 * e * theta);
        const double interference = (a5 + a6 * theta) * 1e-4 * (p + e) * std::pow(theta, 0.8);
        refractivity += strength * line_shape(f, line, std::sqrt(square(width) + 2.25e-6), interference);
    }
    for (const auto& [line, b1, b2, b3, b4, b5, b6] : water_vapour_lines) {
        const double strength = b1 * 0.1 * e * std::pow(theta, 3.5) * std::exp(b2 * (1 - theta));
        const double width = b3 * 1e-4 * (p * std::pow(theta, b4) + b5 * e * std::pow(theta, b6));
        const double doppler = 0.535 * width + std::sqrt(0.217 * square(width) + 2.1316e-12 * square(line) / theta);
        refractivity += strength * line_shape(f, line, doppler, 0);
    }
    return 0.1820 * f * refractivity / 1e3;
}

double rain_attenuation(double rate, double frequency) {
    const double x = std::log10(std::max(1.0, frequency / 1e9));
    const double k_h = std::pow(10, rain_fit(x,
                                             {{-5.33980, -0.10008, 1.13098},
                                              {-0.35351, 1.26970, 0.45400},
                                              {-0.23789, 0.86036, 0.15354},
                                              {-0.94158, 0.64552, 0.16817}},
                                             -0.18961, 0.71147));
    const double k_v = std::pow(10, rain_fit(x,
                                             {{-3.80595, 0.56934, 0.81061},
                                              {-3.44965, -0.22911, 0.51059},
                                              {-0.39902, 0.73042, 0.11899},
                                              {0.50167, 1.07319, 0.27195}},
                                             -0.16398, 0.63297));
    const double alpha_h = rain_fit(x,
                                    {{-0.14318, 1.82442, -0.55187},
                                     {0.29591, 0.77564, 0.19822},
                                     {0.32177, 0.63773, 0.13164},
                                     {-5.37610, -0.96230, 1.47828},
                                     {16.1721, -3.29980, 3.43990}},
                                    0.67849, -1.95537);
    const double alpha_v = rain_fit(x,
                                    {{-0.07771, 2.33840, -0.76284},
                                     {0.56727, 0.95545, 0.54039},
                                     {-0.20238, 1.14520, 0.26809},
                                     {-48.2991, 0.791669, 0.116226},
                                     {48.5833, 0.791459, 0.116479}},
                                    -0.053739, 0.83433);
    return (k_h + k_v) / 2 * std::pow(rate, (k_h * alpha_h + k_v * alpha_v) / (k_h + k_v)) / 1e3;
}

// Table 1 of the recommendation, which ends at 2.1 GHz, and then its figure 2. The most is its fit to the same wood.
Woodland Woodland::at(double frequency) {
    constexpr auto measured =
        std::to_array<Vec2>({{105.9, 0.04}, {466.475, 0.12}, {949, 0.17}, {1852.2, 0.30}, {2117.5, 0.34}, {30e3, 6}});
    const double mhz = frequency / 1e6;
    const auto* above = std::ranges::lower_bound(measured.begin() + 1, measured.end() - 1, mhz, {}, &Vec2::x);
    const Vec2 below = above[-1];
    const double exponent = std::log(above->y / below.y) / std::log(above->x / below.x);
    return {below.y * std::pow(mhz / below.x, exponent), 1.37 * std::pow(mhz, 0.42)};
}

double Woodland::loss_db(double depth) const { return -most_db * std::expm1(-depth * attenuation / most_db); }

}  // namespace risray
