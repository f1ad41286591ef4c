// The tiles that risray models. Each function throws std::invalid_argument for values that it cannot model.
#pragma once

#include "plugin/profile/paper_profiles.hpp"
#include "plugin/surface.hpp"

namespace risray {

struct Aperture {
    Vec2 size;             ///< along the tile's x and y; m
    double frequency = 0;  ///< Hz

    double wavelength() const { return speed_of_light / frequency; }
};

/// A perfectly conducting plate.
std::shared_ptr<const Surface> metal_tile(const Aperture& aperture);

/// One of the paper's profiles: `paper_tile(aperture, optimal_profile(steering))`.
std::shared_ptr<const Surface> paper_tile(const Aperture& aperture, const RationalProfile& profile);

/// A `period` (m) of equal cells with these impedances (ohm), from y = 0 towards +y.
std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, double period,
                                            const std::vector<Complex>& impedances);

}  // namespace risray
