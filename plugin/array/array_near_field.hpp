#pragma once

#include "plugin/array/antenna_array.hpp"
#include "plugin/tile/caching_reradiation.hpp"

namespace risray {

/// The relative residual at which a circuit is solved for links and patterns.
inline constexpr double circuit_tolerance = 1e-3;

/// What each channel of each antenna receives from `source`.
Eigen::MatrixXcd received_waves(const AntennaArray& array, const Wave& source);

/// An observer receives this times the sum of its own received waves times the sent ones, channel by channel.
inline Complex reception_factor(const AntennaGrid& grid) { return imaginary_unit * grid.wavenumber / (2 * pi); }

/// The sum over the antennas of a tile of `size`, at any distance. The circuit is solved when it is first needed.
std::unique_ptr<const CachingReradiation> illuminate_array(std::shared_ptr<const AntennaArray> array, Vec2 size,
                                                           const Wave& source);

}  // namespace risray
