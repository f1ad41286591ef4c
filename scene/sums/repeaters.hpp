// A repeater's service antenna is traced as one more transmitter. What it sends is then shared out to the real ones.
#pragma once

#include "scene/results/link_results.hpp"
#include "scene/sums/power_sum.hpp"

namespace risray {

/// A repeater at work.
struct Relay {
    std::vector<Remainder> inputs;       ///< all the paths from each transmitter to the donor antenna
    std::vector<DelayProfile> profiles;  ///< of those
    double gain = 0;                     ///< of power, once the output is within its limit
    double noise_milliwatts = 0;         ///< at its output
};

/// With the service antennas after the transmitters.
Scene with_service_antennas(Scene scene);

/// Sets the gain and the noise from the inputs.
void settle(const Scene& scene, const Repeater& repeater, Relay& relay);

/// `sums` has one receiver's sum for each transmitter, and then for each service antenna.
void add_relayed(std::span<const Relay> relays, std::span<PowerSum> sums);
double relayed_noise(std::span<const Relay> relays, std::span<const PowerSum> sums);

/// The gains of all of a link's paths, by their length.
DelayProfile profile_of(const Link& link, double sent_dbm);

/// Of the paths that take one of `first` and then one of `second`, with gains that add up to `total`.
DelayProfile in_a_row(const DelayProfile& first, const DelayProfile& second, double total);

}  // namespace risray
