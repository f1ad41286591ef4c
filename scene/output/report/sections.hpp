#pragma once

#include <map>

#include "scene/study/study.hpp"
#include "scene/study/study_results.hpp"

namespace risray {

/// The report's words and tables as HTML, by their names in report.html.
std::map<std::string, std::string> text_sections(const StudyPlan& plan, const StudyResults& results);

}  // namespace risray
