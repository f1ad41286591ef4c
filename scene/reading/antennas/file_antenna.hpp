#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// The pattern of an antenna of `type: file`, with its boresight along x.
RadiationPattern read_pattern_file(Fields& fields, ReadContext& context);

}  // namespace risray
