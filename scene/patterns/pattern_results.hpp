// Questions about tiles under plane waves, and their answers.
#pragma once

#include <array>

#include "plugin/cell.hpp"
#include "scene/description/diagnostics.hpp"
#include "scene/description/mounted_tile.hpp"

namespace risray {

/// Whatever is left out comes from each tile's design.
struct PatternRequest {
    std::optional<double> incidence_deg;
    std::optional<double> azimuth_deg;
    Polarization polarization = Polarization::te;
};

/// A beam's share has its side lobes in it.
struct ElementBalance {
    double beam = 0, mirror = 0, other_lobes = 0;
    std::optional<Vec3> beam_direction{};  ///< the steered one, or else the strongest; in the tile's frame
    ElementLosses losses{};
};

/// Shares of the power that falls on a finite tile.
struct PowerBalance {
    double radiated = 0;               ///< the integral of its far field, on both sides
    std::optional<double> absorbed{};  ///< if its model knows; negative for a surface that amplifies
    std::optional<ElementBalance> elements{};

    /// What leaves at the rim, or what a model without coupling cannot place.
    double unaccounted() const { return 1 - radiated - absorbed.value_or(0); }
};

/// The reflection of an endless board in one state, for the field along one axis of the tile.
struct StateCurves {
    int state = 0;
    bool is_along_y = false;
    std::vector<Complex> by_frequency{};  ///< at normal incidence
    std::vector<Complex> by_angle_in_te{}, by_angle_in_tm{};
};

struct CellReport {
    CellSummary summary;
    double frequency = 0;  ///< of the curves by angle; Hz
    std::vector<double> frequencies{}, angles_deg{};
    std::vector<StateCurves> curves{};  ///< for each axis that has loads, state after state
};

/// One tile under a plane wave. All orders lie on one cone around the direction in which the profile does not
/// vary; angles run along that cone, and for incidence in the profile's plane they are the usual theta.
struct TilePattern {
    MountedTile tile;
    PlaneWave wave;
    Scattering scattering;
    std::vector<double> harmonic_angles_deg;
    std::vector<double> angle_deg;
    std::vector<double> rcs_dbsm;  ///< both polarizations together
    /// Of a tile that transmits. On each side, angles count from that side's normal.
    std::vector<double> transmitted_angles_deg{}, transmitted_rcs_dbsm{};
    PowerBalance balance{};
    std::optional<CellReport> cell{};
};

struct PatternResults {
    std::vector<TilePattern> patterns;
    Messages warnings;
};

/// `reflection` and `cells` design the tile anew at each value; `incidence` and `frequency` keep the hardware.
enum class SweepAxis { reflection, incidence, frequency, cells };

struct SweepRequest {
    SweepAxis axis = SweepAxis::reflection;
    /// In degrees, hertz or cells. What is left out gets a range that suits the axis.
    std::optional<double> from, to;
    int points = 0;
    Polarization polarization = Polarization::te;
};

/// Power fractions. They are NaN where the tile cannot be built, which a warning then explains.
struct SweepSeries {
    std::string name;
    std::vector<double> efficiency;  ///< into the wanted beam
    std::vector<double> parasitic;   ///< sent anywhere else
};

struct SweepResults {
    SweepAxis axis;
    std::vector<double> values;
    std::vector<SweepSeries> tiles;
    Messages warnings;
};

/// Rows of the matrix F in E = F E_incident exp(-jkr) / r, far from a tile; m. Phases are those at its centre.
using Dyad = std::array<CVec3, 3>;

struct FarFields {
    std::vector<Dyad> dyads;
    Messages warnings;
};

}  // namespace risray
