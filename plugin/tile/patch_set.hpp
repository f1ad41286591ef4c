// A lit tile cut into patches on which the phase is quadratic and the currents are linear.
#pragma once

#include <span>
#include <vector>

#include "plugin/tile/rectangle.hpp"
#include "plugin/tile/retraced_currents.hpp"
#include "plugin/wave.hpp"

namespace risray {

/// mean + xi along_x + eta along_y, in a patch's local coordinates.
struct LinearCurrents {
    Currents mean, along_x, along_y;
};

/// Patches in the layout that the SIMD sum reads: `lanes` patches side by side, row after row.
class PatchSet {
public:
    static constexpr int lanes = 16;

    enum Row : int { centre_x, centre_y, half_x, half_y, geometry_rows };
    /// Then for each order: its phase, slope . (xi, eta) + bend_x xi^2 + bend_y eta^2 + twist xi eta, and its
    /// currents' mean, along_x and along_y, each as Jx, Jy, Mx, My, each as real and imaginary part.
    enum OrderRow : int {
        slope_x,
        slope_y,
        bend_x,
        bend_y,
        twist,
        mean,
        along_x = mean + 8,
        along_y = along_x + 8,
        rows_per_order = along_y + 8
    };

    /// `scale` is the currents' rough size.
    PatchSet(Vec2 size, double wavenumber, std::vector<int> orders, double scale);

    /// `currents` has an entry for each order, without the phase of the path from the source or the added one.
    void add(const Rectangle& patch, const AddedPath& from_source, const AddedPath& added,
             std::span<const LinearCurrents> currents);

    /// Gives back the room that it grew by, once all patches are added.
    void shrink_to_fit() { values_.shrink_to_fit(); }

    /// The radiation integral over all patches, weighted with the observer's pattern.
    /// With `retraced`, the link is solved backwards, and the patches hold what the source makes of each current.
    Complex received_by(const Wave& observer, const RetracedCurrents* retraced = nullptr) const;

    Vec2 size() const { return size_; }
    double wavenumber() const { return wavenumber_; }
    std::size_t orders() const { return orders_.size(); }
    int count() const { return count_; }
    /// Row r of the same patch is `r * lanes` further on.
    const float* patch(int index) const { return &values_[offset(index)]; }
    std::size_t bytes() const { return values_.capacity() * sizeof(float); }

private:
    class Writer;

    std::size_t rows() const { return geometry_rows + rows_per_order * orders(); }
    std::size_t offset(int index) const { return rows() * lanes * (index / lanes) + index % lanes; }

    Vec2 size_;
    double wavenumber_;
    std::vector<int> orders_;
    double scale_;
    int count_ = 0;
    std::vector<float> values_;
};

}  // namespace risray
