#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// Reads all sections. `path` is the file that messages name. Throws InputError.
ReadContext read_document(const Node::Pointer& root, const std::filesystem::path& path, const ExternalModels& models,
                          const Messages& earlier_errors = {});

/// The same for an edited copy of a document that has been read. It takes over the walls and surfaces that are
/// unchanged.
ReadContext read_changed_document(const Node::Pointer& root, const ReadContext& earlier);

}  // namespace risray
