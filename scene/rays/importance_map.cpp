#include "scene/rays/importance_map.hpp"

#include "scene/parallel.hpp"

namespace risray {

ImportanceMap::ImportanceMap(const Cubes& cubes, int place_bits)
    : cubes_(cubes), place_bits_(place_bits), places_(1 << place_bits), seen_(directions * places_.size()) {}

void ImportanceMap::add(std::span<const Observation> observations) {
    constexpr std::size_t ahead = 16;
    for (std::size_t i = 0; i < observations.size(); ++i) {
        __builtin_prefetch(&seen_[observations[std::min(i + ahead, observations.size() - 1)].bin]);
        seen_[observations[i].bin].add(observations[i]);
    }
}

// A ray goes on if it promises a third of what a new launch does: its way so far is paid for.
void ImportanceMap::update(double launched) {
    constexpr double rays_per_launch = 3;
    constexpr float prior_rays = 8;
    constexpr float least_rays = 4;
    constexpr std::size_t at_once = 256;
    parallel_for(places_.size() / at_once, [&](std::size_t part) {
        for (std::size_t place = part * at_once; place < (part + 1) * at_once; ++place) {
            const std::span bins = std::span(seen_).subspan(place * directions, directions);
            Importance whole;
            for (const Importance& own : bins) whole.add(own);
            for (std::size_t i = 0; whole.count() >= least_rays && i < bins.size(); ++i) {
                const double importance = rays_per_launch * bins[i].drawn_to(whole, prior_rays).mean() / launched;
                places_[place].importances[i] = static_cast<float>(std::min(importance, 1e30));
                bins[i] = bins[i].faded();
            }
        }
    });
}

}  // namespace risray
