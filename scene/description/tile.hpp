#pragma once

#include "plugin/profile/steering.hpp"
#include "plugin/surface.hpp"
#include "scene/description/diagnostics.hpp"
#include "scene/description/frame.hpp"

namespace risray {

/// The part of a profile that sweeps, placement and tracking change.
struct Recipe {
    std::optional<Steering> steering;
    int cells = 0;             ///< per period; 0 for a profile that is not cut
    std::optional<Vec3> from;  ///< the source's position, if the steering names one
    bool tracks = false;       ///< steered anew for each receiver
};

struct Tile {
    std::string name;
    Location where;
    Vec3 position;      ///< of its centre
    Frame frame;        ///< z is the normal and x is up
    std::string panel;  ///< tiles that share one add as fields; empty for none
    std::string profile_type;
    std::shared_ptr<const Surface> surface;
    Recipe recipe;
    /// The same profile with another size or recipe. Throws std::invalid_argument.
    std::function<std::shared_ptr<const Surface>(Vec2 size, const Recipe&)> rebuild;

    Vec2 size() const { return surface->summary().size; }
    Vec3 to_local(const Vec3& point) const { return frame.to_local(point - position); }

    /// Throws InputError where the tile's model does not reach that frequency.
    std::shared_ptr<const Surface> at_frequency(double frequency) const;

    /// Steered from `recipe.from` to a point in its own frame.
    Tile steered_to(const Vec3& target) const;
};

}  // namespace risray
