#pragma once

#include "plugin/cell/cell_host.hpp"

namespace risray {

/// Solves cells on the program's threads, and keeps them in the user's cache folder, if there is one to write to.
CellHost caching_host();

}  // namespace risray
