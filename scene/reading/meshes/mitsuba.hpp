#pragma once

#include "scene/reading/context.hpp"

namespace risray {

struct MaterialChoices {
    /// The user's material for a <bsdf> with this id.
    std::function<std::optional<Material>(const std::string& id)> by_id;
    /// For a shape whose <bsdf> is missing or is only a look.
    std::optional<Material> fallback;
};

/// "mat-itu_glass.001", as Blender exports it, is "glass".
std::string plain_material_name(std::string_view id);

/// The shapes of a Sionna scene in Mitsuba's XML format. A fault in one shape goes to `context.errors`.
std::vector<Object> parse_mitsuba(const std::string& text, const std::filesystem::path& path,
                                  const MaterialChoices& choices, ReadContext& context);

}  // namespace risray
