// Vectors to and from the arrays of the C interface.
#pragma once

#include "plugin/risray.h"
#include "plugin/vectors.hpp"

namespace risray {

inline Vec3 from_c(const double (&v)[3]) { return {v[0], v[1], v[2]}; }

inline CVec3 from_c(const risray_complex (&v)[3]) {
    return {{v[0].re, v[0].im}, {v[1].re, v[1].im}, {v[2].re, v[2].im}};
}

inline void to_c(const Vec3& vector, double (&v)[3]) {
    for (int axis = 0; axis < 3; ++axis) v[axis] = vector[axis];
}

inline void to_c(const CVec3& vector, risray_complex (&v)[3]) {
    for (int axis = 0; axis < 3; ++axis) v[axis] = {vector[axis].real(), vector[axis].imag()};
}

}  // namespace risray
