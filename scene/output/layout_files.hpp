#pragma once

#include "scene/patterns/design_results.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// The layout as `layout` reads it, its picture and its codebook. Their names start with `stem`.
void write_layouts(const ChosenStates& chosen, const std::string& stem, ResultFolder& folder);

}  // namespace risray
