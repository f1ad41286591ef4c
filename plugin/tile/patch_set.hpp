// A lit tile cut into patches on which the currents are linear and the phase is quadratic.
#pragma once

#include <span>
#include <vector>

#include "plugin/tile/grating.hpp"
#include "plugin/tile/rectangle.hpp"
#include "plugin/wave.hpp"

namespace risray {

/// mean + xi along_x + eta along_y, in a patch's local coordinates.
struct LinearCurrents {
    Currents mean, along_x, along_y;
};

/// Patches in the layout that the SIMD sum reads: blocks of `lanes` patches, row after row.
class PatchSet {
public:
    static constexpr int lanes = 16;

    /// The source's phase is slope . (xi, eta) + bend_x xi^2 + bend_y eta^2 + twist xi eta.
    enum Row : int { centre_x, centre_y, half_x, half_y, slope_x, slope_y, bend_x, bend_y, twist, geometry_rows };
    /// Then for each order: mean, along_x and along_y, each as Jx, Jy, Mx, My, each as real and imaginary part.
    static constexpr int rows_per_order = 24;

    /// `shifts` are what each order adds to the source's direction cosines. `scale` is the currents' rough size.
    PatchSet(Vec2 size, double wavenumber, const Vec3& source, std::vector<Vec2> shifts, double scale);

    /// `currents` has an entry for each order, without the phase of the source's path or of the order's shift.
    void add(const Rectangle& patch, std::span<const LinearCurrents> currents);

    /// The radiation integral over all patches, weighted with the observer's pattern.
    Complex received_by(const Wave& observer) const;

    Vec2 size() const { return size_; }
    double wavenumber() const { return wavenumber_; }
    const std::vector<Vec2>& shifts() const { return shifts_; }
    int count() const { return count_; }
    /// Row r of the same patch is `r * lanes` further on.
    const float* patch(int index) const { return &values_[offset(index)]; }

private:
    std::size_t rows() const { return geometry_rows + rows_per_order * shifts_.size(); }
    std::size_t offset(int index) const { return rows() * lanes * (index / lanes) + index % lanes; }

    Vec2 size_;
    double wavenumber_;
    Vec3 source_;
    std::vector<Vec2> shifts_;
    double scale_;
    int count_ = 0;
    std::vector<float> values_;
};

}  // namespace risray
