#include "scene/fields/field_solver.hpp"

#include <fmt/core.h>

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {

SurfaceSet surfaces_of(const std::vector<Tile>& tiles) {
    SurfaceSet surfaces;
    for (const Tile& tile : tiles) surfaces.push_back(tile.surface);
    return surfaces;
}

FieldSolver::FieldSolver(const Scene& scene, const PathFinder& paths, double frequency,
                         std::vector<SurfaceSet> variants)
    : scene_(scene),
      paths_(paths),
      medium_(scene, paths.site().world, frequency),
      variants_(std::move(variants)),
      lit_(paths.site().plates.size()) {
    for (Index tile = 0; tile < lit_.size(); ++tile) {
        for (Index transmitter = 0; transmitter < scene.transmitters.size(); ++transmitter) {
            for (const Leg& leg : paths.incoming_legs(tile, transmitter)) lit_[tile].push_back({transmitter, &leg});
        }
        parallel_for(lit_[tile].size(), [&](std::size_t i) { light(tile, lit_[tile][i]); });
    }
}

void FieldSolver::light(Index tile, LitLeg& lit) const {
    for (const LegPart& part : lit.leg->parts) {
        const Wave wave = leg_wave(medium_, paths_.site().plates[tile], *lit.leg, part,
                                   scene_.transmitters[lit.transmitter].antenna, 0);
        lit.parts.push_back({&part});
        for (const SurfaceSet& surfaces : variants_) {
            lit.parts.back().by_variant.push_back(surfaces.empty() ? nullptr : surfaces[tile]->illuminate(wave));
        }
    }
}

void FieldSolver::solve(std::size_t batch, std::span<const Antenna* const> antennas,
                        const std::function<void(const Arrival&)>& report) const {
    for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter) {
        paths_.for_each_route(transmitter, batch, [&](Index slot, const Route& route) {
            solve_route(transmitter, slot, route, *antennas[slot], report);
        });
    }
    for (Index tile = 0; tile < lit_.size(); ++tile) {
        paths_.for_each_outgoing_leg(
            tile, batch, [&](Index slot, const Leg& leg) { solve_leg(tile, slot, leg, *antennas[slot], report); });
    }
}

void FieldSolver::solve_route(Index transmitter, Index slot, const Route& route, const Antenna& antenna,
                              const std::function<void(const Arrival&)>& report) const {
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

void FieldSolver::solve_leg(Index tile, Index slot, const Leg& leg, const Antenna& antenna,
                            const std::function<void(const Arrival&)>& report) const {
    SmallVector<Wave, 2> waves;  // by part, then port
    for (const LegPart& part : leg.parts) {
        for (int port = 0; port < antenna.ports(); ++port) {
            waves.push_back(leg_wave(medium_, paths_.site().plates[tile], leg, part, antenna, port));
        }
    }
    for (const LitLeg& lit : lit_[tile]) {
        if (lit.leg->reflections + leg.reflections > paths_.site().limits.reflections) continue;
        for (Index variant = 0; variant < variants_.size(); ++variant) {
            if (variants_[variant].empty()) continue;
            Arrival arrival{slot,    lit.transmitter, {},   length(lit.leg->image) + length(leg.image),
                            nullptr, nullptr,         tile, variant};
            sum_parts(lit, leg, view(waves), arrival);
            if (power(arrival.amplitude) > 0) report(arrival);
        }
    }
}

// The aperture sums coherently, whichever walls its parts are seen through. The strongest pair names the path.
void FieldSolver::sum_parts(const LitLeg& lit, const Leg& leg, std::span<const Wave> waves, Arrival& arrival) const {
    const std::size_t ports = waves.size() / leg.parts.size();
    double strongest = 0;
    for (const LitPart& in : lit.parts) {
        for (std::size_t i = 0; i < leg.parts.size(); ++i) {
            if (in.part->transmissions + leg.parts[i].transmissions > paths_.site().limits.transmissions) continue;
            Ports received{};
            in.by_variant[arrival.variant]->receive(waves.subspan(i * ports, ports), std::span(received).first(ports));
            for (std::size_t port = 0; port < ports; ++port)
                arrival.amplitude[port] += medium_.aperture_length() * received[port];
            if (power(received) <= strongest) continue;
            strongest = power(received);
            arrival.route = &in.part->route;
            arrival.outgoing = &leg.parts[i].route;
        }
    }
}

Messages FieldSolver::warnings(Index variant) const {
    Messages messages;
    for (Index tile = 0; tile < variants_[variant].size(); ++tile) {
        TileState worst;
        for (const LitLeg& lit : lit_[tile]) {
            for (const LitPart& part : lit.parts) {
                const Reradiation& lit_tile = *part.by_variant[variant];
                worst.truncation_error = std::max(worst.truncation_error, lit_tile.truncation_error());
                if (lit_tile.reflected_fraction() <= worst.reflected_fraction) continue;
                worst.reflected_fraction = lit_tile.reflected_fraction();
                worst.wave = fmt::format("{} wave from '{}'", lit.leg->reflections == 0 ? "the direct" : "a reflected",
                                         scene_.transmitters[lit.transmitter].name);
            }
        }
        warn_about_tile(scene_.tiles[tile], worst, messages);
    }
    return messages;
}

}  // namespace risray
