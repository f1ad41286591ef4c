// What a scene holds, for people.
#pragma once

#include "scene/description/scene.hpp"
#include "scene/output/table.hpp"

namespace risray {

Table materials_table(const Scene& scene);

/// "all paths, to 0.5 dB above -107 dBm"
std::string propagation_text(const Scene& scene);

std::string to_text(const Scene& scene);

}  // namespace risray
