#pragma once

#include "plugin/models/printed_board.hpp"
#include "scene/reading/context.hpp"

namespace risray {

/// From a profile's `cell` and `states`. It solves the cell, so that a fault gets its place.
PrintedBoard read_printed_board(Fields& profile, ReadContext& context);

/// The impedances of a cell's `loads`.
LoadStates read_load_states(const Value& given, int loads, ReadContext& context);

}  // namespace risray
