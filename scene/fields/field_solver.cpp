#include "scene/fields/field_solver.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/fields/locking.hpp"
#include "scene/fields/panel_sum.hpp"
#include "scene/parallel.hpp"

namespace risray {

FieldSolver::FieldSolver(const Scene& scene, const PathFinder& paths, std::span<const Variant> variants,
                         std::optional<double> frequency)
    : scene_(scene),
      paths_(paths),
      frequency_(frequency),
      medium_(paths.site(), frequency.value_or(scene.frequency)),
      variants_(variants) {
    const Medium at_the_centre(paths.site(), scene.frequency);
    for (Index tile = 0; tile < paths.site().plates.size(); ++tile) {
        IncomingWaves& incoming = incoming_.emplace_back(scene, paths, at_the_centre, tile);
        if (frequency) incoming.retune(scene, medium_, tile);
        std::vector<Lighting>& lighting = lighting_.emplace_back(variants.size());
        parallel_for(variants.size(), [&](std::size_t i) {
            if (!variants[i].tiles.empty()) lighting[i] = incoming.light(*tuned(variants[i].tiles[tile]));
        });
    }
}

std::shared_ptr<const Surface> FieldSolver::tuned(const Tile& tile) const {
    return frequency_ && frequency_ != scene_.frequency ? tile.at_frequency(*frequency_) : tile.surface;
}

void FieldSolver::solve(Selection receivers, std::span<const Antenna* const> antennas,
                        const ArrivalSink& report) const {
    for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter) {
        paths_.for_each_direct_leg(transmitter, receivers, [&](Index slot, const Leg& leg) {
            solve_direct(transmitter, slot, leg, *antennas[slot], report);
        });
    }
    PanelSum panels;
    for (Index tile = 0; tile < incoming_.size(); ++tile) solve_tile(tile, receivers, antennas, panels, report);
    panels.report(report);
}

void FieldSolver::solve_direct(Index transmitter, Index slot, const Leg& leg, const Antenna& antenna,
                               const ArrivalSink& report) const {
    const CVec3 sent = antenna_field(scene_.transmitters[transmitter].antenna, 0, leg.departure);
    const Reception reception(antenna, -leg.arrival());
    const Complex spreading = medium_.aperture_length() / leg.length * lag(medium_.wavenumber() * leg.length);
    Arrival arrival{slot, transmitter, {&leg}};
    arrival.length = leg.length;
    Ports loose;
    for (const LegTerm& term : medium_.terms(leg)) {
        const Ports amplitude = spreading * reception(term.jones(sent));
        arrival.amplitude += leg.share.field * amplitude;
        loose += unlocked(term.lock) * amplitude;
        if (term.lock > 0) arrival.locked.push_back({term.ray, std::sqrt(leg.share.power) * term.lock * amplitude});
    }
    if (!(power(arrival.amplitude) > 0)) return;
    arrival.unlocked_power = leg.share.power * power(loose);
    arrival.shadow = shadow_of(plates_passed(paths_.site(), leg), paths_.site().plates, medium_.wavenumber());
    report(arrival);
}

void FieldSolver::solve_tile(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                             PanelSum& panels, const ArrivalSink& report) const {
    if (std::ranges::all_of(variants_, [](const Variant& variant) { return variant.tiles.empty(); })) return;
    const IncomingWaves& incoming = incoming_[tile];
    // A tracking tile aims along a receiver's first leg, which has the fewest turns.
    std::map<std::pair<Index, Index>, Lighting> tracked;
    const auto lighting_for = [&](Index variant, Index slot, const TileLeg& leg) -> const Lighting& {
        const Tile& hardware = variants_[variant].tiles[tile];
        if (!hardware.recipe.tracks) return lighting_[tile][variant];
        Lighting& lighting = tracked[{variant, slot}];
        if (lighting.empty()) lighting = incoming.light(*tuned(hardware.steered_to(leg.image)));
        return lighting;
    };
    const auto join = [&](const IncomingWaves::Source& source, Index slot, const TileLeg& leg, const TileLocks& locks,
                          std::span<const Wave> observers) {
        for (Index variant = 0; variant < variants_.size(); ++variant) {
            if (variants_[variant].tiles.empty()) continue;
            Arrival arrival{slot, source.transmitter, {}, {tile}, variant, source.leg->length + leg.length};
            incoming.sum_parts(lighting_for(variant, slot, leg), source, leg, observers, arrival);
            if (!(power(arrival.amplitude) > 0)) continue;
            if (const std::string& panel = variants_[variant].tiles[tile].panel; !panel.empty()) {
                panels.add(arrival, locks, panel, source.leg->turns, leg.turns);
                continue;
            }
            locks.apply(arrival);
            report(arrival);
        }
    };
    std::vector<Wave> observers;
    const auto visit = [&](Index slot, const TileLeg& leg) {
        observers.clear();
        for (const LegPart& part : leg.parts) {
            for (int port = 0; port < antennas[slot]->ports(); ++port)
                observers.push_back(leg_wave(medium_, paths_.site().plates[tile], leg, part, *antennas[slot], port));
        }
        const double lock = lock_to_reflections(medium_, leg);
        for (const IncomingWaves::Source& source : incoming.sources()) {
            if (std::ranges::any_of(leg.parts, [&](const LegPart& part) { return incoming.joins(source, part.trail); }))
                join(source, slot, leg, TileLocks(medium_, tile, source, leg, lock), observers);
        }
    };
    const auto wanted = [&](const Trail& trail) {
        return std::ranges::any_of(incoming.sources(),
                                   [&](const auto& source) { return incoming.joins(source, trail); });
    };
    paths_.for_each_outgoing_leg(tile, receivers, wanted, visit);
}

Messages FieldSolver::warnings(Index variant) const {
    Messages messages;
    for (Index tile = 0; tile < variants_[variant].tiles.size(); ++tile) {
        incoming_[tile].add_warnings(scene_, variants_[variant].tiles[tile], lighting_[tile][variant], messages);
    }
    return messages;
}

}  // namespace risray
