#pragma once

#include <functional>
#include <string>

namespace risray {

/// Told the name of a stage and the share of it that is done, from any thread. It may throw to stop the work.
using Progress = std::function<void(const std::string& stage, double share)>;

/// The same within one stage.
using ProgressCallback = std::function<void(double share)>;

inline void no_progress(const std::string& /*stage*/, double /*share*/) {}

}  // namespace risray
