#include "scene/sums/repeaters.hpp"

#include <numeric>

#include "scene/results/noise.hpp"

namespace risray {
namespace {

// The two lengths are independent, so their moments combine as those of a sum.
Remainder in_a_row(const Remainder& in, double gain, const Remainder& out) {
    return {
        gain * in.power * out.power, gain * in.power * out.second_port,
        gain * (in.length_moment * out.power + in.power * out.length_moment),
        gain * (in.square_moment * out.power + 2 * in.length_moment * out.length_moment + in.power * out.square_moment),
        gain * std::hypot(in.error() * out.power, in.power * out.error())};
}

}  // namespace

Scene with_service_antennas(Scene scene) {
    for (const Repeater& repeater : scene.repeaters) scene.transmitters.push_back(repeater.service);
    return scene;
}

void settle(const Scene& scene, const Repeater& repeater, Relay& relay) {
    const double figure_db = repeater.donor.noise_figure_db.value_or(scene.noise_figure_db);
    const double noise = scene.bandwidth ? from_db(noise_dbm(*scene.bandwidth, figure_db)) : 0;
    double heard = noise;
    for (std::size_t i = 0; i < relay.inputs.size(); ++i)
        heard += from_db(scene.transmitters[i].power_dbm) * relay.inputs[i].power;
    relay.gain = std::min(from_db(repeater.gain_db), from_db(repeater.service.power_dbm) / heard);
    relay.noise_milliwatts = relay.gain * noise;
}

void add_relayed(std::span<const Relay> relays, std::span<PowerSum> sums) {
    for (std::size_t i = 0; i < relays.size(); ++i) {
        const Remainder served = sums.last(relays.size())[i].without_phases();
        for (std::size_t transmitter = 0; transmitter < relays[i].inputs.size(); ++transmitter)
            sums[transmitter].add(in_a_row(relays[i].inputs[transmitter], relays[i].gain, served), false);
    }
}

double relayed_noise(std::span<const Relay> relays, std::span<const PowerSum> sums) {
    double milliwatts = 0;
    for (std::size_t i = 0; i < relays.size(); ++i)
        milliwatts += relays[i].noise_milliwatts * sums.last(relays.size())[i].total(Combine::incoherent);
    return milliwatts;
}

DelayProfile profile_of(const Link& link, double sent_dbm) {
    DelayProfile profile;
    const auto add = [&](const auto& part) {
        profile.add(DelayProfile::bin_of(part.delay_ns * 1e-9 * speed_of_light), from_db(part.power_dbm - sent_dbm));
    };
    std::ranges::for_each(link.paths, add);
    std::ranges::for_each(link.remainder, add);
    return profile;
}

DelayProfile in_a_row(const DelayProfile& first, const DelayProfile& second, double total) {
    const auto sum_of = [](const DelayProfile& p) { return std::reduce(p.powers().begin(), p.powers().end()); };
    const double scale = total / (sum_of(first) * sum_of(second));
    DelayProfile both;
    for (std::size_t i = 0; std::isnormal(scale) && i < first.powers().size(); ++i) {
        for (std::size_t j = 0; first.powers()[i] > 0 && j < second.powers().size(); ++j) {
            both.add(DelayProfile::bin_of(DelayProfile::length_of(i) + DelayProfile::length_of(j)),
                     scale * first.powers()[i] * second.powers()[j]);
        }
    }
    return both;
}

}  // namespace risray
