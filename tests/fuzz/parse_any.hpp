#pragma once

#include <string>

namespace risray::testing {

/// Reads `bytes` with the parser that their first line names: yaml, ply, obj, stl, xml, geojson, msi, antenna, states,
/// s1p, layout or table. Returns whether they were accepted. Anything but an InputError is a fault.
bool parse_any(const std::string& bytes);

}  // namespace risray::testing
