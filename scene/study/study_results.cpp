#include "scene/study/study_results.hpp"

#include <algorithm>
#include <tuple>

namespace risray {
namespace {

auto merit_of(const VariantFigures& variant, bool without_gain) {
    const RegionFigures& whole = variant.regions[0];
    return std::tuple(!(without_gain && variant.hardware.needs_gain), whole.coverage_fraction,
                      -variant.hardware.area_m2, whole.power_dbm.fifth);
}

}  // namespace

std::size_t StudyResults::winner(bool without_gain) const {
    return std::ranges::max_element(variants, {},
                                    [&](const auto& variant) { return merit_of(variant, without_gain); }) -
           variants.begin();
}

std::vector<std::size_t> StudyResults::tied() const {
    std::vector<std::size_t> all{winner()};
    const RegionFigures& best = variants[all[0]].regions[0];
    for (std::size_t i = 0; i < variants.size(); ++i) {
        const RegionFigures& own = variants[i].regions[0];
        const double error = std::max(best.coverage_error, own.coverage_error);
        if (i != all[0] && best.coverage_fraction - own.coverage_fraction <= error) all.push_back(i);
    }
    return all;
}

std::size_t StudyResults::recommended() const {
    return std::ranges::min(tied(), {}, [&](std::size_t i) {
        const Hardware& own = variants[i].hardware;
        return std::tuple(own.needs_gain, own.transmitters + own.repeaters, own.tracks, own.tiles - own.plates,
                          own.area_m2, i != baseline, -variants[i].regions[0].coverage_fraction);
    });
}

std::optional<std::size_t> StudyResults::rival() const {
    const std::size_t chosen = recommended();
    std::optional<std::size_t> best;
    for (std::size_t i = 0; i < variants.size(); ++i) {
        if (i != chosen && i != baseline && (!best || merit_of(variants[i], true) > merit_of(variants[*best], true)))
            best = i;
    }
    return best;
}

}  // namespace risray
