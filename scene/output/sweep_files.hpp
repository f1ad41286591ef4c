// What `sweep` prints and writes.
#pragma once

#include "scene/patterns/sweeps.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

std::string to_text(const SweepResults& results);
void write_sweep(const SweepResults& results, ResultFolder& folder);

}  // namespace risray
