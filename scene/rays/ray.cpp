#include "scene/rays/ray.hpp"

namespace risray {

RayField RayField::of(const CVec2& first, const CVec2& second) {
    RayField field;
    for (int i = 0; const Complex part : {first.x, second.x, first.y, second.y}) {
        field.real[i] = static_cast<float>(part.real());
        field.imaginary[i++] = static_cast<float>(part.imag());
    }
    return field;
}

// The first field has the strongest antenna's polarization, and the second the one across that. Each has the power that
// the antennas together put into it.
void RayTree::add(Launch launch, std::span<const CVec3> fields, double weight) {
    const Vec3 axis = any_perpendicular(launch.direction);
    const auto parts_of = [&](const CVec3& field) {
        return CVec2{dot(field, axis), dot(field, cross(axis, launch.direction))};
    };
    const CVec2 strongest =
        parts_of(std::ranges::max(fields, {}, [](const CVec3& field) { return squared_norm(field); }));
    if (!(weight * squared_norm(strongest) > std::numeric_limits<float>::min())) return;
    const CVec2 first = strongest / std::sqrt(squared_norm(strongest));
    const auto amounts_of = [&](const CVec3& field) {
        const CVec2 parts = parts_of(field);
        return CVec2{std::conj(first.x) * parts.x + std::conj(first.y) * parts.y,
                     first.x * parts.y - first.y * parts.x};
    };
    Vec2 powers;
    for (const CVec3& field : fields) powers += Vec2{std::norm(amounts_of(field).x), std::norm(amounts_of(field).y)};
    const double total = powers.x + powers.y;
    if (powers.y < tolerance::rounding * total) powers.y = 0;
    for (const CVec3& field : fields) {
        const CVec2 amounts = amounts_of(field);
        sent.push_back({ComplexFloat(amounts.x / std::sqrt(powers.x)),
                        ComplexFloat(powers.y > 0 ? amounts.y / std::sqrt(powers.y) : 0)});
    }
    const CVec2 one = std::sqrt(powers.x / total) * first;
    const CVec2 other = std::sqrt(powers.y / total) * CVec2{-std::conj(first.y), std::conj(first.x)};
    rays.push_back({.from = in_single_precision(launch.from),
                    .direction = in_single_precision(launch.direction),
                    .axis = in_single_precision(axis),
                    .field = RayField::of(one, other),
                    .weight = static_cast<float>(weight * total),
                    .launch = static_cast<Index>(launches.size())});
    launches.push_back(launch);
}

}  // namespace risray
