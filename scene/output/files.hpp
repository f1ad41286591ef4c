// The files that each command writes. Nothing appears until the folder is committed.
#pragma once

#include "scene/coverage/patterns.hpp"
#include "scene/coverage/study.hpp"
#include "scene/output/result_folder.hpp"

namespace risray {

void write_patterns(const PatternResults& results, ResultFolder& folder);
void write_map(const Scene& scene, const PowerMap& map, ResultFolder& folder);
void write_study(const Scene& scene, const StudyResults& results, ResultFolder& folder);

}  // namespace risray
