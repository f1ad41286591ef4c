#pragma once

#include <functional>

#include "scene/paths/view.hpp"

namespace risray {

/// Told the share of a long task that is done, from any thread.
using ProgressCallback = std::function<void(double)>;

/// Called from several threads at once.
class BeamVisitor {
public:
    virtual ~BeamVisitor() = default;
    /// Asked before walls are drawn for a beam that will have no children: could it matter?
    virtual bool wants(const Beam& beam, const View& empty_view) = 0;
    virtual void visit(const Beam& beam, const View& view) = 0;
};

/// Beams that cover every direction from `source`.
std::vector<Beam> beams_all_around(const Vec3& source);

/// Beams that cover the directions with a positive z in `frame`.
std::vector<Beam> beams_in_front(const Vec3& source, const Frame& frame);

/// Follows the beams through every reflection and transmission that `limits` allow.
/// Together the visited beams hold every ray path, and little else.
void trace_beams(const World& world, const std::vector<Beam>& beams, const Propagation& limits, BeamVisitor& visitor,
                 const ProgressCallback& progress);

}  // namespace risray
