// The shortest way between two points within one plane, as a string that is pulled taut around whatever the plane cuts.
#pragma once

#include <optional>

#include "scene/paths/site.hpp"

namespace risray {

/// A plane through two points. Its x runs from the first to the second.
struct Section {
    Vec3 start, along, aside;
    double length;

    Vec3 at(Vec2 place) const { return start + place.x * along + place.y * aside; }
    Vec2 place_of(const Vec3& point) const { return {dot(point - start, along), dot(point - start, aside)}; }
    Plane plane() const { return Plane::through(start, cross(along, aside)); }
};

struct Knot {
    Vec2 place;
    int side = 0;  ///< +1 if the string passes on the left of what it bends around, -1 on the right; 0 at an end
};

/// With both of its ends.
using TautString = SmallVector<Knot, 12>;

/// How far a string stays off a corner; m.
inline constexpr double string_clearance = 2e-3;

struct StringSearch {
    int first_side;
    bool may_change_sides;
    double max_loss_db;  ///< by rough_loss_db
};

/// The way from the section's start to its end passes `obstacle` first. Nothing if no string is found.
std::optional<TautString> pull_taut(const Site& site, const Section& section, Index obstacle,
                                    const StringSearch& search);

/// That of knife edges that are far apart, and far in each other's shadow.
double rough_loss_db(const TautString& string, double wavelength);

}  // namespace risray
