#include "scene/remainder/remainder_solver.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr std::size_t first_volleys = 8;
constexpr std::size_t omission_volleys = 24;
constexpr std::size_t omission_tracks = 400'000;
constexpr double settled_share = 0.95;
constexpr double noise_share = 0.9;  // of the tolerance

// At the default tolerance, a source stops here whether it has met it or not.
constexpr double transmitter_tracks = 30e6;
constexpr double tile_tracks = 4e6;
constexpr double least_tracks_per_ray = 4;

// The power by way of tiles is a result too, so it is held to the tolerance down to this share of the whole.
constexpr double tiles_floor = 0.1;
// What the coarse grid of incidences and the lack of phase cost a tile's remainder, as a share of it.
constexpr double tile_model_error = 0.15;

// The place in an Omission, if any.
Accounts limits_exceeded(const PathLimits& limits, const Counts& counts) {
    const std::array<PathLimits, limit_keys.size()> alone{{{.reflections = limits.reflections},
                                                           {.transmissions = limits.transmissions},
                                                           {.diffractions = limits.diffractions},
                                                           {.reflected_diffraction = limits.reflected_diffraction}}};
    Accounts exceeded = 0;
    for (std::size_t i = 0; i < alone.size(); ++i) exceeded |= alone[i].allow(counts) ? 0U : 1U << i;
    return std::popcount(exceeded) > 1 ? 1U << alone.size() : exceeded;
}

void add_to(SourceRemainders& sum, const Tally& tally, int account, std::size_t probes, bool with_profiles,
            const std::function<Remainder(Remainder)>& adjusted = std::identity()) {
    sum.remainders.resize(probes);
    sum.profiles.resize(with_profiles ? probes : 0);
    for (Index probe = 0; probe < probes; ++probe) {
        const Remainder more = adjusted(tally.estimate(probe, account));
        sum.remainders[probe].add(more);
        if (with_profiles && more.power > 0) sum.profiles[probe].add(tally.profile(probe, account), 1);
    }
}

// Launched rays pass one edge at most, so the rows that the limits leave out are solved for.
void add_omitted_rows(const Medium& medium, const Device& transmitter, const Probes& probes,
                      std::vector<Omission>& omissions) {
    const PathLimits& limits = medium.site().propagation.limits;
    Propagation unlimited = medium.site().propagation;
    unlimited.limits = {};
    const Site site(medium.site(), {}, unlimited);
    const WallLoss loss = medium.wall_loss();
    parallel_for(probes.size(), [&](std::size_t probe) {
        const Rows rows(site, loss, transmitter.position - site.world.origin(), probes[probe].centre, true);
        for (const Leg& leg : rows.legs()) {
            const Counts counts = leg.counts();
            if (counts.diffractions < (site.has_terrain ? 1 : 2) || limits.allow(counts)) continue;
            const CVec3 field = medium.terms(leg)[0].jones(antenna_field(transmitter.antenna, 0, leg.departure));
            omissions[probe][std::countr_zero(limits_exceeded(limits, counts))] +=
                leg.share.power * square(medium.aperture_length() / leg.length) *
                power(Reception(*probes[probe].antenna, -leg.arrival())(field));
        }
    });
}

}  // namespace

RemainderSolver::RemainderSolver(const FieldSolver& fields, double floor_dbm, const Progress& progress,
                                 const Team& team)
    : fields_(fields),
      scene_(fields.scene()),
      site_(fields.paths().site()),
      floor_dbm_(floor_dbm),
      progress_(progress),
      team_(those_who_share(team)),
      walker_(fields.medium()) {}

bool RemainderSolver::leaves_a_remainder(const ExactSet& exact) const {
    const PathLimits& limits = site_.propagation.limits;
    const bool scatters =
        limits.allow({.reflections = 1}) &&
        std::ranges::any_of(fields_.medium().slabs(), [](const Slab& slab) { return slab.scattered_share() > 0; });
    const auto is_left_to_rays = [&](const Counts& counts) {
        return limits.allow(counts) && !Worth(site_.propagation).is_asked_for(counts);
    };
    const bool diffracts = is_left_to_rays({.reflections = 1, .diffractions = 1}) ||
                           is_left_to_rays({.reflections = 2, .diffractions = 1}) ||
                           (site_.world.transmits() && is_left_to_rays({.transmissions = 1, .diffractions = 1}));
    return !exact.is_complete() || scatters || (diffracts && !site_.wedges.empty());
}

// Where numbers give both limits, every pair of legs within them is exact, unless it has an edge.
bool RemainderSolver::tile_leaves_a_remainder(Index tile) const {
    const PathLimits& limits = site_.propagation.limits;
    const bool lists_all = limits.reflections && (limits.transmissions || !site_.world.transmits()) &&
                           (site_.wedges.empty() || !limits.allow({.diffractions = 1}));
    const auto is_incomplete = [&](Index face) { return leaves_a_remainder(fields_.paths().exact_from_face(face)); };
    return !site_.world.panes().empty() && (!lists_all || std::ranges::any_of(site_.faces_of(tile), is_incomplete));
}

bool RemainderSolver::has_work() const {
    for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter) {
        if (leaves_a_remainder(fields_.paths().exact_from_transmitter(transmitter))) return true;
    }
    for (Index tile = 0; tile < site_.plates.size(); ++tile) {
        if (tile_leaves_a_remainder(tile)) return true;
    }
    return false;
}

double RemainderSolver::floor_gain(Index transmitter) const {
    return std::pow(10, (floor_dbm_ - scene_.transmitters[transmitter].power_dbm) / 10);
}

TransmitterRays RemainderSolver::rays_from(Index transmitter, TransmitterRays::Scouting scouting) const {
    return {walker_,
            scene_.transmitters[transmitter],
            fields_.paths().exact_from_transmitter(transmitter),
            floor_gain(transmitter),
            scouting,
            team_};
}

void RemainderSolver::for_each_feed(
    Index variant, Index tile, const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit) {
    for (const Supply& supply : fields_.supplies(tile)) {
        if (!supply.serves(variant)) continue;
        std::vector<TileFeed>& feeds = feeds_[&supply];
        if (feeds.empty()) feeds = TileFeed::of_supply(fields_, walker_, supply, team_);
        const TileRays rays(fields_, walker_, supply.incoming.face(), *fields_.variants()[variant].tiles[tile].surface);
        for (Index transmitter = 0; transmitter < feeds.size(); ++transmitter) {
            if (!feeds[transmitter].is_dark()) visit(transmitter, feeds[transmitter], rays);
        }
    }
}

void RemainderSolver::converge(Tally& tally, double tracks, const Launch& launch, const Watch& watch,
                               const Yardstick& yardstick, const std::string& stage) const {
    const double wanted = noise_share * relative_tolerance(site_.propagation);
    const double budget = site_.propagation.effort() * tracks;
    const auto spent = [&] {
        const auto rays = static_cast<double>(tally.rays());
        return std::max(static_cast<double>(tally.tracks()), least_tracks_per_ray * rays) / budget;
    };
    for (std::size_t round = first_volleys; round > 0;) {
        tally.fire(round, launch, [&] { progress_(stage, std::min(1.0, spent())); });
        double settled = 0;
        for (Index probe = 0; probe < watch.count; ++probe) {
            const Remainder remainder = tally.estimate(probe, 0);
            if (!tally.is_closed(probe) && remainder.noise > wanted * yardstick(probe, remainder)) continue;
            if (watch.each_by_itself) tally.close(probe);
            ++settled;
        }
        if (settled >= (watch.each_by_itself ? 1 : settled_share) * static_cast<double>(watch.count)) break;
        const double growth = std::clamp(1 / spent() - 1, 0.0, 0.5);
        round = growth < 0.05 ? 0 : static_cast<std::size_t>(growth * static_cast<double>(tally.volleys()));
    }
    progress_(stage, 1);
}

RemainderSolver::Direct RemainderSolver::direct(const Probes& probes, const Watch& watch) {
    const bool has_tiles = !site_.plates.empty();
    Direct found{Remainders(scene_.transmitters.size()), Remainders(scene_.transmitters.size())};
    for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter) {
        if (fields_.paths().only_by_tiles() || !leaves_a_remainder(fields_.paths().exact_from_transmitter(transmitter)))
            continue;
        const TransmitterRays rays = rays_from(transmitter, TransmitterRays::Scouting::thorough);
        const Launch launch = [&](Vec2 place, Dice& dice, Catch& caught) {
            rays.launch(place, site_.propagation.limits, dice, [&](const Track& track) {
                track.ray.trail.exact ? caught.add(track, 0) : caught.add(track, 0b01, has_tiles ? 0b10 : 0);
            });
        };
        // A map's rays serve all its variants, and must not depend on which those are. Links have only one.
        const Yardstick yardstick = [&](Index probe, const Remainder& remainder) {
            return std::max(
                watch.exact(watch.each_by_itself ? 0 : no_index, transmitter, probe).whole + remainder.power,
                floor_gain(transmitter));
        };
        Tally tally(probes, Volleys(Purpose::from_a_transmitter), has_tiles ? 2 : 1, watch.each_by_itself, team_);
        converge(tally, transmitter_tracks, launch, watch, yardstick,
                 "rays from transmitter " + std::to_string(transmitter + 1));
        add_to(found.bare[transmitter], tally, 0, probes.size(), watch.each_by_itself);
        if (has_tiles) add_to(found.shadowed[transmitter], tally, 1, probes.size(), watch.each_by_itself);
    }
    return found;
}

Remainders RemainderSolver::by_tiles(Index variant, const Probes& probes, const Watch& watch,
                                     const Remainders& direct) {
    Remainders found(scene_.transmitters.size());
    const std::vector<Tile>& tiles = fields_.variants()[variant].tiles;
    for (Index tile = 0; tile < tiles.size(); ++tile) {
        if (!tile_leaves_a_remainder(tile)) continue;
        for_each_feed(variant, tile, [&](Index transmitter, const TileFeed& fed, const TileRays& rays) {
            const Launch launch = [&](Vec2 place, Dice& dice, Catch& caught) {
                rays.launch(fed, place, site_.propagation.limits, dice,
                            [&](const Track& track, bool is_exact) { caught.add(track, is_exact ? 0 : 1); });
            };
            const Yardstick yardstick = [&](Index probe, const Remainder& remainder) {
                const auto [whole, exact_by_tiles] = watch.exact(variant, transmitter, probe);
                return std::max({exact_by_tiles + remainder.power, floor_gain(transmitter),
                                 tiles_floor * (whole + direct[transmitter].at(probe).power)});
            };
            Tally tally(probes, Volleys(Purpose::from_a_tile, tiles.size()), 1, watch.each_by_itself, team_);
            converge(tally, tile_tracks, launch, watch, yardstick, "rays from tile " + std::to_string(tile + 1));
            add_to(found[transmitter], tally, 0, probes.size(), watch.each_by_itself, [&](Remainder remainder) {
                // A tracking tile has another beam for each receiver, so the rays of its given one only bound the
                // error.
                if (tiles[tile].recipe.tracks) return Remainder{.blur = remainder.power};
                remainder.blur =
                    std::hypot(remainder.blur, std::hypot(tile_model_error, fed.relative_error()) * remainder.power);
                return remainder;
            });
        });
    }
    return found;
}

std::vector<std::vector<Omission>> RemainderSolver::omitted(Index variant, const Probes& probes) {
    std::vector found(scene_.transmitters.size(), std::vector<Omission>(probes.size()));
    const PathLimits& limits = site_.propagation.limits;
    if (!limits.any() || site_.world.panes().empty()) return found;
    const auto measure = [&](Index transmitter, const Volleys& volleys, const Launch& launch) {
        constexpr int least_hits = 3;  // one lucky ray is no reason for a warning
        Tally tally(probes, volleys, Omission().size(), false, team_);
        while (tally.volleys() < omission_volleys && tally.tracks() < omission_tracks) tally.fire(4, launch);
        for (Index probe = 0; probe < probes.size(); ++probe) {
            for (int limit = 0; limit < std::ssize(Omission()); ++limit) {
                if (tally.hits(probe, limit) >= least_hits)
                    found[transmitter][probe][limit] += tally.estimate(probe, limit).power;
            }
        }
        progress_("rays beyond the limits", (transmitter + 1.0) / static_cast<double>(found.size()));
    };
    for (Index transmitter = 0; variant == no_index && transmitter < found.size(); ++transmitter) {
        const TransmitterRays rays = rays_from(transmitter, TransmitterRays::Scouting::quick);
        measure(transmitter, Volleys(Purpose::from_a_transmitter), [&](Vec2 place, Dice& dice, Catch& caught) {
            rays.launch(place, {}, dice,
                        [&](const Track& track) { caught.add(track, limits_exceeded(limits, track.ray.counts())); });
        });
        add_omitted_rows(fields_.medium(), scene_.transmitters[transmitter], probes, found[transmitter]);
    }
    for (Index tile = 0; variant != no_index && tile < fields_.variants()[variant].tiles.size(); ++tile) {
        for_each_feed(variant, tile, [&](Index transmitter, const TileFeed& fed, const TileRays& rays) {
            measure(transmitter, Volleys(Purpose::from_a_tile, site_.plates.size()),
                    [&](Vec2 place, Dice& dice, Catch& caught) {
                        rays.launch(fed, place, {}, dice, [&](const Track& track, bool /*is_exact*/) {
                            caught.add(track, limits_exceeded(limits, track.ray.counts()));
                        });
                    });
        });
    }
    return found;
}

}  // namespace risray
