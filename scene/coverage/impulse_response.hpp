#pragma once

#include "scene/coverage/links.hpp"

namespace risray {

/// Paths in the layout of Sionna's channel impulse response, with their delays not normalized.
/// The remainder's taps follow the exact paths, with random phases that are the same in every run.
struct ImpulseResponse {
    /// By receiver, its port, transmitter, its one port, path, and one time step. Zero where there is no path.
    std::vector<std::complex<float>> gains;
    std::array<std::size_t, 6> gains_shape;
    /// By receiver, transmitter and path; s. -1 where there is no path.
    std::vector<float> delays;
    std::array<std::size_t, 3> delays_shape;
};

ImpulseResponse impulse_response(const Scene& scene, const LinkResults& results);

}  // namespace risray
