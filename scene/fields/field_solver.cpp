#include "scene/fields/field_solver.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/hand_over.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/fields/locking.hpp"
#include "scene/fields/panel_sum.hpp"
#include "scene/fields/sieve.hpp"
#include "scene/fields/tracking.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

Turns turns_of(const Leg& leg) {
    if (leg.is_a_row()) return {along_a_row};
    Turns turns;
    for (const Interaction& interaction : leg.interactions) {
        if (!interaction.step.transmits()) turns.push_back(interaction.step);
    }
    return turns;
}

double reach_of_shadows(bool is_shortlisted) { return is_shortlisted ? last_locked_phase : PlatePass::max_detour; }

std::vector<std::vector<Index>> masts_of(const PathFinder& paths, std::size_t transmitters) {
    std::vector<std::vector<Index>> masts(transmitters);
    for (Index transmitter = 0; transmitter < transmitters; ++transmitter)
        masts[paths.origin_of(transmitter)].push_back(transmitter);
    std::erase(masts, std::vector<Index>());
    return masts;
}

}  // namespace

FieldSolver::FieldSolver(const Scene& scene, const PathFinder& paths, std::span<const Variant> variants,
                         std::optional<double> frequency)
    : scene_(scene),
      paths_(paths),
      frequency_(frequency),
      medium_(paths.site(), frequency.value_or(scene.frequency)),
      variants_(variants),
      masts_(masts_of(paths, scene.transmitters.size())),
      illuminations_(paths.site().plates.size()) {
    const std::optional<Medium> at_the_centre =
        frequency ? std::optional(Medium(paths.site(), scene.frequency)) : std::nullopt;
    for (Index face = 0; face < paths.site().faces.size(); ++face) {
        const Index tile = paths.site().faces[face].tile;
        Illumination& illumination =
            illuminations_[tile].emplace_back(Illumination{{scene, paths, frequency ? *at_the_centre : medium_, face}});
        if (frequency) illumination.incoming.retune(scene, medium_);
        illumination.lighting.resize(variants.size());
        illumination.sent_on.resize(variants.size());
        parallel_for(variants.size(), [&](std::size_t i) {
            if (variants[i].tiles.empty()) return;
            illumination.lighting[i] = illumination.incoming.light(*tuned(variants[i].tiles[tile]));
            if (may_sieve()) illumination.sent_on[i] = illumination.incoming.sent_on_at_most(illumination.lighting[i]);
        });
    }
    if (paths.site().propagation.tiles == 2) add_handed_waves();
}

// A repeater's signal adds to its donor's, so neither's level says what matters.
bool FieldSolver::may_sieve() const { return scene_.transmitters.size() > 1 && scene_.repeaters.empty(); }

Index FieldSolver::group_of(Index variant, Index tile) const {
    const std::vector<Tile>& tiles = variants_[variant].tiles;
    if (tiles[tile].panel.empty()) return tile;
    return std::ranges::find(tiles, tiles[tile].panel, &Tile::panel) - tiles.begin();
}

void FieldSolver::add_handed_waves() {
    std::vector<Illumination> handed;
    for (Index variant = 0; variant < variants_.size(); ++variant) {
        const std::vector<Tile>& tiles = variants_[variant].tiles;
        std::vector<LitTile> givers;
        for (Index tile = 0; tile < tiles.size(); ++tile) {
            for (const Illumination& illumination : illuminations_[tile])
                givers.push_back(
                    {tiles[tile], group_of(variant, tile), illumination.incoming, illumination.lighting[variant]});
        }
        for (const LitTile& taker : givers) {
            std::vector<HandedWave> waves = hand_over(paths_, medium_, givers, taker.incoming.face());
            if (waves.empty()) continue;
            Illumination& illumination =
                handed.emplace_back(Illumination{{taker.incoming, medium_, std::move(waves)}, variant});
            illumination.lighting.resize(variants_.size());
            illumination.lighting[variant] = illumination.incoming.light(*tuned(taker.tile));
        }
    }
    for (Illumination& illumination : handed)
        illuminations_[paths_.site().faces[illumination.incoming.face()].tile].push_back(std::move(illumination));
}

std::shared_ptr<const Surface> FieldSolver::tuned(const Tile& tile) const {
    return frequency_ && frequency_ != scene_.frequency ? tile.at_frequency(*frequency_) : tile.surface;
}

void FieldSolver::solve(Selection receivers, std::span<const Antenna* const> antennas, const ArrivalSink& report,
                        const Shortlist* shortlist) const {
    std::optional<Sieve> sieve;
    if (shortlist != nullptr && !illuminations_.empty() && may_sieve())
        sieve.emplace(scene_, paths_.receivers().points(receivers.batch).size());
    const ArrivalSink weigh_and_report = [&](const Arrival& arrival) {
        sieve->add_direct(arrival);
        report(arrival);
    };
    for (const std::vector<Index>& mast : masts_) {
        const Index origin = mast[0];
        const auto slots_for = [&](const Turns& turns) {
            if (shortlist == nullptr || std::ranges::none_of(turns, &Step::diffracts)) return every_slot;
            return shortlist->with_direct(origin, PathKey::direct(origin, turns));
        };
        paths_.for_each_direct_leg(
            origin, receivers,
            [&](Index slot, const Leg& leg) {
                solve_direct(mast, slot, leg, *antennas[slot], shortlist != nullptr, sieve ? weigh_and_report : report);
            },
            slots_for);
    }
    if (sieve) sieve->close();
    PanelSum panels;
    for (Index tile = 0; tile < illuminations_.size(); ++tile)
        solve_tile(tile, receivers, antennas, shortlist, sieve ? &*sieve : nullptr, panels, report);
    panels.report(report);
}

void FieldSolver::solve_direct(std::span<const Index> transmitters, Index slot, const Leg& leg, const Antenna& antenna,
                               bool is_shortlisted, const ArrivalSink& report) const {
    const Reception reception(antenna, -leg.arrival());
    const Complex spreading = medium_.aperture_length() / leg.length * lag(medium_.wavenumber() * leg.length);
    const SmallVector<LegTerm, 2> terms = medium_.terms(leg);
    const PathKey path_key = is_shortlisted ? PathKey::direct(transmitters[0], turns_of(leg)) : PathKey{};
    std::optional<Shadow> shadow;
    for (const Index transmitter : transmitters) {
        const CVec3 sent = antenna_field(scene_.transmitters[transmitter].antenna, 0, leg.departure);
        Arrival arrival{slot, transmitter, {&leg}};
        Ports whole;
        Ports loose;
        for (const LegTerm& term : terms) {
            const Ports amplitude = spreading * reception(term.jones(sent));
            whole += amplitude;
            loose += unlocked(term.lock) * amplitude;
            if (term.lock > 0) arrival.locked.push_back({term.ray, leg.share.locked * term.lock * amplitude});
        }
        arrival.amplitude = leg.share.field * whole;
        if (!(power(arrival.amplitude) > 0)) continue;
        arrival.length = leg.length;
        arrival.unlocked_power = leg.share.power * power(loose);
        arrival.doubt = leg.share.doubt * power(whole);
        if (!shadow)
            shadow = shadow_of(plates_passed(paths_.site(), leg, no_index, reach_of_shadows(is_shortlisted)),
                               paths_.site().plates, medium_.wavenumber());
        arrival.shadow = *shadow;
        arrival.path_key = path_key;
        report(arrival);
    }
}

void FieldSolver::for_each_junction(Index tile, Selection receivers, std::span<const Antenna* const> antennas,
                                    const std::function<void(const Junction&)>& visit,
                                    const std::function<BatchMask(StepsKey last_leg)>& slots_for,
                                    double turned_reach) const {
    const Site& site = paths_.site();
    const auto wanted = [&](const Trail& trail) {
        return std::ranges::any_of(illuminations_[tile], [&](const Illumination& illumination) {
            return illumination.incoming.joins_any(trail);
        });
    };
    std::vector<Wave> observers;
    const auto leave_by = [&](Index face, BatchMask slots) {
        const Face& side = site.faces[face];
        const auto join = [&](Index slot, const TileLeg& leg) {
            observers.clear();
            for (const LegPart& part : leg.parts) {
                for (int port = 0; port < antennas[slot]->ports(); ++port) {
                    Wave wave = leg_wave(medium_, side.plate, leg, part, *antennas[slot], port);
                    observers.push_back(side.is_back ? flipped(std::move(wave)) : std::move(wave));
                }
            }
            const double lock = lock_to_reflections(medium_, leg);
            const StepsKey last_leg = PathKey::leg_from_face(face, leg.turns);
            for (const Illumination& illumination : illuminations_[tile]) {
                for (const Index number : illumination.incoming.lighting_sources()) {
                    const IncomingWaves::Source& source = illumination.incoming.sources()[number];
                    const auto joins = [&](const LegPart& part) {
                        return illumination.incoming.joins(source, part.trail);
                    };
                    if (std::ranges::none_of(leg.parts, joins)) continue;
                    const PathKey path_key{last_leg, last_leg.then(source.path_key.hash).then(source.transmitter)};
                    visit({illumination, source, face, slot, leg, observers, lock, path_key});
                }
            }
        };
        const auto slots_along = [&](const Turns& turns) {
            return slots_for ? slots_for(PathKey::leg_from_face(face, turns)) : every_slot;
        };
        paths_.for_each_outgoing_leg(face, {receivers.batch, slots}, wanted, join, slots_along, turned_reach);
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
                             const Shortlist* shortlist, const Sieve* sieve, PanelSum& panels,
                             const ArrivalSink& report) const {
    if (std::ranges::all_of(variants_, [](const Variant& variant) { return variant.tiles.empty(); })) return;
    Tracking tracking(*this, tile, shortlist == nullptr);
    const auto solve_for = [&](Index variant, const Junction& at, std::optional<TileLocks>& locks) {
        const Tile& hardware = variants_[variant].tiles[tile];
        const bool tracks = hardware.recipe.tracks;
        if (shortlist != nullptr && !has_bit(shortlist->with_path_by_a_tile(variant, at.path_key), at.slot) &&
            !(tracks && tracking.is_aimed_along(at)))
            return;
        if (sieve != nullptr && !sieve->keeps(at, variant, hardware)) return;
        Arrival arrival{
            at.slot, at.source.transmitter, {}, {tile}, variant, at.source.leg->length + at.outgoing.length};
        arrival.path_key = at.path_key;
        at.illumination.incoming.sum_parts(tracks ? tracking.lighting(variant, at) : at.illumination.lighting[variant],
                                           at.source, at.outgoing, at.observers, arrival);
        if (!(power(arrival.amplitude) > 0)) return;
        if (!locks) locks.emplace(medium_, at);
        if (!hardware.panel.empty() || (at.source.handed != nullptr && at.source.handed->is_by_a_panel)) {
            const StepsKey so_far = at.source.path_key.then(group_of(variant, tile)).then(at.face == tile ? 0 : 1);
            panels.add(arrival, *locks, so_far.then(StepsKey::of(at.outgoing.turns).hash));
            return;
        }
        locks->apply(arrival);
        report(arrival);
    };
    const auto visit = [&](const Junction& at) {
        tracking.meet(at);
        std::optional<TileLocks> locks;
        for (Index variant = 0; variant < variants_.size(); ++variant) {
            if (!variants_[variant].tiles.empty() && at.illumination.serves(variant)) solve_for(variant, at, locks);
        }
    };
    const auto slots_for = [&](StepsKey last_leg) {
        return shortlist != nullptr ? shortlist->with_leg_from_a_tile(last_leg) | tracking.unaimed() : every_slot;
    };
    for_each_junction(tile, receivers, antennas, visit, slots_for, reach_of_shadows(shortlist != nullptr));
}

Messages FieldSolver::warnings(Index variant) const {
    Messages messages;
    for (Index tile = 0; tile < variants_[variant].tiles.size(); ++tile) {
        for (const Illumination& illumination : illuminations_[tile]) {
            if (illumination.serves(variant))
                illumination.incoming.add_warnings(scene_, variants_[variant].tiles[tile],
                                                   illumination.lighting[variant], messages);
        }
    }
    return messages;
}

}  // namespace risray
