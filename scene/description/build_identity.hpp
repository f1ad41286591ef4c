#pragma once

#include <string>

namespace risray {

/// Differs between any two builds of the program or the library that holds this code, so that caches are not shared.
const std::string& build_identity();

}  // namespace risray
