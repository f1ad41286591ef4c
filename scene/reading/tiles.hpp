#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// `tile` with another profile: a type's name, or a mapping of profile keys. It keeps its size, and the steering of its
/// `own` profile; if the type is the same, it keeps the other keys too.
Tile with_profile(Tile tile, const Value& own, const Value& other, ReadContext& context);

}  // namespace risray
