#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// Gives a tile that has its position and frame its surface.
void read_surface(const Value& profile, const Value& size, Tile& tile, ReadContext& context);

/// Whether a study's profile is `none`.
bool removes_the_tiles(const Node& profile);

/// Throws InputError unless a profile, or a profile's name, has a known type and only that type's keys.
void check_profile_keys(const Value& profile, ReadContext& context);

/// `tile` with another profile: a type's name, or a mapping of profile keys. It keeps its size, and the steering of its
/// `own` profile; if the type is the same, it keeps the other keys too.
Tile with_profile(Tile tile, const Value& own, const Value& other, ReadContext& context);

}  // namespace risray
