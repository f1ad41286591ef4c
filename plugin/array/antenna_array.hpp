#pragma once

#include <Eigen/Core>

#include "plugin/array/antenna_grid.hpp"
#include "plugin/surface.hpp"

namespace risray {

/// A grid of equal antennas, each with two or more channels, and the circuit that sends back what they receive.
///
/// Directions are unit vectors away from the tile, and polarizations are Ludwig's x and y. An antenna of area A turns a
/// field E into the power wave sqrt(A cos(theta)) pattern . E, so a pattern of norm 1 takes all that falls on it.
/// A wave a makes the field (jk / 2 pi) sqrt(A cos(theta)) pattern a exp(-jkR) / R.
/// Waves have a row for each antenna and a column for each channel.
class AntennaArray {
public:
    static constexpr int max_channels = 24;
    using Patterns = std::array<CVec2, max_channels>;

    virtual ~AntennaArray() = default;

    virtual const AntennaGrid& grid() const = 0;
    virtual int channels() const = 0;
    /// The angle in which a pattern changes by about its own size; rad.
    virtual double pattern_width() const = 0;

    virtual void receiving(const Vec3& from, Patterns& patterns) const = 0;
    /// With the circuit, it is reciprocal in `from` and `to`.
    virtual void sending(const Vec3& from, const Vec3& to, Patterns& patterns) const = 0;
    /// Whether `sending` depends on `from`.
    virtual bool sends_by_incidence() const = 0;

    /// `tolerance` is relative, for a circuit that is solved by iteration.
    virtual Eigen::MatrixXcd respond(Eigen::MatrixXcd received, double tolerance) const = 0;

    /// For a plane wave of unit `field`, as shares of the power that falls on the antennas. `sent` is its response.
    virtual ElementLosses losses(const Vec3& from, const CVec2& field, const Eigen::MatrixXcd& sent) const = 0;
    /// A bound on the share of such a wave that is sent on, if there is one that needs no response.
    virtual std::optional<double> sent_on_at_most(const Vec3& from, const CVec2& field) const = 0;

    /// Estimated, of the power fractions.
    virtual double error() const { return 0; }

    /// The element of the layout that an antenna belongs to.
    virtual int element_of(int antenna) const { return antenna; }
};

}  // namespace risray
