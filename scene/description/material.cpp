#include "scene/description/material.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace risray {
namespace {

struct ItuRow {
    std::string_view name;
    double from_ghz, to_ghz;
    PowerLaw permittivity, conductivity;
};

// Recommendation ITU-R P.2040, Table 3. Where ranges overlap, the first row holds.
constexpr auto itu_table = std::to_array<ItuRow>({
    {"vacuum", 0.001, 100, {1, 0}, {0, 0}},
    {"concrete", 1, 100, {5.24, 0}, {0.0462, 0.7822}},
    {"concrete", 110, 330, {5.17, 0}, {0.0145, 1.09}},
    {"brick", 1, 40, {3.91, 0}, {0.0238, 0.16}},
    {"brick", 110, 330, {4.15, 0}, {0.0006, 1.5712}},
    {"plasterboard", 1, 100, {2.73, 0}, {0.0085, 0.9395}},
    {"plasterboard", 110, 330, {2.56, 0}, {0.0001, 1.7799}},
    {"plasterboard", 100, 400, {2.65, 0}, {0.0002, 1.598}},
    {"wood", 0.001, 100, {1.99, 0}, {0.0047, 1.0718}},
    {"wood", 110, 330, {1.82, 0}, {0.004, 1.0761}},
    {"wood", 100, 400, {2.1183, 0}, {0.0055, 1.1113}},
    {"glass", 0.1, 100, {6.31, 0}, {0.0036, 1.3394}},
    {"glass", 220, 450, {5.79, 0}, {0.0004, 1.658}},
    {"glass", 100, 400, {6.5767, 0}, {0.0012, 1.4697}},
    {"clear_acrylic", 110, 330, {2.58, 0}, {0.0001, 1.6524}},
    {"ceiling_board", 1, 100, {1.48, 0}, {0.0011, 1.075}},
    {"ceiling_board", 220, 450, {1.52, 0}, {0.0029, 1.029}},
    {"ceiling_board", 100, 400, {1.2567, 0}, {0.00013, 1.454}},
    {"chipboard", 1, 100, {2.58, 0}, {0.0217, 0.78}},
    {"chipboard", 100, 200, {2.16, 0}, {0.0023, 1.359}},
    {"plywood", 1, 40, {2.71, 0}, {0.33, 0}},
    {"plywood", 110, 330, {1.94, 0}, {0.0067, 0.9982}},
    {"plywood", 100, 400, {2.17, 0}, {0.0063, 1.045}},
    {"marble", 1, 60, {7.074, 0}, {0.0055, 0.9262}},
    {"marble", 110, 330, {7.94, 0}, {0.0001, 1.733}},
    {"marble", 100, 400, {8.62, 0}, {0.0027, 1.15}},
    {"floorboard", 50, 100, {3.66, 0}, {0.0044, 1.3515}},
    {"floorboard", 220, 300, {5.27, 0}, {2.22e-17, 7.3413}},
    {"floorboard", 300, 400, {5.27, 0}, {0.0003, 2.0298}},
    {"floorboard", 400, 450, {5.27, 0}, {49.8726, 0}},
    {"floorboard", 100, 400, {3.1575, 0}, {0.001675, 1.32775}},
    {"vinyl_tile", 1, 40, {3.62, 0}, {0.0051, 0.8422}},
    {"carpet_tile", 1, 40, {2.08, 0}, {0.0009, 0.82}},
    {"asphalt_concrete", 1, 40, {4.83, 0}, {0.0108, 1.3969}},
    {"metal", 1, 100, {1, 0}, {1e7, 0}},
    {"very_dry_ground", 1, 10, {3, 0}, {0.00015, 2.52}},
    {"medium_dry_ground", 1, 10, {15, -0.1}, {0.035, 1.63}},
    {"wet_ground", 1, 10, {30, -0.4}, {0.15, 1.3}},
});

}  // namespace

Complex Material::complex_permittivity(double frequency) const {
    const double wavenumber = 2 * pi * frequency / speed_of_light;
    return {permittivity.at(frequency), -conductivity.at(frequency) * free_space_impedance / wavenumber};
}

bool Material::transmits(double frequency) const {
    constexpr double opaque_nepers = 23;
    const double wavenumber = 2 * pi * frequency / speed_of_light;
    return thickness && -wavenumber * *thickness * std::sqrt(complex_permittivity(frequency)).imag() < opaque_nepers;
}

std::vector<std::string> itu_material_names() {
    std::vector<std::string> names;
    for (const ItuRow& row : itu_table) {
        if (names.empty() || names.back() != row.name) names.emplace_back(row.name);
    }
    return names;
}

// The recommendation calls its ranges indicative, except those of the grounds.
std::optional<ItuMaterial> itu_material(std::string_view name, double frequency) {
    constexpr double harmless_factor = 1.5;
    const double ghz = frequency / 1e9;
    const auto factor_beyond = [&](const ItuRow& row) { return std::max({1.0, row.from_ghz / ghz, ghz / row.to_ghz}); };
    const ItuRow* nearest = nullptr;
    for (const ItuRow& row : itu_table) {
        if (row.name == name && (nearest == nullptr || factor_beyond(row) < factor_beyond(*nearest))) nearest = &row;
    }
    if (nearest == nullptr) return std::nullopt;
    const std::string range =
        fmt::format("ITU-R P.2040 defines '{}' for {} to {} GHz", name, nearest->from_ghz, nearest->to_ghz);
    const std::string own_values =
        fmt::format("give your own values with materials: {{{}: {{permittivity: ..., conductivity: ...}}}}", name);
    if (name.ends_with("_ground") && factor_beyond(*nearest) > 1) {
        throw std::domain_error(fmt::format(
            "{}, not at {:g} GHz; {}, or take a soil from ITU-R P.527, as in {{{}: {{soil: {{moisture: 20 %}}}}}}",
            range, ghz, own_values, name));
    }
    ItuMaterial found{{std::string(name), nearest->permittivity, nearest->conductivity}};
    if (factor_beyond(*nearest) > harmless_factor && name != "metal" && name != "vacuum") {
        found.doubt =
            fmt::format("{}, so at {:g} GHz its values are extrapolated, and the loss through it may be far off; {}",
                        range, ghz, own_values);
    }
    return found;
}

}  // namespace risray
