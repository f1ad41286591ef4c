// How many rays a weight becomes. Under one, that is Russian roulette, and over one splitting.
#pragma once

#include <numeric>

#include "scene/rays/importance_map.hpp"

namespace risray {

inline constexpr float max_split = 24;

/// n = w I + 0.4 n0, where n0 is the number without an importance. That share is kept since the rays that taught the
/// importances have missed the rarest paths: defensive sampling.
inline float rays_for(float weight, float importance, float unguided) {
    constexpr float defensive_share = 0.4F;
    return weight * std::max(importance, 0.0F) + (importance < 0 ? 1 : defensive_share) * unguided;
}

/// The same for each bin of a place, which gets a share of the weight. It returns their sum.
template <std::size_t count>
float share_out(const std::array<float, count>& shares, float weight, const std::array<float, count>& importances,
                float unguided, std::array<float, count>& rays) {
    for (std::size_t i = 0; i < count; ++i) rays[i] = shares[i] * rays_for(weight, importances[i], unguided);
    const float sum = std::reduce(rays.begin(), rays.end());
    if (sum <= max_split) return sum;
    for (float& some : rays) some *= max_split / sum;
    return max_split;
}

}  // namespace risray
