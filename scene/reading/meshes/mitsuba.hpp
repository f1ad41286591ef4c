#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// Finds a material by name, for the place that names it.
using MaterialLookup = std::function<Material(const std::string& name, const Location& where)>;

/// The shapes of a Sionna scene in Mitsuba's XML format. A fault in one shape goes to `context.errors`.
std::vector<Object> parse_mitsuba(const std::string& text, const std::filesystem::path& path,
                                  const MaterialLookup& lookup, ReadContext& context);

}  // namespace risray
