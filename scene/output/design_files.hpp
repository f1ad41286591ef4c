// What `design` prints and writes.
#pragma once

#include "scene/patterns/design_results.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// A line for each order's share, and one for the worst wave if that is not the design's own.
std::string orders_text(const std::map<int, double>& reflected, const std::map<int, double>& transmitted,
                        double efficiency, double worst_efficiency);

/// YAML: each profile ready to paste, with its figures as comments.
std::string to_text(const DesignResults& results);
void write_designs(const DesignResults& results, const Messages& read, ResultFolder& folder);

}  // namespace risray
