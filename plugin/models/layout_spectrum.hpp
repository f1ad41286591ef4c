#pragma once

#include "plugin/tiles.hpp"

namespace risray {

/// The Fourier series of a grid of reflection coefficients, with the whole tile as its period.
class LayoutSpectrum {
public:
    /// `reflections` are in the order of ElementLayout's states.
    LayoutSpectrum(const Aperture& aperture, int rows, int columns, const std::vector<Complex>& reflections);

    /// The terms that propagate for a wave along `direction`.
    std::vector<Lobe> lobes(const Vec3& direction) const;

private:
    Vec2 step_;  // between terms, in direction cosines
    int rows_, columns_;
    std::vector<Complex> terms_;
};

}  // namespace risray
