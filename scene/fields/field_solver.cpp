#include "scene/fields/field_solver.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/fields/panel_sum.hpp"
#include "scene/parallel.hpp"

namespace risray {

FieldSolver::FieldSolver(const Scene& scene, const PathFinder& paths, double frequency,
                         std::span<const Variant> variants)
    : scene_(scene),
      paths_(paths),
      frequency_(frequency),
      medium_(scene, paths.site().world, frequency),
      variants_(variants) {
    for (Index tile = 0; tile < paths.site().plates.size(); ++tile) {
        const std::vector<Wave>& waves = incoming_.emplace_back(scene, paths, medium_, tile).waves();
        lighting_.emplace_back();
        for (const Variant& variant : variants) {
            Lighting& lighting = lighting_.back().emplace_back(waves.size());
            if (variant.tiles.empty()) continue;
            const std::shared_ptr<const Surface> surface = tuned(variant.tiles[tile]);
            parallel_for(waves.size(), [&](std::size_t i) { lighting[i] = surface->illuminate(waves[i]); });
        }
    }
}

std::shared_ptr<const Surface> FieldSolver::tuned(const Tile& tile) const {
    return frequency_ == scene_.frequency ? tile.surface : tile.at_frequency(frequency_);
}

Lighting FieldSolver::track(const Tile& tile, const IncomingWaves& incoming, const Leg& outgoing) const {
    const std::shared_ptr<const Surface> surface = tuned(tile.steered_to(outgoing.image));
    Lighting lighting;
    for (const Wave& wave : incoming.waves()) lighting.push_back(surface->illuminate(wave));
    return lighting;
}

void FieldSolver::solve(std::size_t batch, std::span<const Antenna* const> antennas, const ArrivalSink& report) const {
    for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter) {
        paths_.for_each_route(transmitter, batch, [&](Index slot, const Route& route) {
            solve_route(transmitter, slot, route, *antennas[slot], report);
        });
    }
    PanelSum panels;
    for (Index tile = 0; tile < incoming_.size(); ++tile) solve_tile(tile, batch, antennas, panels, report);
    panels.report(report);
}

void FieldSolver::solve_route(Index transmitter, Index slot, const Route& route, const Antenna& antenna,
                              const ArrivalSink& report) const {
    constexpr double crossed = 1e-24;  // a polarization match below this is rounding noise
    const Antenna& source = scene_.transmitters[transmitter].antenna;
    const CVec3 field = medium_.carry(route, {route.departure, antenna_field(source, 0, route.departure)});
    const Complex spreading = medium_.aperture_length() / route.length * lag(medium_.wavenumber() * route.length);
    Arrival arrival{slot, transmitter, {}, route.length, &route};
    for (int port = 0; port < antenna.ports(); ++port) {
        const CVec3 sensitivity = antenna_field(antenna, port, -route.arrival);
        const Complex received = dot(sensitivity, field);
        if (std::norm(received) > crossed * squared_norm(sensitivity) * squared_norm(field)) {
            arrival.amplitude[port] = spreading * received;
        }
    }
    if (power(arrival.amplitude) > 0) report(arrival);
}

void FieldSolver::solve_tile(Index tile, std::size_t batch, std::span<const Antenna* const> antennas, PanelSum& panels,
                             const ArrivalSink& report) const {
    const IncomingWaves& incoming = incoming_[tile];
    // A tracking tile aims along a receiver's first leg, which has the fewest reflections.
    std::map<std::pair<Index, Index>, Lighting> tracked;
    const auto lighting_for = [&](Index variant, Index slot, const Leg& leg) -> const Lighting& {
        const Tile& hardware = variants_[variant].tiles[tile];
        if (!hardware.recipe.tracks) return lighting_[tile][variant];
        Lighting& lighting = tracked[{variant, slot}];
        if (lighting.empty()) lighting = track(hardware, incoming, leg);
        return lighting;
    };
    std::vector<Wave> observers;
    paths_.for_each_outgoing_leg(tile, batch, [&](Index slot, const Leg& leg) {
        observers.clear();
        for (const LegPart& part : leg.parts) {
            for (int port = 0; port < antennas[slot]->ports(); ++port) {
                observers.push_back(leg_wave(medium_, paths_.site().plates[tile], leg, part, *antennas[slot], port));
            }
        }
        for (Index variant = 0; variant < variants_.size(); ++variant) {
            if (variants_[variant].tiles.empty()) continue;
            const std::string& panel = variants_[variant].tiles[tile].panel;
            for (const IncomingWaves::Source& source : incoming.sources()) {
                if (source.leg->reflections() + leg.reflections() > paths_.site().limits.reflections) continue;
                Arrival arrival{slot,    source.transmitter,
                                {},      length(source.leg->image) + length(leg.image),
                                nullptr, nullptr,
                                tile,    variant};
                incoming.sum_parts(lighting_for(variant, slot, leg), source, leg, observers, arrival);
                if (arrival.route == nullptr || !(power(arrival.amplitude) > 0)) continue;
                panel.empty() ? report(arrival) : panels.add(arrival, panel, source.leg->sequence, leg.sequence);
            }
        }
    });
}

Messages FieldSolver::warnings(Index variant) const {
    Messages messages;
    for (Index tile = 0; tile < variants_[variant].tiles.size(); ++tile) {
        incoming_[tile].add_warnings(scene_, variants_[variant].tiles[tile], lighting_[tile][variant], messages);
    }
    return messages;
}

}  // namespace risray
