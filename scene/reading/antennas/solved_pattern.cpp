#include <fmt/core.h>

#include <algorithm>

#include "scene/description/measured_patterns.hpp"
#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/solvers/sphere_grid.hpp"

namespace risray {
namespace {

constexpr double nothing_db = -300;

// The gain of a field whose squared norm is 1.
double gain_per_field(const SolverField& solved, const SphereGrid& sphere, std::string& doubt) {
    const double integral = sphere.integral();
    if (!(integral > 1e-200)) throw InputError(solved.where, "the far field is zero everywhere");
    if (solved.efficiency) return std::min(*solved.efficiency, 1.0) * 4 * pi / integral;
    const double watts = integral / (2 * free_space_impedance);
    const bool fits_one_watt = watts >= 0.1 && watts <= 1.02;  // HFSS's default
    if (watts < 0.5 || !fits_one_watt) {
        doubt = fmt::format("the field carries {:.3g} W, and the file does not say what went in, so {}", watts,
                            fits_one_watt ? "1 W is assumed and the gain may be too low"
                                          : "the antenna is taken to have no loss and the gain may be too high");
    }
    return (fits_one_watt ? watts : 1) * 4 * pi / integral;
}

}  // namespace

MeasuredPattern pattern_of(const SolverField& solved, Messages& warnings) {
    if (solved.level == SolverField::Level::cross_section || solved.lit_from)
        throw InputError(solved.where,
                         "this is the field of a scatterer, and not of an antenna; use it for a tile of 'type: table'");
    const SphereGrid sphere(solved);
    MeasuredPattern measured{.frequency = solved.frequency};
    const bool has_gains = solved.level == SolverField::Level::gain;
    const double scale = has_gains ? 0 : gain_per_field(solved, sphere, measured.doubt_about_gain);

    GainGrid grid{sphere.phis};
    grid.azimuths.push_back(sphere.phis[0] + 360);
    const bool is_partial = sphere.thetas.back() < 170;
    if (is_partial) {
        warnings.add(solved.where,
                     fmt::format("the pattern ends at theta {:g}, so nothing is sent or received beyond; unless the "
                                 "antenna stands on a ground plane, export the whole sphere",
                                 sphere.thetas.back()));
        grid.elevations.push_back(89.999 - sphere.thetas.back());
    }
    for (std::size_t row = sphere.thetas.size(); row-- > 0;) grid.elevations.push_back(90 - sphere.thetas[row]);
    for (std::size_t column = 0; column < grid.azimuths.size(); ++column) {
        for (std::size_t up = 0; up < grid.elevations.size(); ++up) {
            const std::size_t row = grid.elevations.size() - 1 - up;
            const auto& [field, level] =
                sphere.at(std::min(row, sphere.thetas.size() - 1), column % sphere.phis.size());
            const double gain = row == sphere.thetas.size() ? 0 : has_gains ? level : scale * squared_norm(field);
            if (gain > 1e10) throw InputError(solved.where, "the gain is above 100 dBi");
            grid.gains_db.push_back(gain > 0 ? std::max(nothing_db, 10 * std::log10(gain)) : nothing_db);
            if (solved.has_fields) grid.fields.push_back(field);
        }
    }
    const Frame& axes = solved.axes;
    const Frame model_axes{axes.to_local(Vec3{1, 0, 0}), axes.to_local(Vec3{0, 1, 0}), axes.to_local(Vec3{0, 0, 1})};
    measured.pattern = seen_from(model_axes, pattern_of_grid(std::move(grid)));
    return measured;
}

}  // namespace risray
