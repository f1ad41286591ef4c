#include "scene/coverage/study.hpp"

#include "scene/coverage/statistics.hpp"

namespace risray {

StudyResults compute_study(const Scene& scene, const Progress& progress) {
    if (!scene.study) {
        throw InputError(scene.where, "the scene has no study; add one, as in study: {profiles: [none, optimal]}");
    }
    StudyResults results{{}, scene.study->threshold_dbm};
    std::vector<PowerMap> maps = compute_maps(scene, scene.study->variants, progress);
    for (std::size_t i = 0; i < maps.size(); ++i) {
        const Variant& variant = scene.study->variants[i];
        for (const std::string& line : maps[i].warnings.lines())
            results.warnings.add(line + " (variant " + variant.name + ")");
        const Distribution power(maps[i].counted(LayerId::power));
        results.variants.push_back(
            {variant, std::move(maps[i]), power.share_at_least(results.threshold_dbm), power.median()});
    }
    return results;
}

}  // namespace risray
