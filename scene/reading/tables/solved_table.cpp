#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/solvers/sphere_grid.hpp"
#include "scene/reading/tables/bistatic_table.hpp"

namespace risray {

BistaticPattern bistatic_pattern_of(const SolverField& solved, const PlaneWave& wave) {
    if (solved.level == SolverField::Level::gain)
        throw InputError(solved.where, "this is an antenna's gain; export the scattered field or the bistatic RCS");
    if (solved.axes != Frame{})
        throw InputError(solved.where, "the far field has axes of its own; export it in the model's");
    if (solved.level == SolverField::Level::none && !solved.has_fields)
        throw InputError(solved.where, "a tile needs the RCS, or the field along theta and phi");
    const SphereGrid sphere(solved);
    // A table's phi runs from +y towards +x, and a solver's from +x towards +y.
    std::vector<std::pair<double, std::size_t>> columns;
    for (const double phi : sphere.phis) columns.emplace_back(radians(std::fmod(450 - phi, 360)), columns.size());
    std::ranges::sort(columns);
    BistaticPattern pattern{wave, solved.frequency};
    for (const auto& [phi, column] : columns) pattern.phis.push_back(phi);
    for (std::size_t row = 0; row < sphere.thetas.size() && sphere.thetas[row] <= 90; ++row) {
        pattern.thetas.push_back(radians(sphere.thetas[row]));
        for (const auto& [phi, column] : columns) {
            const auto& [field, level] = sphere.at(row, column);
            const auto [copolar, crosspolar] =
                ludwig_basis(wave, direction_of(sphere.thetas[row], sphere.phis[column]));
            const CVec2 parts = solved.has_fields ? CVec2{dot(field, copolar), dot(field, crosspolar)} : CVec2{1, 0};
            const bool is_scaled = solved.level == SolverField::Level::cross_section && squared_norm(parts) > 1e-200;
            pattern.fields.push_back((is_scaled ? std::sqrt(std::abs(level) / (4 * pi * squared_norm(parts))) : 1) *
                                     parts);
        }
    }
    return pattern;
}

}  // namespace risray
