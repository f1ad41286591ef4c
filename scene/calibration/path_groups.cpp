#include "scene/calibration/path_groups.hpp"

#include <utility>

#include "scene/results/decibels.hpp"

namespace risray {
namespace {

constexpr double nepers_per_db = std::numbers::ln10 / 10;  // of power

// The places in a level's slopes. Each material's loss and roughness follow.
enum SlopePlace : std::uint8_t { by_offset, by_tilt, by_vegetation, by_clutter, by_materials };

// The logarithm of the gain and its slope for each degree, by a Catmull-Rom spline.
Vec2 tilted_gain(const std::vector<float>& gains, double tilt_deg) {
    if (gains.empty()) return {};
    const int last = 2 * Encounters::tilt_steps;
    const double place = std::clamp(tilt_deg / Encounters::tilt_step_deg + Encounters::tilt_steps, 0.0, 1.0 * last);
    const int below = static_cast<int>(place);
    const auto at = [&](int step) { return std::log(gains[std::clamp(below + step, 0, last)] + 1e-20); };
    const std::array p{at(-1), at(0), at(1), at(2)};
    const double t = place - below;
    const double linear = (p[2] - p[0]) / 2;
    const double quadratic = p[0] - 2.5 * p[1] + 2 * p[2] - p[3] / 2;
    const double cubic = 1.5 * (p[1] - p[2]) + (p[3] - p[0]) / 2;
    return {p[1] + t * (linear + t * (quadratic + t * cubic)),
            (linear + t * (2 * quadratic + 3 * t * cubic)) / Encounters::tilt_step_deg};
}

}  // namespace

void Encounters::blend(const Encounters& other, float share) {
    const auto move = [share](float& mean, float value) { mean += share * (value - mean); };
    move(length, other.length);
    move(foliage, other.foliage);
    for (std::size_t i = 0; i < materials.size(); ++i) {
        move(materials[i].absorbed, other.materials[i].absorbed);
        move(materials[i].mirrored, other.materials[i].mirrored);
        move(materials[i].scattered, other.materials[i].scattered);
    }
    for (std::size_t i = 0; i < by_tilt.size(); ++i) move(by_tilt[i], other.by_tilt[i]);
}

void PathGroup::add(double more, const Encounters& theirs) {
    if (gain == 0) {
        met = theirs;
    } else {
        met.blend(theirs, static_cast<float>(more / (gain + more)));
    }
    gain += more;
}

LevelModel::LevelModel(const Unknowns& unknowns, const Scene& scene, const Survey& survey, Values traced,
                       std::vector<std::vector<PathGroup>> groups)
    : unknowns_(&unknowns), scene_(&scene), survey_(&survey), traced_(std::move(traced)), groups_(std::move(groups)) {}

LevelModel::Levels::Levels(const LevelModel& model, const Values& values)
    : model_(model),
      values_(values),
      woodland_(model.unknowns_->woodland(values)),
      traced_woodland_(model.unknowns_->woodland(model.traced_)) {
    const Unknowns& unknowns = *model.unknowns_;
    for (std::size_t i = 0; i < unknowns.materials().size(); ++i) {
        const double share = values[unknowns.roughness(i)];
        const double traced_share = model.traced_[unknowns.roughness(i)];
        materials_.push_back({std::exp(values[unknowns.loss(i)] - model.traced_[unknowns.loss(i)]),
                              std::log((1 - share) / (1 - traced_share)), share / traced_share});
    }
}

// Returns its gain, and adds that times the slopes of its logarithm.
double LevelModel::Levels::add_group(const PathGroup& group, std::size_t transmitter, Slopes& slopes) const {
    const Unknowns& unknowns = *model_.unknowns_;
    const Encounters& met = group.met;
    const auto change = [&](std::size_t index) { return values_[index] - model_.traced_[index]; };
    const Vec2 tilted = tilted_gain(met.by_tilt, change(unknowns.tilt(transmitter)));
    const double foliage_db = met.foliage > 0 ? woodland_.loss_db(met.foliage) : 0;
    double exponent = tilted.x - nepers_per_db * change(unknowns.clutter()) * met.length;
    if (met.foliage > 0) exponent -= nepers_per_db * (foliage_db - traced_woodland_.loss_db(met.foliage));
    double scatterings = 0;
    double scattered = 0;
    for (std::size_t i = 0; i < met.materials.size(); ++i) {
        exponent +=
            met.materials[i].mirrored * materials_[i].mirrored - met.materials[i].absorbed * (materials_[i].loss - 1);
        scatterings += met.materials[i].scattered;
        scattered += met.materials[i].scattered * materials_[i].scattered;
    }
    if (scattered > 0) exponent += scatterings * std::log(scattered / scatterings);
    const double gain = group.gain * std::exp(std::clamp(exponent, -200.0, 200.0));

    slopes[by_tilt].second += gain * tilted.y;
    slopes[by_vegetation].second -=
        gain * nepers_per_db * woodland_.attenuation * met.foliage * (1 - foliage_db / woodland_.most_db);
    slopes[by_clutter].second -= gain * nepers_per_db * met.length;
    for (std::size_t i = 0; i < met.materials.size(); ++i) {
        const double share = values_[unknowns.roughness(i)];
        const double by_scattering =
            scattered > 0 ? scatterings * met.materials[i].scattered * materials_[i].scattered / (share * scattered)
                          : 0;
        slopes[by_materials + 2 * i].second -= gain * met.materials[i].absorbed * materials_[i].loss;
        slopes[by_materials + 2 * i + 1].second += gain * (by_scattering - met.materials[i].mirrored / (1 - share));
    }
    return gain;
}

double LevelModel::Levels::dbm(std::size_t point, Slopes& slopes) const {
    const Unknowns& unknowns = *model_.unknowns_;
    const std::size_t transmitter = (*model_.survey_)[point].transmitter;
    slopes = {{Unknowns::offset(transmitter), 0},
              {unknowns.tilt(transmitter), 0},
              {unknowns.vegetation(), 0},
              {unknowns.clutter(), 0}};
    for (std::size_t i = 0; i < materials_.size(); ++i)
        slopes.insert(slopes.end(), {{unknowns.loss(i), 0}, {unknowns.roughness(i), 0}});
    double gain = 0;
    for (const PathGroup& group : model_.groups_[point]) gain += add_group(group, transmitter, slopes);
    if (!(gain > 0)) return -infinity;
    for (auto& slope : slopes) slope.second /= gain * nepers_per_db;
    slopes[by_offset].second = 1;
    return model_.scene_->transmitters[transmitter].power_dbm + values_[Unknowns::offset(transmitter)] + to_db(gain);
}

// Where the groups hold too little to stand for the level, a straight path makes up the rest.
void LevelModel::anchor(const Values& values, std::span<const double> levels_dbm) {
    constexpr double most_scaling = 4;
    const Levels levels(*this, values);
    Slopes slopes;
    for (std::size_t point = 0; point < groups_.size(); ++point) {
        const double own = from_db(levels.dbm(point, slopes));
        const double wanted = from_db(levels_dbm[point]);
        std::vector<PathGroup> kept = std::exchange(groups_[point], {});
        if (wanted == 0) continue;
        for (PathGroup& group : kept) group.gain *= std::min(most_scaling, wanted / own);
        if (wanted > most_scaling * own) {
            const Measurement& measurement = (*survey_)[point];
            const double distance =
                length(measurement.position - scene_->transmitters[measurement.transmitter].position);
            groups_[point] = {{1, {static_cast<float>(distance)}}};
            groups_[point][0].gain = (wanted - most_scaling * own) / from_db(levels.dbm(point, slopes));
        }
        std::ranges::move(kept, std::back_inserter(groups_[point]));
    }
}

}  // namespace risray
