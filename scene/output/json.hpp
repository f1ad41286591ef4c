// Results for programs. docs/results.md describes the fields. `read` has the warnings from reading the scene.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "scene/calibration/calibration_results.hpp"
#include "scene/channels/channel_results.hpp"
#include "scene/patterns/design_results.hpp"
#include "scene/patterns/pattern_results.hpp"
#include "scene/placement/placement_results.hpp"
#include "scene/results/link_results.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

using Json = nlohmann::ordered_json;

/// Keeps the JSON library's heavy header from those who only want the text.
class JsonDocument {
public:
    explicit JsonDocument(Json json);

    const Json& values() const { return *json_; }
    /// Numbers that are not finite, as for "no path", become null.
    std::string text() const;

private:
    std::shared_ptr<const Json> json_;
};

JsonDocument to_json(const PatternResults& results, const Messages& read);
JsonDocument to_json(const SweepResults& results, const Messages& read);
JsonDocument to_json(const DesignResults& results, const Messages& read);
/// Without its arrays.
JsonDocument to_json(const Channel& channel, const Messages& read);
JsonDocument to_json(const RouteResults& results, const Messages& read);
JsonDocument to_json(const LinkResults& results, const Messages& read);
JsonDocument to_json(const MapSummary& map, const Messages& warnings, const Messages& read);
JsonDocument to_json(const PlacementResults& results, const Messages& read);
JsonDocument to_json(const StudyResults& results, const Messages& read);
JsonDocument to_json(const CalibrationResults& results, const Messages& read);

}  // namespace risray
