#pragma once

#include "scene/reading/context.hpp"

namespace risray {

/// The material for a <bsdf> with this `id`: the user's choice for it, or else the one that `type` names.
/// A <bsdf> without a type has values of its own, which hold if the result is empty.
using MaterialLookup = std::function<std::optional<Material>(
    const std::string& id, const std::optional<std::string>& type, const Location& where)>;

/// "mat-itu_glass.001", as Blender exports it, is "glass".
std::string plain_material_name(std::string_view id);

/// The shapes of a Sionna scene in Mitsuba's XML format. A fault in one shape goes to `context.errors`.
std::vector<Object> parse_mitsuba(const std::string& text, const std::filesystem::path& path,
                                  const MaterialLookup& lookup, ReadContext& context);

}  // namespace risray
