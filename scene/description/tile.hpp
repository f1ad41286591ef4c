#pragma once

#include "plugin/profile/steering.hpp"
#include "scene/description/diagnostics.hpp"
#include "scene/description/mounted_tile.hpp"

namespace risray {

struct Profile;

/// The part of a profile that sweeps, placement and tracking change.
struct Recipe {
    std::optional<Steering> steering;
    int cells = 0;                 ///< per period; 0 for a profile that is not cut
    std::optional<Vec3> from, to;  ///< positions, if the steering names them
    bool tracks = false;           ///< steered anew for each receiver
    bool is_hasty = false;         ///< one of many, so that its cells get only a short search
};

/// Holds a plate, which is turned where other tiles are steered.
struct Bracket {
    Vec3 position;  ///< as the scene gives it
    Frame frame;
    std::optional<double> wall_distance;  ///< behind that position; empty for a plate that stands free
};

struct Tile : MountedTile {
    Location where;
    std::string panel;  ///< tiles that share one add as fields; empty for none
    double frequency = 0;
    std::shared_ptr<const Profile> profile;
    Recipe recipe;
    std::optional<Bracket> bracket;

    bool transmits() const { return surface->summary().transmits; }

    /// The same profile with another recipe. Throws std::invalid_argument.
    std::shared_ptr<const Surface> rebuilt(const Recipe& other) const;

    /// Throws InputError where the tile's model does not reach that frequency.
    std::shared_ptr<const Surface> at_frequency(double other) const;

    /// Steered from `recipe.from` to a point in its own frame.
    Tile steered_to(const Vec3& target, bool in_haste = false) const;

    /// A plate that mirrors one point into the other, just clear of its wall. Throws std::invalid_argument.
    Tile turned_between(const Vec3& from, const Vec3& to) const;

    /// How far a plate's front edge is from its wall; m. Nothing for any other tile.
    std::optional<double> sticks_out() const;
};

}  // namespace risray
