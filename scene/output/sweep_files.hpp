// What `sweep` prints and writes.
#pragma once

#include "scene/output/result_folder.hpp"
#include "scene/patterns/sweeps.hpp"

namespace risray {

std::string to_text(const SweepResults& results);
void write_sweep(const SweepResults& results, ResultFolder& folder);

}  // namespace risray
