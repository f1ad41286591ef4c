#pragma once

#include "plugin/array/array_far_field.hpp"
#include "plugin/array/array_near_field.hpp"
#include "plugin/models/common.hpp"

namespace risray {

/// A tile that is an array of antennas.
class ArrayTile : public Surface {
public:
    ArrayTile(std::shared_ptr<const AntennaArray> array, SurfaceSummary summary)
        : array_(std::move(array)), summary_(std::move(summary)) {}

    const std::shared_ptr<const AntennaArray>& array() const { return array_; }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        in_front(source);
        return illuminate_array(array_, summary_.size, source);
    }

    Scattering scatter(const PlaneWave& wave) const override { return scatter_by_array(array_, summary_.size, wave); }
    std::vector<Lobe> lobes(const Vec3& direction) const override { return lobes_of(array_, summary_.size, direction); }
    const SurfaceSummary& summary() const override { return summary_; }

private:
    std::shared_ptr<const AntennaArray> array_;
    SurfaceSummary summary_;
};

}  // namespace risray
