#pragma once

#include <vector>

#include "scene/output/plots/canvas.hpp"

namespace risray {

/// Writes names beside their marks, within an area and clear of each other.
class Labels {
public:
    Labels(Canvas& canvas, const Area& area) : canvas_(canvas), area_(area) {}

    /// The name goes to the side that `outwards` points to, if there is room.
    void add(Vec2 mark, Vec2 outwards, const std::string& name);

private:
    Canvas& canvas_;
    Area area_;
    std::vector<Area> taken_;
};

}  // namespace risray
