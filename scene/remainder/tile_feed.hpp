#pragma once

#include "scene/fields/field_solver.hpp"
#include "scene/rays/discrete_distribution.hpp"
#include "scene/rays/random_walk.hpp"
#include "scene/team.hpp"

namespace risray {

/// All the power that one transmitter brings to one face of a tile: along exact legs, and along the rays that were
/// launched from the tile and found the transmitter.
class TileFeed {
public:
    /// A piece of that power. Vectors are in the face's frame.
    struct Sample {
        Vec2 point;
        Vec3 direction;
        CVec3 field;   ///< a unit vector
        double power;  ///< its mean over all samples is the share of the transmitter's power that the tile gets
        double travelled;
        Counts counts;
        const IncomingWaves::Source* lighting = nullptr;  ///< the exact wave that it is part of, if it lights the tile
    };

    /// One for each transmitter. They ignore the user's limits.
    static std::vector<TileFeed> of_illumination(const FieldSolver& fields, const RandomWalk& walk,
                                                 const Illumination& illumination, const Team& team);

    bool is_dark() const { return !(distribution_.total() > 0); }
    /// The error of the power that rays found, as a share of the whole's part in a remainder, at 95 %.
    double relative_error() const { return relative_error_; }

    /// Nothing where the wave misses the tile.
    std::optional<Sample> sample(double place, RandomStream& random) const;

private:
    struct ExactPart {
        const IncomingWaves::Source* source;
        const LegPart* part;
        std::span<const Wave> waves;  // one, or all the pieces of a handed wave
    };

    TileFeed(const IncomingWaves& incoming, Index transmitter, const Site& site, std::vector<Sample> found);

    Vec2 size_;
    double wavenumber_;
    std::vector<ExactPart> exact_;
    std::vector<Sample> found_;
    DiscreteDistribution distribution_;  // over the exact parts, then the rays
    double relative_error_ = 0;
};

}  // namespace risray
