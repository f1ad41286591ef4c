// Results for programs. docs/results.md describes the fields.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include "scene/coverage/links.hpp"
#include "scene/patterns/patterns.hpp"
#include "scene/placement/placement.hpp"
#include "scene/study/comparison.hpp"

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

JsonDocument to_json(const PatternResults& results);
/// Of tiles that were synthesized.
JsonDocument designs_json(const std::vector<Tile>& tiles);
JsonDocument to_json(const LinkResults& results);
JsonDocument to_json(const PowerMap& map, const Scene& scene);
JsonDocument to_json(const PlacementResults& results, const Messages& warnings, const Scene& placed);
JsonDocument to_json(const StudyResults& results, const Scene& scene);

}  // namespace risray
