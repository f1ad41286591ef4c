#pragma once

#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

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
    std::vector<double> parasitic;   ///< reflected anywhere else
};

struct SweepResults {
    SweepAxis axis;
    std::vector<double> values;
    std::vector<SweepSeries> tiles;
    Messages warnings;
};

SweepResults compute_sweep(const Scene& scene, const SweepRequest& request, const Progress& progress = no_progress);

}  // namespace risray
