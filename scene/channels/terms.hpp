// What one element adds to the links between all ports is a matrix. A column of G times a row of H has rank one, so the
// element gets as many such terms as that matrix needs.
#pragma once

#include <span>

#include "scene/channels/channel_results.hpp"

namespace risray {

/// Fills in the two matrices and `element`. `cascade` is by receiving port, sending port and element. Each term's row
/// has the size and the phase of `incident`, which is by element and sending port.
void split_into_terms(const Tensor<Complex>& cascade, const Tensor<Complex>& incident, bool one_term,
                      ElementChannels& channels);

/// As a share of each link's field, or in a fade of what its terms would give with random phases.
double largest_error(const ElementChannels& channels, const Tensor<Complex>& cascade, std::span<const Complex> links);

}  // namespace risray
