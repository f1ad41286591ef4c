#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "scene/description/frame.hpp"

namespace risray {

/// How strongly an antenna radiates in each direction of its own frame: x is its boresight and z is up.
struct RadiationPattern {
    /// The square root of the gain, with its phase, along a unit vector. Empty for an isotropic antenna.
    std::function<Complex(const Vec3&)> amplitude;
    /// The angle in which the amplitude changes by about its own size; rad.
    double detail = 1;
    /// Where the pattern has its own polarization and phase: the field whose size `amplitude` gives.
    std::function<CVec3(const Vec3&)> field;
    /// Of all that it was read from; 0 if it was made otherwise.
    std::uint64_t digest = 0;
};

/// An array whose elements stay apart in a channel.
struct ArrayPorts {
    RadiationPattern element;
    std::vector<Vec3> offsets;  ///< in the antenna's frame: column after column towards +y, each from the top; m
};

struct Antenna {
    RadiationPattern pattern;
    Frame frame;
    /// Unit vector of the (theta, phi) components that it sends: (1, 0) is vertical and (0, 1) horizontal.
    CVec2 polarization{1, 0};
    /// A receiver with a second, orthogonal port, whose power is added.
    bool dual_polarized = false;
    std::shared_ptr<const ArrayPorts> array;

    int ports() const { return dual_polarized ? 2 : 1; }
};

}  // namespace risray
