#pragma once

#include "plugin/array/antenna_array.hpp"

namespace risray {

/// An array on a tile of `size` under a plane wave. Shares are of the power that falls on the whole tile.
class PlaneWaveResponse {
public:
    /// The wave comes `from` that direction, with a `field` of norm 1 in Ludwig's x and y.
    PlaneWaveResponse(std::shared_ptr<const AntennaArray> array, Vec2 size, const Vec3& from, const CVec2& field,
                      double tolerance);

    /// As Scattering has it.
    CVec3 far_field(const Vec3& direction) const;
    /// The integral of the far field's power.
    double radiated() const;
    ElementLosses losses() const;

    /// Of a beam from the whole array that peaks in `direction`, with its side lobes.
    double beam_share(const Vec3& direction) const;
    /// Where the strongest beam peaks, other than the mirror lobe. Nothing if all are very weak.
    std::optional<Vec3> strongest_beam() const;

    struct Sample {
        Vec3 direction;
        CVec2 field;  ///< in Ludwig's x and y; its squared norm is the share that goes this way
    };
    /// On a grid through the mirror direction, with so many samples from one grating lobe to the next. If those are no
    /// fewer than the antennas, the shares add up as the sent waves do (Parseval).
    std::vector<Sample> samples(Vector2<int> per_period) const;

private:
    /// By channel, for each pair of cosines along x (row) and y.
    std::vector<Eigen::MatrixXcd> array_factors(std::span<const double> us, std::span<const double> vs) const;
    CVec2 sent_towards(const Vec3& direction, const std::vector<Eigen::MatrixXcd>& factors, Eigen::Index i,
                       Eigen::Index j) const;

    std::shared_ptr<const AntennaArray> array_;
    Vec2 size_;
    Vec3 from_;
    CVec2 field_;
    Eigen::MatrixXcd sent_;
};

/// What each channel of each antenna receives of such a wave.
Eigen::MatrixXcd received_waves(const AntennaArray& array, const Vec3& from, const CVec2& field);

/// In Ludwig's x and y.
CVec2 ludwig_field_of(const PlaneWave& wave);

/// Throws std::invalid_argument for a wave that is not in front.
Scattering scatter_by_array(const std::shared_ptr<const AntennaArray>& array, Vec2 size, const PlaneWave& wave);

/// The far field in directions a beam's width apart.
std::vector<Lobe> lobes_of(const std::shared_ptr<const AntennaArray>& array, Vec2 size, const Vec3& direction);

}  // namespace risray
