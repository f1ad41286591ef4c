#pragma once

#include "scene/description/scene.hpp"

namespace risray {

/// Whatever is left out comes from each tile's design.
struct PatternRequest {
    std::optional<double> incidence_deg;
    std::optional<double> azimuth_deg;
    Polarization polarization = Polarization::te;
};

/// One tile under a plane wave. All orders lie on one cone around the direction in which the profile does not
/// vary; angles run along that cone, and for incidence in the profile's plane they are the usual theta.
struct TilePattern {
    Tile tile;
    PlaneWave wave;
    Scattering scattering;
    std::vector<double> harmonic_angles_deg;
    std::vector<double> angle_deg;
    std::vector<double> rcs_dbsm;  ///< both polarizations together
};

struct PatternResults {
    std::vector<TilePattern> patterns;
    Messages warnings;
};

/// The scene's synthesized tiles. Throws InputError if it has none.
std::vector<Tile> designed_tiles(const Scene& scene);

/// Throws InputError if the scene has no tile.
PatternResults compute_patterns(const Scene& scene, const PatternRequest& request = {});

}  // namespace risray
