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

Steering Steering::between_points(const Vec3& from, const Vec3& to) {
    if (!(from.z > 0)) throw std::invalid_argument("'from' is not in front of the tile; turn the tile to face it");
    if (!(to.z > 0)) throw std::invalid_argument("'to' is not in front of the tile; turn the tile to face it");
    return {-unit(from).xy(), unit(to).xy()};
}

int Steering::wanted_order() const {
    const Vec2 turn = reflected_ - incident_;
    return (std::abs(turn.y) > 1e-12 ? turn.y : turn.x) > 0 ? 1 : -1;
}

}  // namespace risray
