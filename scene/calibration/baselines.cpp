#include "scene/calibration/baselines.hpp"

#include <algorithm>

#include "scene/fields/antenna_field.hpp"
#include "scene/results/decibels.hpp"

namespace risray {
namespace {

/// level + offset + exponent * term, by least squares.
class Regression {
public:
    Regression(std::span<const double> levels, std::span<const double> terms, const Survey& survey,
               std::span<const int> places, int left_out)
        : levels_(levels), terms_(terms), survey_(survey) {
        std::vector<std::size_t> points;
        for (std::size_t i = 0; i < survey.size(); ++i) {
            if (places[i] == left_out || !std::isfinite(levels[i])) continue;
            points.push_back(i);
            for (Mean* mean : {&means_[survey[i].transmitter], &overall_})
                mean->value += (sample(i) - mean->value) / ++mean->count;
        }
        Vec2 moments;
        for (const std::size_t i : points) {
            const Vec2 deviation = sample(i) - means_[survey[i].transmitter].value;
            moments += deviation.x * deviation;
        }
        exponent = moments.x > 1e-9 ? moments.y / moments.x : 0;
    }

    double at(std::size_t point) const {
        const auto own = means_.find(survey_[point].transmitter);
        const Vec2 mean = (own != means_.end() ? own->second : overall_).value;
        return levels_[point] + mean.y + exponent * (terms_[point] - mean.x);
    }

    double exponent;

private:
    struct Mean {
        Vec2 value;
        double count = 0;
    };

    Vec2 sample(std::size_t point) const { return {terms_[point], survey_[point].power_dbm - levels_[point]}; }

    std::span<const double> levels_, terms_;
    const Survey& survey_;
    std::map<std::size_t, Mean> means_;  // by transmitter
    Mean overall_;
};

Predictions regressed(std::span<const double> levels, std::span<const double> terms, const Survey& survey,
                      std::span<const int> places) {
    const Regression whole(levels, terms, survey, places, -1);
    std::vector<Regression> without;
    for (int place = 0; place <= std::ranges::max(places); ++place)
        without.emplace_back(levels, terms, survey, places, place);
    Predictions predictions{.exponent = whole.exponent};
    for (std::size_t i = 0; i < survey.size(); ++i) {
        predictions.fitted.push_back(whole.at(i));
        predictions.held_out.push_back(without[places[i]].at(i));
    }
    return predictions;
}

}  // namespace

Predictions with_offsets(std::span<const double> levels, const Survey& survey, std::span<const int> places) {
    return regressed(levels, std::vector<double>(levels.size()), survey, places);
}

Predictions distance_law(const Scene& scene, const Survey& survey, std::span<const int> places) {
    constexpr double deepest_null = 1e-3;
    std::vector<double> levels;
    std::vector<double> terms;
    for (const Measurement& point : survey) {
        const Device& transmitter = scene.transmitters[point.transmitter];
        const Vec3 way = point.position - transmitter.position;
        levels.push_back(transmitter.power_dbm +
                         to_db(std::max(deepest_null, squared_norm(antenna_field(transmitter.antenna, 0, unit(way))))));
        terms.push_back(-to_db(length(way)));
    }
    return regressed(levels, terms, survey, places);
}

FitErrors errors_of(const Predictions& predictions, const Survey& survey, double no_path_dbm) {
    FitErrors errors;
    const auto count = static_cast<double>(survey.size());
    for (std::size_t i = 0; i < survey.size(); ++i) {
        const auto miss = [&](double level) {
            return (std::isfinite(level) ? level : no_path_dbm) - survey[i].power_dbm;
        };
        errors.mean_db += miss(predictions.fitted[i]) / count;
        errors.rmse_db += square(miss(predictions.fitted[i])) / count;
        errors.cross_validated_rmse_db += square(miss(predictions.held_out[i])) / count;
        errors.points_without_a_path += std::isfinite(predictions.fitted[i]) ? 0 : 1;
    }
    errors.rmse_db = std::sqrt(errors.rmse_db);
    errors.cross_validated_rmse_db = std::sqrt(errors.cross_validated_rmse_db);
    return errors;
}

}  // namespace risray
