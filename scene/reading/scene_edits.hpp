// Changed copies of a scene's document, for variants and placements.
#pragma once

#include "scene/description/placed_device.hpp"
#include "scene/description/planning.hpp"
#include "scene/reading/yaml/editing.hpp"
#include "scene/reading/yaml/fields.hpp"

namespace risray {

/// A type's name stands for the mapping that has only that type.
Node::Pointer as_mapping(const Node::Pointer& value);

Node::Pointer point_node(const Vec3& point, const Location& where);

/// Every device and tile gets the name that it has by default, so that it keeps it when others come and go.
Node::Pointer with_names(Node::Pointer root);

/// Without the device, tile or object of this name. Throws InputError if there is none.
Node::Pointer without_entry(const Node::Pointer& root, const Value& name);

/// Throws InputError unless one of the sections has an entry of this name. A change to null removes it.
Node::Pointer with_changed_entry(
    const Node& root, const Value& name, const Keys& sections,
    const std::function<Node::Pointer(const Node::Pointer& entry, const std::string& section)>& change);

/// With an entry, or a list of them, at the end of a section.
Node::Pointer with_entries(const Node& root, const std::string& section, const Node::Pointer& entries);

/// Whatever points at a device or tile that only `original` has then points at where it was.
Node::Pointer with_lost_places(const Node::Pointer& changed, const Node::Pointer& original);

/// A placement's profile, steered between two places.
Node::Pointer placed_profile(const Node& placement, const Node::Pointer& from, const Vec3& to);

Node::Pointer with_placed(const Node::Pointer& root, const Placement& placement, std::span<const PlacedDevice> devices);

}  // namespace risray
