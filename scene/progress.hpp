#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace risray {

/// Told the name of a stage and the share of it that is done, from any thread. It may throw to stop the work.
using Progress = std::function<void(const std::string& stage, double share)>;

/// The same within one stage.
using ProgressCallback = std::function<void(double share)>;

/// Thrown by a question that has been cancelled.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : runtime_error("cancelled") {}
};

inline void no_progress(const std::string& /*stage*/, double /*share*/) {}

}  // namespace risray
