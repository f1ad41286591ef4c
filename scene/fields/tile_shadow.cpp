// The integral over the rectangle becomes one along its rim (Maggi and Rubinowicz). Distances are measured in the root
// of the detour's phase: a side passes the ray at h, and a corner lies t along it from there.
#include "scene/fields/tile_shadow.hpp"

#include <utility>

#include "scene/fields/locking.hpp"
#include "scene/fields/utd.hpp"
#include "scene/paths/edge_ends.hpp"

namespace risray {
namespace {

// The integral from t to infinity of h exp(-j (h^2 + s^2)) / (h^2 + s^2) ds, over 2 pi knife_edge(h). The two sides of
// a right-angled corner add up to exactly knife_edge(t).
Complex beyond_the_corner(double h, double t) { return share_beyond_a_corner(h, t) * knife_edge(t); }

// `source` and `target` have the side along x, from -half to half, at y = 0, and the rectangle at positive y.
Complex side_integral(const Vec3& source, const Vec3& target, double half, double wavenumber) {
    const double near = std::sqrt(square(source.y) + square(source.z));
    const double far = std::sqrt(square(target.y) + square(target.z));
    const double nearest = (source.x * far + target.x * near) / (near + far);
    const auto way_over = [&](double x) {
        return std::sqrt(square(near) + square(x - source.x)) + std::sqrt(square(far) + square(x - target.x));
    };
    const double shortest = way_over(nearest);
    const auto root_of = [&](double detour) { return std::sqrt(wavenumber * std::max(0.0, detour)); };
    const double h = root_of(shortest - length(target - source));
    const auto up_to = [&](double x) {
        return (x < nearest ? -1.0 : 1.0) * (0.5 - beyond_the_corner(h, root_of(way_over(x) - shortest)));
    };
    return knife_edge(h) * (up_to(half) - up_to(-half));
}

}  // namespace

Complex aperture_share(Vec2 size, const Vec3& source, const Vec3& target, double wavenumber) {
    Vec3 from = source;
    Vec3 to = target;
    Complex rim;
    bool inside = true;
    for (int side = 0; side < 4; ++side) {
        const Vec3 shift{0, size.y / 2, 0};
        const bool within = from.y + from.z / (from.z - to.z) * (to.y - from.y) + shift.y > 0;
        rim += (within ? 1.0 : -1.0) * side_integral(from + shift, to + shift, size.x / 2, wavenumber);
        inside &= within;
        from = {-from.y, from.x, from.z};
        to = {-to.y, to.x, to.z};
        size = {size.y, size.x};
    }
    return (inside ? 1.0 : 0.0) - rim;
}

Shadow shadow_of(const PlatePasses& passes, std::span<const Plate> plates, double wavenumber) {
    Shadow shadow;
    Shadow before;  // the last plane's factors, which are not in `shadow` yet
    for (const PlatePass* last = nullptr; const PlatePass& pass : passes) {
        const Vec2 size = plates[pass.plate].size;
        const double phase = wavenumber * pass.detour;
        const Complex share = aperture_share(size, pass.source, pass.target, wavenumber);
        const Shadow own{1.0 - fade(phase, pass.reach / 2, pass.reach) * share, 1.0 - lock_at(phase) * share};
        const double gap = last != nullptr ? pass.travelled - last->travelled : infinity;
        if (gap < Plate::mounting_gap) {  // plates in one plane are one opening
            before = {before.field + own.field - 1.0, before.mean + own.mean - 1.0};
        } else if (last != nullptr && last->plate == pass.plate) {
            // A plate just clear of a wall is passed twice, but its shadow has had no room to fill in between.
            const double sharp = 1 / (1 + square(2 * pi * gap / (wavenumber * size.x * size.y)));
            const auto joined = [&](Complex a, Complex b) {
                return sharp * (std::norm(a) < std::norm(b) ? a : b) + (1 - sharp) * a * b;
            };
            before = {joined(before.field, own.field), joined(before.mean, own.mean)};
        } else {
            shadow = shadow * std::exchange(before, own);
        }
        last = &pass;
    }
    return shadow * before;
}

}  // namespace risray
