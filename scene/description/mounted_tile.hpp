#pragma once

#include <string>

#include "plugin/surface.hpp"
#include "scene/description/frame.hpp"

namespace risray {

struct MountedTile {
    std::string name;
    Vec3 position;  ///< of its centre
    Frame frame;    ///< z is the normal and x is up
    std::shared_ptr<const Surface> surface;
    std::string profile_type;

    Vec2 size() const { return surface->summary().size; }
    Vec3 to_local(const Vec3& point) const { return frame.to_local(point - position); }
};

}  // namespace risray
