#pragma once

#include <array>
#include <filesystem>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

inline constexpr std::array fitted_kinds{"offset", "tilt", "loss", "roughness", "vegetation", "clutter", "height"};

struct CalibrationRequest {
    std::filesystem::path measurements;  ///< a CSV file
    bool tilts = false;
    /// Of `fitted_kinds`; offsets are always fitted. If empty, all but the tilts.
    std::vector<std::string> only;
    int places = 16;  ///< for the cross-validation; smaller ones are easier to predict
};

/// Of the predictions less the measurements, over every point.
struct FitErrors {
    double rmse_db = 0;
    double mean_db = 0;
    double cross_validated_rmse_db = 0;  ///< with each place predicted from the others alone
    std::size_t points_without_a_path = 0;
};

struct FittedValue {
    std::string kind;
    std::string subject;  ///< the transmitter or the material; empty for a value of the whole scene
    std::string unit;
    double before = 0;
    double after = 0;
    double error = NAN;  ///< at 95 %
    bool is_fitted = false;
    std::string remark;  ///< why it was left alone, or that it is at a bound
};

/// Predictions are minus infinity where there is no path.
struct SurveyPoint {
    std::string transmitter;
    Vec3 position;
    double measured_dbm = 0;
    double before_dbm = 0;
    double calibrated_dbm = 0;
    double cross_validated_dbm = 0;
    int place = 0;
};

struct CalibrationResults {
    FitErrors before, offsets_only, calibrated;
    FitErrors distance_law;  ///< an offset for each transmitter, its pattern, and one exponent
    double law_exponent = 0;
    double no_path_dbm = 0;  ///< what a point without a path counts as
    int places = 0;
    std::vector<FittedValue> values;
    std::vector<SurveyPoint> points;
    /// The calibrated scene as YAML. Its file names start from the results' folder, or else from the current one.
    std::string scene_text;
    Messages warnings;
};

}  // namespace risray
