#include "scene/calibration/encounter_book.hpp"

#include "scene/description/transform.hpp"

namespace risray {
namespace {

double passed_through(const Material& material, double frequency, double cosine) {
    const auto [te, tm] = Slab(material, frequency).transmission(cosine);
    return std::norm(te) + std::norm(tm) + 1e-300;
}

}  // namespace

EncounterBook::EncounterBook(const Medium& medium, const Unknowns& unknowns, const Antenna& antenna, double frequency)
    : medium_(medium), antenna_(antenna), material_count_(unknowns.materials().size()) {
    constexpr double nudge = 0.05;  // downwards, since a lossier wall may count as opaque
    for (const Material& material : medium.site().world.materials()) {
        OfMaterial& own = materials_.emplace_back(OfMaterial{unknowns.number_of(material)});
        Material clearer = material;
        clearer.conductivity.factor *= 1 - nudge;
        for (int step = 0; step < cosine_steps && material.transmits(frequency); ++step) {
            const double cosine = (step + 0.5) / cosine_steps;
            own.absorbed[step] = static_cast<float>(
                std::log(passed_through(clearer, frequency, cosine) / passed_through(material, frequency, cosine)) /
                nudge);
        }
    }
    if (!unknowns.asks_for(Unknown::Kind::tilt) || !antenna.pattern.amplitude) return;
    const Vec3 left = cross(Vec3{0, 0, 1}, antenna.frame.x);
    for (int step = -Encounters::tilt_steps; step <= Encounters::tilt_steps; ++step) {
        tilted_.push_back(Transform::rotation(length(left) > tolerance::contact ? unit(left) : antenna.frame.y,
                                              radians(step * Encounters::tilt_step_deg))
                              .of(antenna.frame));
    }
}

Encounters EncounterBook::leaving(const Vec3& direction) const {
    Encounters met;
    met.materials.resize(material_count_);
    const auto gain_in = [&](const Frame& frame) {
        return std::norm(antenna_.pattern.amplitude(frame.to_local(direction))) + 1e-12;
    };
    for (const Frame& frame : tilted_)
        met.by_tilt.push_back(static_cast<float>(gain_in(frame) / gain_in(antenna_.frame)));
    return met;
}

void EncounterBook::add(Ray::Origin event, Index pane, const Vec3& direction, Encounters& met) const {
    const Pane& wall = medium_.site().world.panes()[pane];
    const double cosine = std::abs(dot(direction, wall.plane.normal));
    const OfMaterial& material = materials_[wall.material];
    if (material.number == material_count_) return;
    Encounters::OfMaterial& own = met.materials[material.number];
    if (event == Ray::Origin::mirrored) ++own.mirrored;
    if (event == Ray::Origin::scattered) ++own.scattered;
    if (event == Ray::Origin::passed)
        own.absorbed += material.absorbed[std::min(cosine_steps - 1, static_cast<int>(cosine * cosine_steps))];
}

Encounters EncounterBook::of(const Arrival& arrival) const {
    Encounters met = leaving(arrival.legs[0]->departure);
    for (const Leg* leg : arrival.legs) {
        const Exposure way = medium_.exposure(*leg);
        met.length += static_cast<float>(way.length);
        met.foliage += static_cast<float>(way.foliage);
        for (const Interaction& wall : leg->interactions) {
            if (wall.step.diffracts()) continue;
            add(wall.step.reflects() ? Ray::Origin::mirrored : Ray::Origin::passed, wall.pane, wall.leaving, met);
        }
    }
    return met;
}

std::uint32_t class_of(const Encounters& met, double distance) {
    float absorbed = 0;
    float scattered = 0;
    for (const Encounters::OfMaterial& material : met.materials) {
        absorbed += material.absorbed;
        scattered += material.scattered;
    }
    std::uint32_t key = 0;
    for (const double grade : {2.0 * std::sqrt(std::max(0.0F, absorbed)), std::min(2.0, 1.0 * scattered),
                               std::ceil(std::log1p(met.foliage / 5.0)), 2 * std::log(met.length / distance)})
        key = 16 * key + static_cast<std::uint32_t>(std::clamp(grade, 0.0, 15.0));
    return key;
}

}  // namespace risray
