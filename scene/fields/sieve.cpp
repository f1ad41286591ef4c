#include "scene/fields/sieve.hpp"

namespace risray {
namespace {

constexpr double negligible_per_db = 2e-3;  // of a level, for each decibel of tolerance: about a hundredth of that
constexpr double nearly_the_best = 0.8;

// What the whole aperture would catch if the receiver sent, and so about the most of its beam that the receiver gets.
double caught_at_most(std::span<const Wave> observers, Vec2 size) {
    double squared_peaks = 0;
    for (const Wave& observer : observers) squared_peaks += square(observer.pattern.peak());
    return squared_peaks * size.x * size.y / (4 * pi * square(distance_to_tile(observers[0].origin, size)));
}

}  // namespace

Sieve::Sieve(const Scene& scene, std::size_t receivers)
    : scene_(scene), gains_(receivers * scene.transmitters.size()) {}

void Sieve::add_direct(const Arrival& arrival) {
    gains_[arrival.slot * scene_.transmitters.size() + arrival.transmitter] +=
        power(arrival.amplitude) * std::norm(arrival.shadow.mean);
}

// The second strongest level is at most the interference, which is all that the weaker ones count in.
void Sieve::close() {
    std::vector<double> sent;
    for (const Device& transmitter : scene_.transmitters) sent.push_back(std::pow(10, transmitter.power_dbm / 10));
    for (auto gains = gains_.begin(); gains != gains_.end(); gains += std::ssize(sent)) {
        double best = 0;
        double second = 0;
        for (Index from = 0; from < sent.size(); ++from) {
            second = std::max(second, std::min(best, sent[from] * gains[from]));
            best = std::max(best, sent[from] * gains[from]);
        }
        const double least = negligible_per_db * scene_.propagation.tolerance_db * second;
        for (Index from = 0; from < sent.size(); ++from)
            gains[from] = sent[from] * gains[from] < nearly_the_best * best ? least / sent[from] : 0;
    }
}

// The tiles of a panel add as fields, so none can be judged alone.
bool Sieve::keeps(const Junction& at, Index variant, const Tile& tile) const {
    const double least = gains_[at.slot * scene_.transmitters.size() + at.source.transmitter];
    if (least == 0 || !tile.panel.empty() || at.source.handed != nullptr) return true;
    return at.illumination.sent_on[variant][at.source.first_wave] * caught_at_most(at.observers, tile.size()) >= least;
}

}  // namespace risray
