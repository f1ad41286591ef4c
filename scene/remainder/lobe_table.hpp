#pragma once

#include <mutex>

#include "plugin/surface.hpp"
#include "scene/rays/discrete_distribution.hpp"
#include "scene/rays/random.hpp"

namespace risray {

/// A surface as rays see it. Its lobes are solved on a grid of incidences, as they are needed.
class LobeTable {
public:
    /// In the frame of its face. The field's squared norm is, on average, the share of the power that is sent on.
    struct Ray {
        Vec3 direction;
        CVec3 field;
        bool is_behind = false;
    };

    /// `step` is the grid's, in direction cosines.
    LobeTable(const Surface& surface, bool lit_from_behind, double wavelength, double step);

    /// Draws a lobe, and a direction within the beam that the tile's size gives it. Nothing if that does not propagate.
    std::optional<Ray> turn(const Ray& incident, double place, RandomStream& random) const;

private:
    struct Entry {
        std::once_flag solved;
        Vec3 te, tm;
        std::vector<Lobe> lobes;
        DiscreteDistribution distribution;
    };

    const Entry& entry_for(const Vec3& direction) const;

    const Surface& surface_;
    bool lit_from_behind_;
    double wavelength_;
    double step_;
    int reach_;  // steps from the normal to grazing
    mutable std::vector<Entry> entries_;
};

}  // namespace risray
