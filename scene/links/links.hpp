#pragma once

#include "scene/description/scene.hpp"
#include "scene/progress.hpp"
#include "scene/results/link_results.hpp"

namespace risray {

class Site;
struct Relay;

/// Throws InputError if the scene has no transmitter or no receiver.
/// `response_points` frequencies, from one end of the scene's band to the other, make each link's response.
LinkResults compute_links(const Scene& scene, const Progress& progress = no_progress, int response_points = 0,
                          bool lists_paths = true);

/// What each of the scene's repeaters hears with these tiles, and what it makes of that.
std::vector<Relay> feed_repeaters(const Scene& scene, const Site& site, const Variant& variant,
                                  const Progress& progress, Messages& warnings);

}  // namespace risray
