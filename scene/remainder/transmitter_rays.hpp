#pragma once

#include "scene/remainder/launch_pattern.hpp"
#include "scene/remainder/ray_walker.hpp"
#include "scene/team.hpp"

namespace risray {

/// Launches rays from a transmitter. Scouts go first, and find the directions that light the site's dark corners,
/// which then get more rays. They know nothing of receivers or tiles, so neither changes the rays.
class TransmitterRays {
public:
    /// Quick scouting suits a few rays, which then never fork and may go beyond the limits.
    enum class Scouting : std::uint8_t { quick, thorough };

    /// `floor_gain` is the weakest result that matters. A `team` shares the scouting.
    TransmitterRays(const RayWalker& walker, const Device& transmitter, const ExactSet& exact, double floor_gain,
                    Scouting scouting, const Team& team = {});

    void launch(Vec2 place, const PathLimits& limits, Dice& dice, const TrackSink& visit,
                const Chronicler* chronicler = nullptr) const;

private:
    struct Landing;

    Flight flight_along(const LaunchPattern::Draw& draw) const;
    std::vector<Landing> scout(int round, const Team& team) const;
    /// `crowding` is how many landings each launched ray would make if all walls had their even share.
    void learn_from(const std::vector<Landing>& landings, double floor_flux, double crowding);

    const RayWalker& walker_;
    const Antenna& antenna_;
    const ExactSet& exact_;
    Vec3 position_;
    int scouting_volleys_;
    PathLimits scouted_limits_;
    double room_;
    Windows windows_;
    std::vector<double> odds_;  // of each cell of the pattern
    LaunchPattern pattern_;
    double cutoff_ = 0;
};

}  // namespace risray
