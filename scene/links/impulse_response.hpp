#pragma once

#include "scene/links/links.hpp"

namespace risray {

ImpulseResponse impulse_response(const Scene& scene, const LinkResults& results);

}  // namespace risray
