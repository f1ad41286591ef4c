#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace risray {

/// The shared libraries that a scene's `type: external` tiles may run, by the name that the scene uses.
/// A scene cannot add to them, so that reading someone's scene never runs their code.
using ExternalModels = std::map<std::string, std::filesystem::path>;

}  // namespace risray
