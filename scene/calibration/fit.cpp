#include "scene/calibration/fit.hpp"

#include <Eigen/Cholesky>
#include <numeric>

#include "scene/calibration/places.hpp"

namespace risray {
namespace {

constexpr double outlier_db = 20;  // beyond this a residual counts by its size and not its square, as in Huber's loss
constexpr double least_variance = 0.25;  // dB^2, which the tracer's own error makes
constexpr int max_steps = 40;
constexpr double settled_cost = 1e-3;

}  // namespace

/// Half of the cost's curvature and of its downhill slope, by Gauss and Newton. What is not free has no slope.
struct Fitter::Normals {
    Eigen::MatrixXd curvature;
    Eigen::VectorXd descent;
    double cost = 0;

    void hold(Eigen::Index index) {
        curvature.row(index).setZero();
        curvature.col(index).setZero();
        curvature(index, index) = 1;
        descent(index) = 0;
    }
};

Fitter::Fitter(const Unknowns& unknowns, const Survey& survey, double no_path_dbm)
    : points(survey.size()), unknowns_(unknowns), survey_(survey), no_path_dbm_(no_path_dbm) {
    std::iota(points.begin(), points.end(), 0);
    for (std::size_t i = 0; i < unknowns.size(); ++i)
        is_free.push_back(unknowns[i].is_asked_for && i != unknowns.height());
}

Fitter::Normals Fitter::normals(const LevelModel& model, const Values& values) const {
    const auto size = std::ssize(values);
    Normals sums{Eigen::MatrixXd::Zero(size, size), Eigen::VectorXd::Zero(size)};
    const LevelModel::Levels levels(model, values);
    Slopes slopes;
    for (const std::size_t point : points) {
        const double level = levels.dbm(point, slopes);
        const double residual = survey_[point].power_dbm - (std::isfinite(level) ? level : no_path_dbm_);
        const double kept = std::min(std::abs(residual), outlier_db);
        sums.cost += kept * (2 * std::abs(residual) - kept) / variance;
        const double weight = outlier_db / std::max(std::abs(residual), outlier_db) / variance;
        std::erase_if(slopes, [&](const auto& slope) { return !is_free[slope.first] || slope.second == 0; });
        for (const auto& [row, slope] : slopes) {
            sums.descent(static_cast<Eigen::Index>(row)) += weight * slope * residual;
            for (const auto& [column, other] : slopes)
                sums.curvature(static_cast<Eigen::Index>(row), static_cast<Eigen::Index>(column)) +=
                    weight * slope * other;
        }
    }
    for (Eigen::Index i = 0; i < size; ++i) {
        const Unknown& unknown = unknowns_[i];
        sums.cost += square((values[i] - unknown.start) / unknown.spread);
        sums.descent(i) -= (values[i] - unknown.start) / square(unknown.spread);
        sums.curvature(i, i) += 1 / square(unknown.spread);
        if (!is_free[i]) sums.hold(i);
    }
    return sums;
}

Fit Fitter::fit(const LevelModel& model, Values start) const {
    Normals here = normals(model, start);
    Fit best{std::move(start), here.cost};
    for (int step = 0; step < max_steps; ++step) {
        for (Eigen::Index i = 0; i < here.descent.size(); ++i) {
            if (here.descent(i) < 0 ? best.values[i] <= unknowns_[i].low : best.values[i] >= unknowns_[i].high)
                here.hold(i);
        }
        Eigen::VectorXd stride = here.curvature.ldlt().solve(here.descent);
        const double before = best.cost;
        for (; best.cost == before && stride.dot(here.descent) > settled_cost; stride /= 2) {
            Values tried = best.values;
            for (Eigen::Index i = 0; i < stride.size(); ++i)
                tried[i] = std::clamp(tried[i] + stride(i), unknowns_[i].low, unknowns_[i].high);
            if (Normals there = normals(model, tried); there.cost < best.cost) {
                best = {std::move(tried), there.cost};
                here = std::move(there);
            }
        }
        if (before - best.cost < settled_cost) break;
    }
    return best;
}

std::vector<Doubt> Fitter::doubts(const LevelModel& model, const Values& values) const {
    const Eigen::MatrixXd curvature = normals(model, values).curvature;
    const Eigen::MatrixXd covariance =
        curvature.ldlt().solve(Eigen::MatrixXd::Identity(curvature.rows(), curvature.cols()));
    std::vector<Doubt> found(values.size());
    for (Eigen::Index i = 0; i < curvature.rows(); ++i) {
        if (!is_free[i]) continue;
        Eigen::VectorXd likeness = covariance.col(i).cwiseAbs2().cwiseQuotient(covariance.diagonal());
        likeness(i) = 0;
        Eigen::Index partner = 0;
        likeness.maxCoeff(&partner);
        found[i] = {std::sqrt(covariance(i, i)), 1 / std::sqrt(curvature(i, i)), static_cast<std::size_t>(partner)};
    }
    return found;
}

void Fitter::weigh_residuals(const LevelModel& model, const Values& values) {
    constexpr int neighbourhoods = 64;
    const std::vector<int> places = places_of(survey_, neighbourhoods);
    const LevelModel::Levels levels(model, values);
    std::map<std::pair<int, std::size_t>, double> sums;  // by place and transmitter
    double squares = 0;
    Slopes slopes;
    for (const std::size_t point : points) {
        const double level = levels.dbm(point, slopes);
        const double residual =
            std::isfinite(level) ? std::clamp(survey_[point].power_dbm - level, -outlier_db, outlier_db) : 0;
        sums[{places[point], survey_[point].transmitter}] += residual;
        squares += square(residual);
    }
    double by_places = 0;
    for (const auto& entry : sums) by_places += square(entry.second);
    variance = std::max(least_variance, std::max(squares, by_places) / static_cast<double>(points.size()));
}

}  // namespace risray
