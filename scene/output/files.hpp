// The files that each command writes. Nothing appears until the folder is committed.
// `read` has the warnings from reading the scene.
#pragma once

#include "scene/links/impulse_response.hpp"
#include "scene/output/file_requests.hpp"
#include "scene/patterns/patterns.hpp"
#include "scene/results/map_results.hpp"
#include "scene/results/power_map.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

class Canvas;
struct ColourScale;

/// As PNG and as SVG. Returns the SVG.
std::string write_figure(const Canvas& figure, const std::string& stem, ResultFolder& folder);

void write_plan(const Scene& scene, ResultFolder& folder);
void write_links(const LinkResults& results, const Messages& read, ResultFolder& folder);
void write_impulse_response(const ImpulseResponse& response, ResultFolder& folder);
void write_patterns(const PatternResults& results, const Messages& read, ResultFolder& folder);
void write_map(const Scene& scene, const PowerMap& map, const MapSummary& summary, const MapFiles& files,
               ResultFolder& folder);

/// The layers, the picture and the summary of one map, in the subfolder `under`.
void write_map_files(const Scene& scene, const PowerMap& map, const MapSummary& summary, const Variant& variant,
                     const ColourScale& scale, const std::filesystem::path& under, ResultFolder& folder);

}  // namespace risray
