// What one element adds to the links between all ports is a matrix. A column of G times a row of H has rank one, so the
// element gets as many such terms as that matrix needs.
#pragma once

#include <Eigen/Core>
#include <span>

#include "scene/channels/channel_results.hpp"

namespace risray {

/// Some of a channel's terms, as ElementChannels has them.
struct Terms {
    Eigen::MatrixXcd from_elements, to_elements;
    std::vector<std::int32_t> element{}, layer{};
    Eigen::MatrixXcd sent_back{};  ///< what the scene's own states make of `to_elements`
};

/// `cascade` is by receiving port, sending port and element, for some `elements` without coupling. Each term's row has
/// the size and the phase of `incident`, which is by element and sending port. `reflections` are of all elements.
Terms split_into_terms(const Tensor<Complex>& cascade, const Tensor<Complex>& incident,
                       std::span<const std::int32_t> elements, std::span<const Complex> reflections, bool one_term);

/// Fills in the terms, and the error against `links`: as a share of each link's field, or in a fade of what its terms
/// would give with random phases.
void join_terms(std::span<const Terms> parts, std::span<const Complex> links, ElementChannels& channels);

}  // namespace risray
