// A study's answer, for someone who has to decide.
#pragma once

#include "scene/study/study_results.hpp"

namespace risray {

struct Advice {
    std::string headline;
    std::vector<std::string> reasons;
    std::vector<std::string> work;      ///< where to mount what
    std::vector<std::string> cautions;  ///< beside the results' warnings
};

Advice advice_of(const StudyResults& results);

/// A variant's coverage, and that it amplifies if it does.
std::string coverage_text(const VariantFigures& variant, const RegionFigures& region);

}  // namespace risray
