// The entries of `geometry` that describe land.
#pragma once

#include "scene/reading/context.hpp"

namespace risray {

std::vector<Object> read_terrain(Fields& fields, ReadContext& context);
/// It adds the file's woods and trees to the scene's vegetation.
std::vector<Object> read_footprints(Fields& fields, ReadContext& context);
/// It adds to the scene's vegetation, and gives no objects.
std::vector<Object> read_vegetation(Fields& fields, ReadContext& context);

/// "ft" or "1 ft"; m.
double read_height_unit(const Value& value);

}  // namespace risray
