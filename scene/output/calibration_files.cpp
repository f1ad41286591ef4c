#include "scene/output/calibration_files.hpp"

#include <fmt/core.h>

#include "scene/output/csv.hpp"
#include "scene/output/json_parts.hpp"
#include "scene/output/plots/survey_plots.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

Json errors_json(const FitErrors& errors) {
    return {{"rmse_db", errors.rmse_db},
            {"mean_db", errors.mean_db},
            {"cross_validated_rmse_db", errors.cross_validated_rmse_db},
            {"points_without_a_path", errors.points_without_a_path}};
}

std::string points_csv(const CalibrationResults& results) {
    std::string csv = "transmitter,x_m,y_m,z_m,measured_dbm,before_dbm,calibrated_dbm,cross_validated_dbm,place\n";
    for (const SurveyPoint& point : results.points) {
        csv += csv_text(point.transmitter);
        for (const double value : {point.position.x, point.position.y, point.position.z, point.measured_dbm,
                                   point.before_dbm, point.calibrated_dbm, point.cross_validated_dbm})
            csv += "," + fixed(value, 3, "");
        csv += fmt::format(",{}\n", point.place);
    }
    return csv;
}

Table errors_table(const CalibrationResults& results) {
    Table table{{"error (dB)", "RMSE", "cross-validated", "mean", "points without a path"}};
    const auto add = [&](const std::string& name, const FitErrors& errors) {
        table.rows.push_back({name, fixed(errors.rmse_db, 1), fixed(errors.cross_validated_rmse_db, 1),
                              fixed(errors.mean_db, 1), std::to_string(errors.points_without_a_path)});
    };
    add("as given", results.before);
    add("with offsets alone", results.offsets_only);
    add("calibrated", results.calibrated);
    add(fmt::format("distance law, exponent {}", fixed(results.law_exponent, 2)), results.distance_law);
    return table;
}

std::string value_name(const FittedValue& value) {
    return value.kind + (value.subject.empty() ? "" : " of " + value.subject) +
           (value.unit.empty() ? "" : " (" + value.unit + ")");
}

}  // namespace

JsonDocument to_json(const CalibrationResults& results, const Messages& read) {
    Json json = document(results.warnings, read);
    json.update({{"points", results.points.size()},
                 {"places", results.places},
                 {"no_path_dbm", results.no_path_dbm},
                 {"before", errors_json(results.before)},
                 {"offsets_only", errors_json(results.offsets_only)},
                 {"calibrated", errors_json(results.calibrated)},
                 {"distance_law", errors_json(results.distance_law)},
                 {"law_exponent", results.law_exponent}});
    for (const FittedValue& value : results.values) {
        json["values"].push_back({{"kind", value.kind},
                                  {"subject", value.subject},
                                  {"unit", value.unit},
                                  {"before", value.before},
                                  {"after", value.after},
                                  {"error", value.error},
                                  {"is_fitted", value.is_fitted},
                                  {"remark", value.remark}});
    }
    return JsonDocument(std::move(json));
}

std::string to_text(const CalibrationResults& results) {
    Table fitted{{"fitted", "before", "after", "+-"}};
    std::string remarks;
    for (const FittedValue& value : results.values) {
        if (value.is_fitted)
            fitted.rows.push_back({value_name(value), fmt::format("{:.3g}", value.before),
                                   fmt::format("{:.3g}", value.after),
                                   std::isnan(value.error) ? "" : fmt::format("{:.2g}", value.error)});
        if (!value.remark.empty())
            remarks +=
                fmt::format("  {}: {}{}\n", value_name(value), value.is_fitted ? "" : "left alone; ", value.remark);
    }
    return fmt::format("{} in {}; each place is also predicted from the others alone\n{}\n{}{}{}",
                       counted(results.points.size(), "point"), counted(results.places, "place"),
                       errors_table(results).text(2), fitted.text(2), remarks.empty() ? "" : "\n", remarks);
}

void write_calibration(const CalibratedScene& calibrated, const Messages& read, ResultFolder& folder) {
    folder.write("calibrated.yaml", calibrated.results.scene_text);
    folder.write("summary.json", to_json(calibrated.results, read).text());
    folder.write("points.csv", points_csv(calibrated.results));
    folder.write("comparison.png", plot_comparison(calibrated.results).png());
    folder.write("residuals.png", plot_residuals(calibrated.file.scene(), calibrated.results).png());
}

}  // namespace risray
