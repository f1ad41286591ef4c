#pragma once

#include "scene/solids/bodies.hpp"
#include "scene/solids/slab.hpp"

namespace risray {

struct BodySlabs {
    std::vector<DrawnSlab> slabs;
    /// What no two parallel faces explain, such as a round column, stays as it was drawn. A wave meets it twice, so
    /// each face is half as thick as the body.
    std::vector<Triangle> faces;
    double face_thickness = 0;  ///< m; 0 if the body is open
};

/// One slab wherever two faces are parallel and have the body's inside between them.
BodySlabs slabs_of(const Body& body);

}  // namespace risray
