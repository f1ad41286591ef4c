#pragma once

#include "scene/paths/site.hpp"

namespace risray {

/// Of devices, tiles, buildings and map cells that lie under the ground.
void warn_about_the_buried(const Scene& scene, const Site& site, Messages& warnings);

/// Of distances over which the air or the earth's curve would matter.
void warn_about_long_links(const Scene& scene, Messages& warnings);

}  // namespace risray
