#pragma once

#include "scene/fields/medium.hpp"
#include "scene/remainder/flight.hpp"
#include "scene/remainder/volley.hpp"
#include "scene/remainder/windows.hpp"

namespace risray {

/// Follows a launched ray from wall to wall. At each it reflects, scatters or passes by chance, and its field makes up
/// for the odds. Weak rays play Russian roulette, so on average no power is lost however long the path.
class RayWalker {
public:
    struct Rules {
        const ExactSet& exact;  ///< of the ray's source
        PathLimits limits;
        double cutoff;  ///< the squared field below which roulette starts
        bool tiles_absorb = false;
        const Windows* windows = nullptr;  ///< without them, a ray never forks at a wall
        int max_walls = 1 << 16;
        const Chronicler* chronicler = nullptr;
    };

    explicit RayWalker(const Medium& medium);

    const Site& site() const { return medium_.site(); }

    void walk(const Flight& first, const Rules& rules, Dice& dice, const TrackSink& visit) const;

private:
    /// A slab's smooth reflection and its transmission.
    using Response = std::array<Coefficients, 2>;

    Response response(Index pane, double cosine) const;
    double distance_to_a_tile(const Flight& ray, const RayHit& hit) const;
    bool lands_on_a_tile(const Flight& ray, Index facet, const Vec3& point, bool passes) const;
    void meet_wall(const Flight& ray, const RayHit& hit, const Rules& rules, bool may_fork, Dice& dice,
                   Pending& pending) const;

    const Medium& medium_;
    std::vector<std::vector<Response>> tables_;  // by material, then by the cosine of incidence
};

}  // namespace risray
