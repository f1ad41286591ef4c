#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// Reads all sections. `path` is the file that messages name. Throws InputError.
ReadContext read_document(const Node::Pointer& root, const std::filesystem::path& path, const ExternalModels& models,
                          const Messages& earlier_errors = {});

}  // namespace risray
