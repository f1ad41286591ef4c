#pragma once

#include "scene/coverage/links.hpp"
#include "scene/fields/arrival.hpp"
#include "scene/fields/medium.hpp"

namespace risray {

/// An arrival in the user's terms: names, positions and a budget.
Path describe_path(const Scene& scene, const Medium& medium, const Arrival& arrival, const Device& receiver);

}  // namespace risray
