#include "scene/fields/field_solver.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/hand_over.hpp"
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
      variants_(variants),
      supplies_(paths.site().plates.size()) {
    const Medium at_the_centre(paths.site(), scene.frequency);
    for (Index face = 0; face < paths.site().faces.size(); ++face) {
        const Index tile = paths.site().faces[face].tile;
        Supply& supply = supplies_[tile].emplace_back(Supply{{scene, paths, at_the_centre, face}});
        if (frequency) supply.incoming.retune(scene, medium_);
        supply.lighting.resize(variants.size());
        parallel_for(variants.size(), [&](std::size_t i) {
            if (!variants[i].tiles.empty()) supply.lighting[i] = supply.incoming.light(*tuned(variants[i].tiles[tile]));
        });
    }
    if (paths.site().propagation.tiles == 2) add_handed_waves();
}

Index FieldSolver::group_of(Index variant, Index tile) const {
    const std::vector<Tile>& tiles = variants_[variant].tiles;
    if (tiles[tile].panel.empty()) return tile;
    return std::ranges::find(tiles, tiles[tile].panel, &Tile::panel) - tiles.begin();
}

void FieldSolver::add_handed_waves() {
    std::vector<Supply> handed;
    for (Index variant = 0; variant < variants_.size(); ++variant) {
        const std::vector<Tile>& tiles = variants_[variant].tiles;
        std::vector<LitTile> givers;
        for (Index tile = 0; tile < tiles.size(); ++tile) {
            for (const Supply& supply : supplies_[tile])
                givers.push_back({tiles[tile], group_of(variant, tile), supply.incoming, supply.lighting[variant]});
        }
        for (const LitTile& taker : givers) {
            std::vector<HandedWave> waves = hand_over(paths_, medium_, givers, taker.incoming.face());
            if (waves.empty()) continue;
            Supply& supply = handed.emplace_back(Supply{{taker.incoming, medium_, std::move(waves)}, variant});
            supply.lighting.resize(variants_.size());
            supply.lighting[variant] = supply.incoming.light(*tuned(taker.tile));
        }
    }
    for (Supply& supply : handed)
        supplies_[paths_.site().faces[supply.incoming.face()].tile].push_back(std::move(supply));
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
    for (Index tile = 0; tile < supplies_.size(); ++tile) solve_tile(tile, receivers, antennas, panels, report);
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

void FieldSolver::for_each_junction(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                                    const std::function<void(const Junction&)>& visit) const {
    const Site& site = paths_.site();
    const auto wanted = [&](const Trail& trail) {
        return std::ranges::any_of(supplies_[tile],
                                   [&](const Supply& supply) { return supply.incoming.joins_any(trail); });
    };
    std::vector<Wave> observers;
    const auto leave_by = [&](Index face, BatchMask slots) {
        const Face& side = site.faces[face];
        paths_.for_each_outgoing_leg(face, {receivers.batch, slots}, wanted, [&](Index slot, const TileLeg& leg) {
            observers.clear();
            for (const LegPart& part : leg.parts) {
                for (int port = 0; port < antennas[slot]->ports(); ++port) {
                    Wave wave = leg_wave(medium_, side.plate, leg, part, *antennas[slot], port);
                    observers.push_back(side.is_back ? flipped(std::move(wave)) : std::move(wave));
                }
            }
            const double lock = lock_to_reflections(medium_, leg);
            for (const Supply& supply : supplies_[tile]) {
                for (const IncomingWaves::Source& source : supply.incoming.sources()) {
                    const auto joins = [&](const LegPart& part) { return supply.incoming.joins(source, part.trail); };
                    if (std::ranges::any_of(leg.parts, joins))
                        visit({supply, source, face, slot, leg, observers, lock});
                }
            }
        });
    };
    const SmallVector<Index, 2> faces = site.faces_of(tile);
    if (faces.size() == 1) return leave_by(tile, receivers.slots);
    const BatchMask behind = paths_.receivers().those_that(
        receivers.batch, [&](const Vec3& point) { return site.plates[tile].plane().height(point) < 0; });
    leave_by(faces[1], receivers.slots & behind);
    leave_by(faces[0], receivers.slots);
    leave_by(faces[1], receivers.slots & ~behind);
}

void FieldSolver::solve_tile(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                             PanelSum& panels, const ArrivalSink& report) const {
    if (std::ranges::all_of(variants_, [](const Variant& variant) { return variant.tiles.empty(); })) return;
    // A tracking tile aims along a receiver's first leg.
    struct Tracked {
        std::shared_ptr<const Surface> surface;
        std::map<const Supply*, Lighting> lighting;
    };
    std::map<std::pair<Index, Index>, Tracked> tracked;
    const auto lighting_for = [&](Index variant, const Junction& at) -> const Lighting& {
        const Tile& hardware = variants_[variant].tiles[tile];
        if (!hardware.recipe.tracks) return at.supply.lighting[variant];
        Tracked& own = tracked[{variant, at.slot}];
        if (!own.surface) own.surface = tuned(hardware.steered_to(at.observers[0].origin, true));
        Lighting& lighting = own.lighting[&at.supply];
        if (lighting.empty()) lighting = at.supply.incoming.light(*own.surface);
        return lighting;
    };
    for_each_junction(tile, receivers, antennas, [&](const Junction& at) {
        const TileLocks locks(medium_, at);
        for (Index variant = 0; variant < variants_.size(); ++variant) {
            if (variants_[variant].tiles.empty() || !at.supply.serves(variant)) continue;
            Arrival arrival{
                at.slot, at.source.transmitter, {}, {tile}, variant, at.source.leg->length + at.outgoing.length};
            at.supply.incoming.sum_parts(lighting_for(variant, at), at.source, at.outgoing, at.observers, arrival);
            if (!(power(arrival.amplitude) > 0)) continue;
            if (!variants_[variant].tiles[tile].panel.empty() ||
                (at.source.handed != nullptr && at.source.handed->is_by_a_panel)) {
                const StepsKey so_far = at.source.route.then(group_of(variant, tile)).then(at.face == tile ? 0 : 1);
                panels.add(arrival, locks, so_far.then(StepsKey::of(at.outgoing.turns).hash));
                continue;
            }
            locks.apply(arrival);
            report(arrival);
        }
    });
}

Messages FieldSolver::warnings(Index variant) const {
    Messages messages;
    for (Index tile = 0; tile < variants_[variant].tiles.size(); ++tile) {
        for (const Supply& supply : supplies_[tile]) {
            if (supply.serves(variant))
                supply.incoming.add_warnings(scene_, variants_[variant].tiles[tile], supply.lighting[variant],
                                             messages);
        }
    }
    return messages;
}

}  // namespace risray
