#include "scene/sums/completion.hpp"

namespace risray {
namespace {

Remainder mixed(const SourceRemainders& source, const Mix& mix) {
    // The rim of a beam shows only in the probes' spread. This is fitted to the beams that leave a slot.
    constexpr double blur_per_spread = 1.7;
    auto [mean, spread] = blend_of(mix, [&](std::size_t i) { return source.at(mix[i].point); });
    // Across the rim of a beam, the bright probes lift the mean far above the level between them.
    double lift = 0;
    for (const auto [probe, share] : mix)
        lift += share * std::log(mean.power / std::max(source.at(probe).power, mean.power / 100));
    // Noise alone would spread them by a third of its own error.
    const double beyond_the_noise = std::sqrt(std::max(0.0, square(spread) - square(mean.noise / 3)));
    mean.blur = std::hypot(mean.blur, blur_per_spread * beyond_the_noise) + (lift > 0 ? lift * mean.power : 0);
    return mean;
}

}  // namespace

Completion::Completion(RemainderSolver& solver, const FieldSolver& fields, const Probes& probes,
                       const LinkSums& watched, Stopping stopping)
    : variants_(fields.variants()) {
    const auto level = [&](Index variant, Index transmitter, Index probe) {
        const PowerSum& sum = watched.at(variant, probe, transmitter);
        return Watch::Level{sum.total(Combine::incoherent), sum.through_tiles()};
    };
    const Watch watch{watched.receivers(), level, stopping != Stopping::together,
                      stopping == Stopping::alone_with_profiles};
    direct_ = solver.direct(probes, watch);
    for (Index variant = 0; variant < variants_.size(); ++variant)
        by_tiles_.push_back(
            solver.by_tiles(variant, probes, watch, watch.each_by_itself ? direct_of(variant) : direct_.bare));
}

void Completion::complete(std::span<PowerSum> sums, Index variant, const Mix& mix) const {
    for (Index transmitter = 0; transmitter < sums.size(); ++transmitter) {
        if (const SourceRemainders& direct = direct_of(variant)[transmitter]; !direct.remainders.empty())
            sums[transmitter].add(mixed(direct, mix), false);
        if (variant == no_index) continue;
        if (const SourceRemainders& by_tiles = by_tiles_[variant][transmitter]; !by_tiles.remainders.empty())
            sums[transmitter].add(mixed(by_tiles, mix), true);
    }
}

DelayProfile Completion::profile(Index variant, Index transmitter, Index probe) const {
    DelayProfile sum;
    for (const SourceRemainders* source : {&direct_of(variant)[transmitter], &by_tiles_[variant][transmitter]}) {
        if (!source->profiles.empty()) sum.add(source->profiles[probe], 1);
    }
    return sum;
}

}  // namespace risray
