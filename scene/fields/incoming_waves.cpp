#include "scene/fields/incoming_waves.hpp"

#include <fmt/core.h>

#include "scene/fields/leg_wave.hpp"
#include "scene/fields/tile_warnings.hpp"

namespace risray {

IncomingWaves::IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index tile)
    : aperture_length_(medium.aperture_length()), max_transmissions_(scene.propagation.transmissions) {
    for (Index transmitter = 0; transmitter < scene.transmitters.size(); ++transmitter) {
        for (const Leg& leg : paths.incoming_legs(tile, transmitter)) {
            sources_.push_back({transmitter, &leg, waves_.size()});
            for (const LegPart& part : leg.parts) {
                waves_.push_back(
                    leg_wave(medium, paths.site().plates[tile], leg, part, scene.transmitters[transmitter].antenna, 0));
            }
        }
    }
}

void IncomingWaves::sum_parts(const Lighting& lighting, const Source& source, const Leg& outgoing,
                              std::span<const Wave> observers, Arrival& arrival) const {
    const std::size_t ports = observers.size() / outgoing.parts.size();
    double strongest = 0;
    for (std::size_t wave = source.first_wave; const LegPart& in : source.leg->parts) {
        for (std::size_t i = 0; i < outgoing.parts.size(); ++i) {
            if (in.transmissions + outgoing.parts[i].transmissions > max_transmissions_) continue;
            Ports received{};
            lighting[wave]->receive(observers.subspan(i * ports, ports), std::span(received).first(ports));
            for (std::size_t port = 0; port < ports; ++port)
                arrival.amplitude[port] += aperture_length_ * received[port];
            if (power(received) <= strongest) continue;
            strongest = power(received);
            arrival.route = &in.route;
            arrival.outgoing = &outgoing.parts[i].route;
        }
        ++wave;
    }
}

void IncomingWaves::add_warnings(const Scene& scene, const Tile& tile, const Lighting& lighting,
                                 Messages& warnings) const {
    const auto flux = [](const Wave& wave) {
        return squared_norm(wave.pattern({})) * wave.origin.z / std::pow(length(wave.origin), 3);
    };
    std::vector<double> strongest(scene.transmitters.size(), 1e-300);
    for (const Source& source : sources_)
        strongest[source.transmitter] = std::max(strongest[source.transmitter], flux(waves_[source.first_wave]));
    TileState worst;
    for (const Source& source : sources_) {
        const Reradiation& lit = *lighting[source.first_wave];
        const double share = flux(waves_[source.first_wave]) / strongest[source.transmitter];
        worst.truncation_error = std::max(worst.truncation_error, share * lit.truncation_error());
        worst.lacks_data |= share > 0.01 && !tile.surface->has_data_for(source.leg->image);
        if (lit.reflected_fraction() <= worst.reflected_fraction) continue;
        worst.reflected_fraction = lit.reflected_fraction();
        worst.wave = fmt::format("{} wave from '{}'", source.leg->sequence.empty() ? "the direct" : "a reflected",
                                 scene.transmitters[source.transmitter].name);
    }
    warn_about_tile(tile, worst, warnings);
}

}  // namespace risray
