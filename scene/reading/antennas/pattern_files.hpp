// Measured and simulated antenna patterns. Each function throws InputError.
#pragma once

#include <string_view>

#include "scene/description/antenna.hpp"
#include "scene/reading/solvers/far_field_files.hpp"

namespace risray {

struct MeasuredPattern {
    RadiationPattern pattern;      ///< in the file's own axes
    double frequency = 0;          ///< Hz; 0 if the file does not say
    std::string polarization;      ///< as the file names it, in lower case, where the pattern itself has none
    std::string doubt_about_gain;  ///< if the file does not fix it
};

/// Any format, by its content. Of several frequencies, it takes the nearest.
MeasuredPattern parse_antenna_file(std::string_view text, const Location& file, double frequency, Messages& warnings);

/// The Planet format (.msi, .pln): a gain, and the loss around a horizontal and a vertical cut.
MeasuredPattern parse_msi(std::string_view text, const Location& file, Messages& warnings);

/// NSMA's WG16.99.050, or TIA-804 (.adf): one pattern of two cuts for each frequency.
std::vector<MeasuredPattern> parse_nsma(std::string_view text, const Location& file, Messages& warnings);

/// Gain on a full grid of azimuth and elevation, or of phi and theta.
MeasuredPattern parse_pattern_csv(std::string_view text, const Location& file);

MeasuredPattern pattern_of(const SolverField& solved, Messages& warnings);

}  // namespace risray
