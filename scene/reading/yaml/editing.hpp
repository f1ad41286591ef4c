// Changed copies of a YAML tree. Whatever is not changed is shared.
#pragma once

#include <functional>

#include "scene/reading/yaml/document.hpp"

namespace risray {

Node::Pointer scalar_node(std::string text, const Location& where);

/// With `key` set to `value`; or removed, if `value` is empty or null.
Node::Pointer with_entry(const Node& mapping, const std::string& key, const Node::Pointer& value);

/// The same along a path such as "ris.panel.size". In a list, a step is an entry's name, its number from 0, or "*".
/// Throws InputError at `where` if the path leads nowhere.
Node::Pointer with_path(const Node& root, std::string_view path, const Node::Pointer& value, const Location& where);

/// YAML that reads back as the same tree. `text_of` may replace any scalar's text.
std::string yaml_text(const Node& root, const std::function<std::string(const Node&)>& text_of = {});

}  // namespace risray
