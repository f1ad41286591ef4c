#include "scene/calibration/unknowns.hpp"

#include <fmt/core.h>

#include "scene/geometry/shapes.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

using Kind = Unknown::Kind;

constexpr std::size_t max_materials = 12;
constexpr double smoothest = 1e-4;  // share; at none, a path that scatters would have no slope

std::vector<std::string> widest_materials(const Scene& scene) {
    std::map<std::string, double> areas;
    for (const Object& object : scene.objects) {
        double& area = areas[lower(object.material.name)];
        for (const Triangle& triangle : object.triangles) area += length(area_vector(triangle));
    }
    std::vector<std::string> names;
    for (const auto& entry : areas) names.push_back(entry.first);
    std::ranges::stable_sort(names, std::greater(), [&](const std::string& name) { return areas[name]; });
    names.resize(std::min(names.size(), max_materials));
    return names;
}

std::array<bool, fitted_kinds.size()> kinds_in(const CalibrationRequest& request) {
    std::array<bool, fitted_kinds.size()> asked{};
    asked.fill(request.only.empty());
    asked[static_cast<int>(Kind::offset)] = true;
    asked[static_cast<int>(Kind::tilt)] = request.tilts;
    for (const std::string& name : request.only) {
        const auto* kind = std::ranges::find(fitted_kinds, name);
        if (kind == fitted_kinds.end())
            throw InputError(fmt::format("'{}' cannot be fitted; {}", printable(name),
                                         suggestion(name, {fitted_kinds.begin(), fitted_kinds.end()})));
        asked[kind - fitted_kinds.begin()] = true;
    }
    return asked;
}

double typical_distance(const Scene& scene, const Survey& survey) {
    double sum = 0;
    for (const Measurement& point : survey)
        sum += length(point.position - scene.transmitters[point.transmitter].position);
    return sum / static_cast<double>(survey.size());
}

}  // namespace

std::string Unknown::name() const {
    if (kind == Kind::height) return "the height of buildings that have none";
    return fmt::format("the {}{}", fitted_kinds[static_cast<int>(kind)],
                       subject.empty() ? "" : " of '" + subject + "'");
}

Unknowns::Unknowns(const Scene& scene, const Survey& survey, const CalibrationRequest& request)
    : scene_(scene), materials_(widest_materials(scene)) {
    const auto asked = kinds_in(request);
    const auto add = [&](Kind kind, const std::string& subject, double start, Span bounds, double spread,
                         bool exists = true) {
        all_.push_back({kind, subject, start, std::min(start, bounds.from), std::max(start, bounds.to), spread,
                        exists && asked[static_cast<int>(kind)]});
    };
    for (const Device& device : scene.transmitters) add(Kind::offset, device.name, 0, {-80, 80}, 100);
    for (const Device& device : scene.transmitters)
        add(Kind::tilt, device.name, 0, {-15, 15}, 6, static_cast<bool>(device.antenna.pattern.amplitude));
    std::vector<bool> transmits(materials_.size() + 1);
    std::vector<double> shares(transmits.size());
    for (const Object& object : scene.objects) {
        const std::size_t number = number_of(object.material);
        transmits[number] = transmits[number] || object.material.transmits(scene.frequency);
        shares[number] = square(object.material.scattering.value_or(scene.propagation.scattering));
    }
    for (std::size_t i = 0; i < materials_.size(); ++i)
        add(Kind::loss, materials_[i], 0, {std::log(0.05), std::log(50)}, 1, transmits[i]);
    for (std::size_t i = 0; i < materials_.size(); ++i)
        add(Kind::roughness, materials_[i], std::clamp(shares[i], smoothest, 1 - smoothest), {smoothest, 0.81}, 0.3);
    add(Kind::vegetation, "", 0, {std::log(0.02), std::log(5)}, 1, !scene.vegetation.empty());
    const double per_decibel = 1 / typical_distance(scene, survey);
    add(Kind::clutter, "", scene.propagation.clutter, {0, std::min(10.0, 40 * per_decibel)}, 8 * per_decibel);
    const double height = scene.guessed_height.value_or(10);
    add(Kind::height, "", 0, {std::log(3 / height), std::log(60 / height)}, 0.6, scene.guessed_height.has_value());
}

Values Unknowns::start() const {
    Values values;
    for (const Unknown& unknown : all_) values.push_back(unknown.start);
    return values;
}

bool Unknowns::asks_for(Kind kind) const {
    return std::ranges::any_of(all_,
                               [&](const Unknown& unknown) { return unknown.kind == kind && unknown.is_asked_for; });
}

std::size_t Unknowns::number_of(const Material& material) const {
    return std::ranges::find(materials_, lower(material.name)) - materials_.begin();
}

Woodland Unknowns::woodland(const Values& values) const {
    return {shown(vegetation(), values[vegetation()]), scene_.propagation.woodland(scene_.frequency).most_db};
}

double Unknowns::shown(std::size_t index, double value) const {
    const auto adjusted = scene_.adjustments.find(all_[index].subject);
    switch (all_[index].kind) {
        case Kind::loss:
            return std::exp(value) * (adjusted != scene_.adjustments.end() ? adjusted->second.loss : 1);
        case Kind::roughness:
            return value > smoothest ? std::sqrt(value) : 0;
        case Kind::vegetation:
            return std::exp(value) * scene_.propagation.woodland(scene_.frequency).attenuation;
        case Kind::height:
            return std::exp(value) * scene_.guessed_height.value_or(0);
        default:
            return value;
    }
}

Tuning Unknowns::tuning(const Values& values) const {
    const auto changed = [&](std::size_t index) {
        return values[index] != all_[index].start ? std::optional(shown(index, values[index])) : std::nullopt;
    };
    Tuning result{.foliage_attenuation = changed(vegetation()),
                  .clutter = changed(clutter()),
                  .guessed_height = changed(height())};
    for (std::size_t i = 0; i < scene_.transmitters.size(); ++i) {
        result.offsets_db.push_back(values[offset(i)]);
        result.tilts_deg.push_back(values[tilt(i)]);
    }
    for (std::size_t i = 0; i < materials_.size(); ++i) {
        if (!changed(loss(i)) && !changed(roughness(i))) continue;
        Adjustment& adjustment = result.adjustments[materials_[i]];
        if (scene_.adjustments.contains(materials_[i])) adjustment = scene_.adjustments.at(materials_[i]);
        adjustment.loss = shown(loss(i), values[loss(i)]);
        if (changed(roughness(i))) adjustment.scattering = changed(roughness(i));
    }
    return result;
}

FittedValue Unknowns::described(std::size_t index, double value, double deviation) const {
    constexpr std::array units{"dB", "deg", "times", "", "dB/m", "dB/m", "m"};
    const Unknown& unknown = all_[index];
    const auto kind = static_cast<int>(unknown.kind);
    const double error = std::max(shown(index, value + 2 * deviation) - shown(index, value),
                                  shown(index, value) - shown(index, std::max(unknown.low, value - 2 * deviation)));
    const bool is_fitted = !std::isnan(deviation);
    return {fitted_kinds[kind],  unknown.subject,         units[kind], shown(index, unknown.start),
            shown(index, value), is_fitted ? error : NAN, is_fitted};
}

}  // namespace risray
