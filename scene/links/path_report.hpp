#pragma once

#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"
#include "scene/links/links.hpp"

namespace risray {

/// An arrival in the user's terms: names, positions and a budget.
Path describe_path(const Scene& scene, const Medium& medium, const Arrival& arrival, const Device& receiver);

}  // namespace risray
