#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// A surface that returns more amplifies, beyond any rounding.
inline constexpr double doubtful_reflected_fraction = 1.005;

struct TileState {
    std::string wave;               ///< what lights the tile, in words
    double reflected_fraction = 0;  ///< with what it transmits
    double truncation_error = 0;
    bool lacks_data = false;
    double condition = 1;
};

/// Adds a warning if the tile amplifies, if its orders have not settled or are ill-conditioned, or if it lacks data.
void warn_about_tile(const Tile& tile, const TileState& state, Messages& warnings);

/// Adds a warning if a stack's response to `wave`, which is in its frame, bends too sharply with the angle for each
/// point to answer by itself. A wave that its board guides does that.
void warn_about_resonance(const Tile& tile, const Wave& wave, Messages& warnings);

/// The share of a plane wave that a tile sends on. Elements that absorb cannot amplify, whatever their rim adds.
inline double sent_on_at_most(const Scattering& scattering) {
    const double sent = scattering.reflected_fraction + scattering.transmitted_fraction;
    return scattering.losses && scattering.losses->loads > -1e-3 ? std::min(sent, 1.0) : sent;
}

/// About a printed tile whose loads lie across the `field` that comes from `source`.
void warn_about_polarization(const Tile& tile, const Vec3& source, const CVec3& field, Messages& warnings);

}  // namespace risray
