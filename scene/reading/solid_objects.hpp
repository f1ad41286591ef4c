// The key `solid`.
#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// Each closed body becomes slabs, as thick as it is drawn. Open surfaces stay as they are. Throws InputError.
/// `are_elements` says that each object is one solid, even if its faces do not quite touch.
std::vector<Object> as_slabs(const std::vector<Object>& objects, bool are_elements, const Location& where,
                             Messages& warnings);

/// Where a wave would pay for a wall at each of its two faces.
void warn_about_thin_solids(const std::vector<Object>& objects, double frequency, const Location& where,
                            Messages& warnings);

}  // namespace risray
