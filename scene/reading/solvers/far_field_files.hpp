// Far fields as field solvers export them. Each function throws InputError.
#pragma once

#include <optional>
#include <string_view>

#include "scene/description/diagnostics.hpp"
#include "scene/description/frame.hpp"

namespace risray {

/// One frequency of a file.
struct SolverField {
    enum class Level {
        none,          ///< the fields stand alone, as r E in volts
        gain,          ///< linear, over an isotropic antenna
        cross_section  ///< m^2
    };
    struct Sample {
        double theta, phi;  ///< degrees, in any range
        CVec2 field;        ///< along theta and phi
        double level = 0;
    };

    Location where;
    double frequency = 0;  ///< Hz; 0 if the file does not say
    Level level = Level::none;
    bool has_fields = true;  ///< with a level, only their directions and phases count
    std::vector<Sample> samples;
    std::optional<double> efficiency;  ///< the share of the input that is radiated
    std::optional<Vec3> lit_from;      ///< a scatterer's source, as a direction
    Frame axes;                        ///< of theta and phi, in the model's own
};

/// The sample's field as a vector, in the axes of its theta and phi.
CVec3 field_vector(const SolverField::Sample& sample);
Vec3 direction_of(double theta_deg, double phi_deg);

/// By the content; nothing if it is none of these formats.
std::optional<std::vector<SolverField>> parse_solver_file(std::string_view text, const Location& file,
                                                          Messages& warnings);

std::vector<SolverField> parse_hfss_ffd(std::string_view text, const Location& file);
/// A report's data table, with a row or a column for each phi.
std::vector<SolverField> parse_hfss_csv(std::string_view text, const Location& file, Messages& warnings);
std::vector<SolverField> parse_cst_ffs(std::string_view text, const Location& file);
std::vector<SolverField> parse_cst_text(std::string_view text, const Location& file, Messages& warnings);
std::vector<SolverField> parse_feko_ffe(std::string_view text, const Location& file);

}  // namespace risray
