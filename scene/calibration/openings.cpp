#include "scene/calibration/openings.hpp"

#include "scene/calibration/search.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Tuning with_all_buildings_open(const Scene& scene) {
    constexpr double usual_thickness = 0.1;  // m, as in Sionna's cities
    Tuning tuning;
    for (const Object& object : scene.objects) {
        Material opened = object.material;
        opened.thickness = usual_thickness;
        if (object.kind != Object::Kind::building || object.material.thickness || !opened.transmits(scene.frequency))
            continue;
        const std::string name = lower(opened.name);
        Adjustment& adjustment = tuning.adjustments[name];
        if (scene.adjustments.contains(name)) adjustment = scene.adjustments.at(name);
        adjustment.thickness = usual_thickness;
    }
    return tuning;
}

}  // namespace

Tuning openings_for(const SceneFile& file, const Survey& survey, const CalibrationRequest& request, double no_path_dbm,
                    const Progress& progress) {
    constexpr double clearly_cheaper = 9;  // three standard deviations
    Tuning openings = with_all_buildings_open(file.scene());
    if (openings.adjustments.empty() || (!request.only.empty() && std::ranges::count(request.only, "loss") == 0))
        return {};
    const auto first_fit = [&](const SceneFile& own) {
        const Unknowns unknowns(own.scene(), survey, request);
        return ValueSearch(own, survey, unknowns, no_path_dbm, progress).first_fit();
    };
    const Misfit closed = first_fit(file);
    const Misfit open = first_fit(file.tuned(openings));
    return closed.squares - open.squares > clearly_cheaper * open.variance ? openings : Tuning{};
}

}  // namespace risray
