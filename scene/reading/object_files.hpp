// Entries of `geometry` that name a file.
#pragma once

#include "scene/reading/context.hpp"

namespace risray {

std::vector<Object> read_mesh(Fields& fields, ReadContext& context);
std::vector<Object> read_import(Fields& fields, ReadContext& context);
std::vector<Object> read_footprints(Fields& fields, ReadContext& context);

}  // namespace risray
