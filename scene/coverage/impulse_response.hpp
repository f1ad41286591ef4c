#pragma once

#include "scene/coverage/links.hpp"

namespace risray {

ImpulseResponse impulse_response(const Scene& scene, const LinkResults& results);

}  // namespace risray
