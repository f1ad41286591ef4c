// Entries of `geometry` that name a file.
#pragma once

#include "scene/description/transform.hpp"
#include "scene/reading/context.hpp"

namespace risray {

std::vector<Object> read_mesh(Fields& fields, ReadContext& context);
std::vector<Object> read_import(Fields& fields, ReadContext& context);
std::vector<Object> read_plan(Fields& fields, ReadContext& context);

/// Scaled, stood upright, turned and then moved. `y_is_up` and `scale` hold unless the entry says otherwise.
Transform read_placing(Fields& fields, bool y_is_up, double scale = 1);

}  // namespace risray
