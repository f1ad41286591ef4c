// A stack without its sheets. It does not mix orders or polarizations, so to each it is a transmission line.
#pragma once

#include <array>

#include "plugin/floquet/modes.hpp"
#include "plugin/profile/stack.hpp"
#include "plugin/surface.hpp"

namespace risray {

/// One order in one polarization. Its amplitude in air is the TE electric or the TM magnetic field, which stays finite
/// where it grazes. Currents are eta J.
struct Line {
    using BySheet = std::array<Complex, Stack::max_sheets>;

    /// A current J on sheet t makes the field -J coupling(s, t) on sheet s.
    Complex coupling(int s, int t) const {
        Complex product = rising[std::min(s, t)] * falling[std::max(s, t)];
        for (int i = std::min(s, t); i < std::max(s, t); ++i) product *= to_the_next[i];
        return product;
    }

    /// Of the bare substrate: back to the source's side, and through to the other.
    std::array<Complex, 2> passage;
    /// A current J on a sheet sends the amplitude -J times this to each of those sides.
    std::array<BySheet, 2> radiation;
    /// The field on each sheet under an incident wave of unit amplitude.
    BySheet lit;
    /// What the far side's waves are multiplied by, once for each of the two orders, to take out the stack's thickness
    /// of air. Then a stack is a sheet of no thickness, as a wall is, and one of vacuum changes nothing.
    Complex half_advance;

    BySheet rising, falling, to_the_next;
};

class Substrate {
public:
    /// An impedance boundary: one sheet on a magnetic wall, which leaves it all of the current.
    Substrate() = default;
    /// Throws std::invalid_argument for layers that make no stack.
    Substrate(const Stack& stack, double wavelength);

    int sheets() const { return static_cast<int>(sheet_places_.size()); }
    bool transmits() const { return back_ == Back::air; }
    /// 2 if it transmits.
    int sides() const { return transmits() ? 2 : 1; }

    Substrate retuned(double frequency_ratio) const;
    /// With the source on the other side.
    Substrate turned() const;

    Line line(Vec2 cosines, Polarization polarization) const;

private:
    enum class Back : std::uint8_t { magnetic_wall, ground, air };

    struct Spacer {
        Complex permittivity;
        double thickness;  // times the wavenumber in air
    };

    std::vector<Spacer> spacers_;
    std::vector<std::size_t> sheet_places_{0};  // how many spacers lie in front of each
    Back back_ = Back::magnetic_wall;
    bool lit_from_behind_ = false;
};

}  // namespace risray
