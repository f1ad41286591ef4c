#pragma once

#include <functional>

#include "scene/rays/discrete_distribution.hpp"
#include "scene/rays/importance_map.hpp"

namespace risray {

/// Source biasing: draws launches more often where earlier rays have mattered. A launch is a place in a unit square:
/// that of uniform_direction, or one whose y runs along a lit edge. The squares' cells have their own densities, and
/// are quartered as rays crowd them.
class LaunchDistribution {
public:
    struct Draw {
        Index edge;  ///< no_index for a direction
        Vec2 place;
        double density;  ///< of all launches, in that square
        Index bin;       ///< for its Observation, which has the weight of a density of 1
    };

    /// Directions start half by the gain along a unit vector and half evenly, and edges by their weights.
    LaunchDistribution(const std::function<double(const Vec3&)>& gain, const std::vector<double>& edge_weights);

    Draw draw(Vec2 place) const;

    void add(std::span<const Observation> observations);
    /// Ends a round, and returns the mean response to a launch.
    double update(double launches_so_far);

private:
    struct Cell {
        Index edge;
        Vec2 corner, size;
        double first_density;
        Importance importance;
        std::array<Importance, 4> quarters;  // since the last update

        double area() const { return size.x * size.y; }
        /// How often its quarters cut each side.
        Vec2 cuts() const { return edge == no_index ? Vec2{2, 2} : Vec2{1, 4}; }
    };

    void add_refined(const Cell& cell);
    std::vector<double> importances() const;

    std::vector<Cell> cells_;
    DiscreteDistribution distribution_;
};

}  // namespace risray
