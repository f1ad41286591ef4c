#pragma once

#include "plugin/array/antenna_array.hpp"
#include "plugin/tiles.hpp"

namespace risray {

/// Elements that are known only by their states, as antennas without coupling. An element that is over a wavelength
/// long at `design_frequency` is no single antenna, so along that axis it is a flat mirror.
std::shared_ptr<const AntennaArray> uncoupled_array(const Aperture& aperture, double design_frequency,
                                                    const ElementStates& states,
                                                    std::shared_ptr<const ElementLayout> layout);

}  // namespace risray
