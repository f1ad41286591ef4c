// YAML as a plain tree that remembers positions, with aliases and merge keys resolved.
#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"
#include "scene/description/fingerprint.hpp"

namespace risray {

struct Node {
    enum class Kind { null, scalar, list, mapping };
    using Pointer = std::shared_ptr<const Node>;

    struct Entry {
        std::string key;
        Location where;
        Pointer value;
    };

    Kind kind = Kind::null;
    Location where;
    std::string text;
    std::vector<Pointer> items;
    std::vector<Entry> entries;

    /// Keys match in any letter case.
    const Entry* find(std::string_view key) const;
};

/// Of its keys and values, but not of their places.
Fingerprint digest_of(const Node& node);

/// Repeated keys go to `errors`. Bad syntax, and input beyond the limits, throws InputError.
Node::Pointer parse_yaml(const std::string& text, const Location& file, Messages& errors);

}  // namespace risray
