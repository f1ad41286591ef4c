#include "plugin/profile/steering.hpp"

#include <stdexcept>

namespace risray {

Steering::Steering(Vec2 incident, Vec2 reflected) : incident_(incident), reflected_(reflected) {
    if (!(dot(incident, incident) < 1 && dot(reflected, reflected) < 1)) {
        throw std::invalid_argument("the steering grazes the tile; both directions must be in front of it");
    }
    if (order_step() < 1e-3) {
        throw std::invalid_argument(
            "the steering is that of a plain mirror (the period would exceed 1000 wavelengths); "
            "use the metal profile, or turn the tile");
    }
}

Steering Steering::between_angles(double incidence, double reflection) {
    if (!(std::abs(incidence) < pi / 2 && std::abs(reflection) < pi / 2)) {
        throw std::invalid_argument("incidence and reflection must lie between -90 and 90 degrees");
    }
    return {{0, std::sin(incidence)}, {0, std::sin(reflection)}};
}

Steering Steering::refracting(double incidence, double refraction) {
    if (std::abs(incidence - refraction) < 1e-3)
        throw std::invalid_argument("the wave is to go straight on, which needs no pattern; use 'type: layers'");
    Steering steering = between_angles(incidence, refraction);
    steering.crosses_ = true;
    return steering;
}

Steering Steering::between_points(const Vec3& from, const Vec3& to) { return towards(from, to, 0); }

Steering Steering::towards(const Vec3& from, const Vec3& to, double min_step, Faces faces) {
    const auto is_served = [&](const Vec3& point) { return faces == Faces::both || point.z > 0; };
    if (!is_served(from)) throw std::invalid_argument("'from' is not in front of the tile; turn the tile to face it");
    if (!is_served(to)) throw std::invalid_argument("'to' is not in front of the tile; turn the tile to face it");
    const Vec2 incident = -unit(from).xy();
    const Vec2 aside = length(incident) > 0.5 ? -incident / length(incident) : Vec2{0, 1};
    Steering steering(incident,
                      length(unit(to).xy() - incident) < min_step ? incident + min_step * aside : unit(to).xy());
    steering.from_behind_ = from.z < 0;
    steering.crosses_ = from.z * to.z < 0;
    return steering;
}

Steering Steering::focusing(const Vec3& from, const Vec3& to, Faces faces) {
    Steering steering = towards(from, to, slightest_step, faces);
    steering.foci_ = {from, to};
    return steering;
}

Steering Steering::delayed(double path) const {
    Steering steering = *this;
    steering.delay_ += path;
    return steering;
}

AddedPath Steering::added_path(Vec2 point) const {
    if (!foci_) return {delay_ + dot(reflected_ - incident_, point), reflected_ - incident_};
    const AddedPath detour = AddedPath::from_point(foci_->from, point) + AddedPath::from_point(foci_->to, point);
    return AddedPath{delay_ + length(foci_->from) + length(foci_->to)} + detour * -1;
}

AddedPath AddedPath::from_point(const Vec3& source, Vec2 point) {
    const Vec3 ray = Vec3{point.x, point.y, 0} - source;
    const double distance = length(ray);
    const auto [u, v] = ray.xy() / distance;
    return {distance, {u, v}, (1 - u * u) / distance, (1 - v * v) / distance, -u * v / distance};
}

int Steering::wanted_order() const {
    const Vec2 turn = reflected_ - incident_;
    return (std::abs(turn.y) > 1e-12 ? turn.y : turn.x) > 0 ? 1 : -1;
}

}  // namespace risray
