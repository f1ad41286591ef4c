#pragma once

#include <functional>

#include "scene/rays/discrete_distribution.hpp"
#include "scene/rays/importance_map.hpp"

namespace risray {

/// Source biasing: draws directions more often where earlier rays have mattered. Its cells have their own densities,
/// and are quartered as rays crowd them.
class LaunchDistribution {
public:
    struct Draw {
        Vec3 direction;
        double density;  ///< against even directions
        Index bin;       ///< for its Observation, which has the weight of an even launch
    };

    /// It starts half by the gain along a unit vector, and half evenly.
    explicit LaunchDistribution(const std::function<double(const Vec3&)>& gain);

    Draw draw(Vec2 place) const;

    void add(std::span<const Observation> observations);
    /// Ends a round, and returns the mean response to a launch.
    double update(double launches_so_far);

private:
    struct Cell {
        Vec2 corner, size;  // in the square of uniform_direction
        double first_density;
        Importance importance;
        std::array<Importance, 4> quarters;  // since the last update

        double area() const { return size.x * size.y; }
    };

    void add_refined(const Cell& cell);
    void set_densities(double learned_share, double mean_importance);

    std::vector<Cell> cells_;
    DiscreteDistribution distribution_;
};

}  // namespace risray
