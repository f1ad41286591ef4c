// The files that describe a surface of elements. Each function throws InputError.
#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"
#include "scene/description/element_states.hpp"

namespace risray {

struct StateTable {
    std::vector<StateSamples> te, tm;  ///< a table without polarizations has only the first
};

/// Columns state, magnitude and phase, and optionally frequency, angle and polarization.
StateTable parse_state_csv(std::string_view text, const Location& file);

struct VaractorPoint {
    double voltage, capacitance;  ///< V and F
};

/// Columns voltage and capacitance, in the order of their rows.
std::vector<VaractorPoint> parse_varactor_csv(std::string_view text, const Location& file);

struct TouchstoneState {
    StateSamples te, tm;    ///< a file of one port has only the first
    double reference = 50;  ///< ohm; 0 for values that were not renormalized
    double coupling = 0;    ///< the largest share of the power that goes from one port to the other
    std::map<double, std::array<Complex, 2>> transmissions{};  ///< S21 and S12 in either order, by frequency
};

/// Version 1 or 2.
TouchstoneState parse_touchstone(std::string_view text, const Location& file);

/// A lumped part, as its reflection at the end of a line.
struct MeasuredLoad {
    StateSamples reflection;
    double reference;         ///< ohm
    bool is_a_shunt = false;  ///< in its two-port
    bool is_lumped = true;    ///< false if the two-port is far from being either, as with lines or pads around the part
};

/// A file of one port has the part at the end of a line, and one of two has it in series or as a shunt.
MeasuredLoad as_a_load(const TouchstoneState& state, const Location& file);

/// From reflections against `reference` (ohm).
StateSamples against_free_space(StateSamples samples, double reference);

/// Rows of state numbers, top row first.
ElementLayout parse_layout_csv(std::string_view text, const Location& file, int state_count);

}  // namespace risray
