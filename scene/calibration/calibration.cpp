#include "scene/calibration/calibration.hpp"

#include <fmt/core.h>

#include "scene/calibration/baselines.hpp"
#include "scene/calibration/openings.hpp"
#include "scene/calibration/places.hpp"
#include "scene/calibration/search.hpp"
#include "scene/checks/indoors.hpp"
#include "scene/checks/inspection.hpp"
#include "scene/checks/land_warnings.hpp"
#include "scene/checks/validity.hpp"

namespace risray {
namespace {

constexpr double no_path_margin_db = 10;  // under the weakest measurement

Messages slips_of_a_survey(Scene scene, const Survey& survey) {
    const Site site(scene);
    Messages warnings = likely_slips(scene, site);
    const Roofs roofs(scene, site);
    const auto is_indoors = [&](const auto& entry) { return roofs.over(entry.position) != nullptr; };
    const auto indoors = std::ranges::count_if(survey, is_indoors);
    if (indoors > 0 && 2 * indoors < std::ssize(survey) && std::ranges::none_of(scene.transmitters, is_indoors)) {
        warnings.add(std::ranges::find_if(survey, is_indoors)->where,
                     fmt::format("{} of {} points lie inside buildings, and are predicted there; if they were measured "
                                 "outdoors, their positions or the footprints are off",
                                 indoors, survey.size()));
    }
    scene.receivers.clear();
    for (const Measurement& point : survey) scene.receivers.push_back({"this point", point.where, point.position});
    warn_about_the_buried(scene, site, warnings);
    return warnings;
}

void warn_about_the_fit(const Survey& survey, CalibrationResults& results) {
    const Location file = survey[0].where.at(0, 0);
    const auto lost = std::ranges::find(results.points, -infinity, &SurveyPoint::calibrated_dbm);
    if (lost != results.points.end()) {
        results.warnings.add(survey[lost - results.points.begin()].where,
                             fmt::format("{} of {} points have no path, and count against the model as {:.0f} dBm; "
                                         "check their positions, and give walls a 'thickness' so that waves pass",
                                         results.calibrated.points_without_a_path, survey.size(), results.no_path_dbm));
    }
    if (results.calibrated.cross_validated_rmse_db > results.distance_law.cross_validated_rmse_db) {
        results.warnings.add(file,
                             "a plain distance law predicts this survey better than the calibrated scene does; "
                             "check the positions, the antennas and the plan before you rely on the scene");
    }
}

}  // namespace

CalibratedScene calibrate_scene(const SceneFile& file, const CalibrationRequest& request, const Progress& progress) {
    const Scene& scene = file.scene();
    require_devices(scene, scene.transmitters, "transmitters");
    if (request.places < 4 || request.places > 256) throw InputError("a survey is cut into 4 to 256 places");
    CalibrationResults results;
    const Survey survey = file.survey(request.measurements, results.warnings);
    const std::vector<int> places = places_of(survey, request.places);
    results.places = std::ranges::max(places) + 1;
    if (results.places < 4)
        throw InputError(survey[0].where,
                         "a calibration is checked on places that it has not seen, so it needs points in four or more");
    results.warnings.add(slips_of_a_survey(scene, survey));
    results.no_path_dbm = std::ranges::min(survey, {}, &Measurement::power_dbm).power_dbm - no_path_margin_db;

    const Tuning openings = openings_for(file, survey, request, results.no_path_dbm, progress);
    const SceneFile opened = file.tuned(openings);
    const Unknowns unknowns(opened.scene(), survey, request);
    ValueSearch search(opened, survey, unknowns, results.no_path_dbm, progress);
    const std::vector<double> before = search.finish(scene);
    results.warnings.add(search.warnings());
    const Predictions after{search.levels(), search.held_out_levels(places)};
    const Predictions law = distance_law(scene, survey, places);
    results.before = errors_of({before, before}, survey, results.no_path_dbm);
    results.offsets_only = errors_of(with_offsets(before, survey, places), survey, results.no_path_dbm);
    results.calibrated = errors_of(after, survey, results.no_path_dbm);
    results.distance_law = errors_of(law, survey, results.no_path_dbm);
    results.law_exponent = law.exponent;
    results.values = search.described();
    for (const auto& [material, adjustment] : openings.adjustments) {
        results.values.push_back({"thickness", material, "m", 0, adjustment.thickness.value_or(0), NAN, true,
                                  "its buildings were opaque, and fit the survey better if waves pass"});
    }
    for (std::size_t i = 0; const Measurement& point : survey) {
        results.points.push_back({scene.transmitters[point.transmitter].name, point.position, point.power_dbm,
                                  before[i], after.fitted[i], after.held_out[i], places[i]});
        ++i;
    }
    warn_about_the_fit(survey, results);
    return {opened.tuned(unknowns.tuning(search.values())), std::move(results)};
}

}  // namespace risray
