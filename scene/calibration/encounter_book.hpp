#pragma once

#include "scene/calibration/path_groups.hpp"
#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"
#include "scene/rays/ray.hpp"

namespace risray {

/// Says what the paths from one transmitter have met.
class EncounterBook {
public:
    EncounterBook(const Medium& medium, const Unknowns& unknowns, const Antenna& antenna, double frequency);

    /// Of a path that has only set out.
    Encounters leaving(const Vec3& direction) const;
    /// What a wall did to it.
    void add(Ray::Origin event, Index pane, const Vec3& direction, Encounters& met) const;
    Encounters of(const Arrival& arrival) const;

private:
    static constexpr int cosine_steps = 16;

    struct OfMaterial {
        std::size_t number;  // among the unknowns
        std::array<float, cosine_steps> absorbed;
    };

    const Medium& medium_;
    const Antenna& antenna_;
    std::size_t material_count_;
    std::vector<OfMaterial> materials_;  // in the World's order
    std::vector<Frame> tilted_;
};

/// Paths of one class change alike with the unknowns. `distance` is the straight one.
std::uint32_t class_of(const Encounters& met, double distance);

}  // namespace risray
