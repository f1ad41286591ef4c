#pragma once

#include <filesystem>

#include "scene/description/scene.hpp"
#include "scene/reading/external_models.hpp"

namespace risray {

/// Reads a scene file and the files that it names. Throws one InputError with every fault that it finds.
Scene read_scene(const std::filesystem::path& path, const ExternalModels& models = {});

/// The same for YAML in memory. Messages name `path`, and file names are relative to its folder.
Scene parse_scene(std::string bytes, const std::filesystem::path& path = "scene.yaml",
                  const ExternalModels& models = {});

}  // namespace risray
