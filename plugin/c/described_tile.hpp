#pragma once

#include "plugin/risray.h"
#include "plugin/surface.hpp"

namespace risray {

/// Throws std::invalid_argument. docs/embedding.md lists the kinds and their parameters.
std::shared_ptr<const Surface> described_tile(const risray_description& description);

}  // namespace risray
