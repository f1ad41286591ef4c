#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// `tile` with another profile: a type's name, or a mapping of profile keys. It keeps its size, and those keys
/// of its `own` profile that the new type takes, such as the steering.
Tile with_profile(Tile tile, const Value& own, const Value& other, ReadContext& context);

}  // namespace risray
