// What the JSON documents share.
#pragma once

#include <nlohmann/json.hpp>

#include "scene/output/json.hpp"

namespace risray {

/// The fields that every document starts with.
Json document(Messages warnings, const Messages& read);
Json document(const Messages& warnings, const Messages& read, const MapSettings& settings);

Json point_json(const Vec3& point);
/// As the `states` of a profile.
Json states_json(const std::vector<Complex>& reflections);
Json grid_json(const MapSettings& settings);

}  // namespace risray
