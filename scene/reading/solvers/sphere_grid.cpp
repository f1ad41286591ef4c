#include "scene/reading/solvers/sphere_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace risray {
namespace {

// Rounded to a thousandth of a degree, as files print them, so that equal angles compare equal.
double within_a_turn(double angle) {
    const double thousandths = std::round(std::fmod(angle, 360) * 1e3);
    return std::fmod(thousandths + 360e3, 360e3) / 1e3;
}

}  // namespace

SphereGrid::SphereGrid(const SolverField& solved) {
    std::map<std::pair<double, double>, Point> known;
    std::set<double> all_thetas;
    std::set<double> all_phis;
    double strongest = 0;
    for (const SolverField::Sample& sample : solved.samples)
        strongest = std::max(strongest, squared_norm(sample.field));
    for (const SolverField::Sample& sample : solved.samples) {
        const bool is_beyond = within_a_turn(sample.theta) > 180;
        const double theta = within_a_turn(is_beyond ? -sample.theta : sample.theta);
        const bool is_a_pole = theta == 0 || theta == 180;
        const double phi = is_a_pole ? 0 : within_a_turn(sample.phi + (is_beyond ? 180 : 0));
        const Point& first =
            known.emplace(std::pair(theta, phi), Point{field_vector(sample), sample.level}).first->second;
        if (!is_a_pole && std::abs(squared_norm(first.field) - squared_norm(sample.field)) > 0.2 * strongest)
            throw InputError(solved.where, fmt::format("theta {:g}, phi {:g} has two values", theta, phi));
        all_thetas.insert(theta);
        if (!is_a_pole) all_phis.insert(phi);
    }
    thetas.assign(all_thetas.begin(), all_thetas.end());
    phis.assign(all_phis.begin(), all_phis.end());
    const auto has_gap = [](const std::vector<double>& angles, double widest) {
        return std::ranges::adjacent_find(angles, [&](double a, double b) { return b - a > widest; }) != angles.end();
    };
    if (phis.empty() || has_gap(phis, 90) || phis.back() - phis[0] < 270 || thetas[0] > 10 || thetas.back() < 80 ||
        has_gap(thetas, 45)) {
        throw InputError(solved.where,
                         "the far field must go all round in phi, and from 0 to at least 80 degrees in theta; export "
                         "the whole sphere");
    }
    for (const double theta : thetas) {
        for (const double phi : phis) {
            const auto found = known.find({theta, theta == 0 || theta == 180 ? 0 : phi});
            if (found == known.end())
                throw InputError(solved.where, fmt::format("the grid has no row for theta {:g}, phi {:g}", theta, phi));
            points.push_back(found->second);
        }
    }
}

double SphereGrid::integral() const {
    double sum = 0;
    for (std::size_t i = 0; i < thetas.size(); ++i) {
        const double above = radians(i > 0 ? (thetas[i - 1] + thetas[i]) / 2 : 0);
        const double below = radians(i + 1 < thetas.size() ? (thetas[i] + thetas[i + 1]) / 2 : thetas[i]);
        for (std::size_t j = 0; j < phis.size(); ++j) {
            const double span = within_a_turn(phis[(j + 1) % phis.size()] - phis[(j + phis.size() - 1) % phis.size()]);
            sum += squared_norm(at(i, j).field) * (std::cos(above) - std::cos(below)) * radians(span / 2);
        }
    }
    return sum;
}

}  // namespace risray
