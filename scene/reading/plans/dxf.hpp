// Drawings in ASCII DXF. Each function throws InputError.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "scene/description/diagnostics.hpp"
#include "scene/solids/wall_lines.hpp"

namespace risray {

/// What GDAL does not tell of a drawing.
struct DxfSurvey {
    std::optional<double> unit;                                 ///< m
    std::map<std::string, std::set<std::string>> unread_kinds;  ///< of entities, by layer
    std::vector<std::string> references;                        ///< the other drawings that it shows
    std::string text;                                           ///< without what GDAL would stumble over
};

DxfSurvey survey_dxf(std::string_view text, const Location& file);

struct DxfLayer {
    std::vector<PlanLine> lines;  ///< in the drawing's units; none for a layer that was not wanted
    double lowest = INFINITY;
    double highest = -INFINITY;
};

/// The model's lines, with its blocks in place. Layers that hold only text, points or dimensions are not listed.
std::map<std::string, DxfLayer> read_dxf_layers(const DxfSurvey& drawing, const Location& file, Messages& warnings,
                                                const std::function<bool(const std::string&)>& is_wanted);

}  // namespace risray
