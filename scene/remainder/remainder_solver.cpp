#include "scene/remainder/remainder_solver.hpp"

#include "scene/description/digests.hpp"
#include "scene/fields/antenna_field.hpp"
#include "scene/rays/tile_hits.hpp"
#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr double omission_rays = 400e3;
// At the default tolerance, a source stops here whether it has met it or not.
constexpr double mast_rays = 36e6;
constexpr double tile_rays = 8e6;
// With fewer, a guide has not yet found every kind of path, and the batches agree on too little.
constexpr double least_guided_rays = 250e3;

// The power by way of tiles is a result too, so it is held to the tolerance down to this share of the whole.
constexpr double tiles_floor = 0.1;
// What the coarse grid of incidences and the lack of phase cost a tile's remainder, as a share of it.
constexpr double tile_model_error = 0.15;

// The place in an Omission. The counts must be over the limits.
int limit_exceeded(const PathLimits& limits, const Counts& counts) {
    const std::array<PathLimits, limit_keys.size()> alone{{{.reflections = limits.reflections},
                                                           {.transmissions = limits.transmissions},
                                                           {.diffractions = limits.diffractions},
                                                           {.reflected_diffraction = limits.reflected_diffraction}}};
    unsigned exceeded = 0;
    for (std::size_t i = 0; i < alone.size(); ++i) exceeded |= alone[i].allow(counts) ? 0U : 1U << i;
    return std::popcount(exceeded) > 1 ? std::ssize(alone) : std::countr_zero(exceeded);
}

void add_to(SourceRemainders& sum, const Tally& tally, int account, int antenna,
            const std::function<Remainder(Remainder)>& adjusted = std::identity()) {
    sum.remainders.resize(tally.probes().size());
    sum.profiles.resize(tally.has_profiles() ? sum.remainders.size() : 0);
    parallel_for(sum.remainders.size(), [&](Index probe) {
        const Remainder more = adjusted(tally.estimate(probe, account, antenna));
        sum.remainders[probe].add(more);
        if (tally.has_profiles() && more.power > 0) sum.profiles[probe].add(tally.profile(probe, account, antenna), 1);
    });
}

void sort_from_a_mast(const Site& site, const Tally::Accounts& accounts, bool keeps_bare, const RayTree& tree,
                      BatchTally& batch) {
    const std::vector<float> hidden = hidden_from(site, tree);
    for (std::size_t i = 0; i < tree.rays.size(); ++i) {
        const Ray& ray = tree.rays[i];
        if (ray.trail.exact) {
            if (batch.responds() && !tree.is_bound_for_an_edge(ray)) batch.credit(tree, ray, accounts.exact);
            continue;
        }
        batch.credit(tree, ray, 0, {0, keeps_bare ? infinity : hidden[i]});
        if (ray.locked > 0) {
            Ray terms = ray;
            terms.weight *= ray.locked;
            batch.credit(tree, terms, accounts.locked);
        }
        if (accounts.deducted > 0 && hidden[i] < ray.length)
            batch.credit(tree, ray, accounts.deducted, {hidden[i], infinity});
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
            if (counts.diffractions < site.least_edges_in_a_row() || limits.allow(counts)) continue;
            const CVec3 field = medium.terms(leg)[0].jones(antenna_field(transmitter.antenna, 0, leg.departure));
            omissions[probe][limit_exceeded(limits, counts)] +=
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
      walk_(fields.medium()) {}

bool RemainderSolver::leaves_a_remainder(const ExactSet& exact) const {
    const PathLimits& limits = site_.propagation.limits;
    const bool scatters =
        limits.allow({.reflections = 1}) &&
        std::ranges::any_of(fields_.medium().slabs(), [](const Slab& slab) { return slab.scattered_share() > 0; });
    const auto is_left_to_rays = [&](const Counts& counts) {
        return limits.allow(counts) && !PruningRule(site_.propagation).is_asked_for(counts);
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

MastRays RemainderSolver::rays_from(std::span<const Index> mast) const {
    std::vector<const Antenna*> antennas;
    double floor = infinity;
    for (const Index transmitter : mast) {
        antennas.push_back(&scene_.transmitters[transmitter].antenna);
        floor = std::min(floor, floor_gain(transmitter));
    }
    return {site_,
            scene_.transmitters[mast[0]].position,
            std::move(antennas),
            fields_.paths().exact_from_transmitter(mast[0]),
            fields_.paths().lit_by_transmitter(mast[0]),
            floor};
}

void RemainderSolver::for_each_feed(
    Index variant, Index tile, const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit) {
    for (const Illumination& illumination : fields_.illuminations(tile)) {
        if (!illumination.serves(variant)) continue;
        std::vector<TileFeed>& feeds = feeds_[&illumination];
        if (feeds.empty()) feeds = TileFeed::of_illumination(fields_, walk_, illumination, team_);
        const TileRays rays(fields_, illumination.incoming.face(), *fields_.variants()[variant].tiles[tile].surface);
        for (Index transmitter = 0; transmitter < feeds.size(); ++transmitter) {
            if (!feeds[transmitter].is_dark()) visit(transmitter, feeds[transmitter], rays);
        }
    }
}

Sampler RemainderSolver::sampler_of(RaySource source, double budget, const std::string& stage) const {
    return {walk_, std::move(source), site_.propagation.effort() * budget, team_, std::bind_front(progress_, stage)};
}

RemainderSolver::Direct RemainderSolver::trace_from(std::span<const Index> mast, const Probes& probes,
                                                    const Watch& watch,
                                                    const std::optional<Fingerprint>& rays_key) const {
    // A map's rays serve all its variants, and must not depend on which those are. Links have only one.
    const bool keeps_bare = !watch.each_by_itself || site_.plates.empty();
    Tally::Accounts accounts;
    accounts.locked = accounts.count++;
    if (!watch.each_by_itself) accounts.exact = accounts.count++;
    if (!watch.each_by_itself && !site_.plates.empty()) accounts.deducted = accounts.count++;
    const auto yardstick = [&](Index probe, int antenna, const Remainder& remainder) {
        return std::max(watch.level_for_a_mast(mast[antenna], probe) + remainder.power, floor_gain(mast[antenna]));
    };
    const StoppingRule rule{watch, yardstick, std::max(1.0, site_.propagation.effort()) * least_guided_rays};
    MastRays rays = rays_from(mast);
    const auto blank_tally = [&] {
        return Tally({.probes = probes,
                      .medium = walk_.medium(),
                      .antennas = static_cast<int>(mast.size()),
                      .with_profiles = watch.with_profiles,
                      .sort = std::bind_front(sort_from_a_mast, std::cref(site_), accounts, keeps_bare)},
                     accounts, rays.floor_flux());
    };
    const auto remainders_of = [&](const Tally& tally) {
        Direct found{Remainders(mast.size()), Remainders(mast.size())};
        for (int antenna = 0; antenna < tally.antennas(); ++antenna) {
            if (keeps_bare) add_to(found.bare[antenna], tally, 0, antenna);
            if (!site_.plates.empty()) add_to(found.shadowed[antenna], tally, std::max(0, accounts.deducted), antenna);
        }
        return found;
    };
    if (const auto kept = rays_key ? site_.lease().find<RayLog>(*rays_key) : nullptr) {
        Tally tally = blank_tally();
        if (Replay replay(*kept); rule.run(replay, tally) || kept->is_all) return remainders_of(tally);
    }
    Tally tally = blank_tally();
    const std::string stage = "rays from transmitter " + std::to_string(mast[0] + 1);
    Sampler sampler = sampler_of(rays.guided(), mast_rays, stage);
    const auto log = std::make_shared<RayLog>();
    sampler.record(*log, rays_key ? site_.lease().ray_bytes() / fields_.masts().size() : 0);
    rule.run(sampler, tally);
    progress_(stage, 1);
    log->is_all = sampler.is_spent() && !log->is_cut;
    // Other links may need fewer rounds, but the same map needs them all.
    if (rays_key && (watch.each_by_itself || !log->is_cut)) site_.lease().put(*rays_key, log);
    return remainders_of(tally);
}

RemainderSolver::Direct RemainderSolver::direct_from(std::span<const Index> mast, const Probes& probes,
                                                     const Watch& watch) const {
    Fingerprint source = site_.key_for("rays from a mast").add_each(watch.each_by_itself);
    const std::optional<Fingerprint> places = probes.digest();
    Fingerprint receivers = Fingerprint().add_each(places);
    // The processes of a team must launch together, whatever each has kept.
    bool may_keep = team_.size == 1 && places.has_value();
    for (const Index transmitter : mast) {
        const std::optional<Fingerprint> antenna = digest_of(scene_.transmitters[transmitter].antenna);
        may_keep &= antenna.has_value();
        source.add_each(scene_.transmitters[transmitter].position, antenna, floor_gain(transmitter));
        for (Index probe = 0; probe < watch.count; ++probe)
            receivers.add_each(watch.level_for_a_mast(transmitter, probe));
    }
    if (!may_keep) return trace_from(mast, probes, watch, std::nullopt);
    const Fingerprint rays_key = watch.each_by_itself ? source : Fingerprint(source).add_each(receivers);
    Fingerprint key = source.add("remainders").add_each(receivers, watch.with_profiles);
    for (const Plate& plate : site_.plates)
        key.add_each(plate.centre, plate.frame, plate.size, plate.wall, plate.transmits);
    site_.lease().find<RayLog>(rays_key);  // so that it stays
    return *site_.lease().find_or_make(key, [&] { return trace_from(mast, probes, watch, rays_key); });
}

RemainderSolver::Direct RemainderSolver::direct(const Probes& probes, const Watch& watch) {
    Direct found{Remainders(scene_.transmitters.size()), Remainders(scene_.transmitters.size())};
    for (const std::vector<Index>& mast : fields_.masts()) {
        if (fields_.paths().only_by_tiles() || !leaves_a_remainder(fields_.paths().exact_from_transmitter(mast[0])))
            continue;
        Direct own = direct_from(mast, probes, watch);
        for (std::size_t antenna = 0; antenna < mast.size(); ++antenna) {
            found.bare[mast[antenna]] = std::move(own.bare[antenna]);
            found.shadowed[mast[antenna]] = std::move(own.shadowed[antenna]);
        }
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
            const auto sort = [&](const RayTree& tree, BatchTally& batch) {
                for (const Ray& ray : tree.rays) {
                    if (!rays.is_exact(tree, ray)) batch.credit(tree, ray, 0);
                }
            };
            const auto yardstick = [&](Index probe, int /*antenna*/, const Remainder& remainder) {
                const auto [whole, exact_by_tiles] = watch.exact(variant, transmitter, probe);
                return std::max({exact_by_tiles + remainder.power, floor_gain(transmitter),
                                 tiles_floor * (whole + direct[transmitter].at(probe).power)});
            };
            Tally tally(
                {.probes = probes, .medium = walk_.medium(), .with_profiles = watch.with_profiles, .sort = sort}, {});
            const std::string stage = "rays from tile " + std::to_string(tile + 1);
            Sampler sampler = sampler_of(rays.source(fed, site_.propagation.limits), tile_rays, stage);
            StoppingRule{watch, yardstick}.run(sampler, tally);
            progress_(stage, 1);
            add_to(found[transmitter], tally, 0, 0, [&](Remainder remainder) {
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

void RemainderSolver::add_omitted(const RaySource& source, const Probes& probes,
                                  std::span<std::vector<Omission>*> omissions) const {
    constexpr int least_hits = 3;  // one lucky ray is no reason for a warning
    const PathLimits& limits = site_.propagation.limits;
    const auto sort = [&](const RayTree& tree, BatchTally& batch) {
        for (const Ray& ray : tree.rays) {
            if (!limits.allow(tree.counts(ray))) batch.credit(tree, ray, limit_exceeded(limits, tree.counts(ray)));
        }
    };
    Tally tally(
        {.probes = probes, .medium = walk_.medium(), .antennas = static_cast<int>(omissions.size()), .sort = sort},
        {std::ssize(Omission())});
    Sampler sampler(walk_, source, omission_rays, team_, std::bind_front(progress_, "rays beyond the limits"));
    while (!sampler.is_spent()) sampler.run_round(tally);
    for (int antenna = 0; antenna < tally.antennas(); ++antenna) {
        for (Index probe = 0; probe < probes.size(); ++probe) {
            for (int limit = 0; limit < std::ssize(Omission()); ++limit) {
                if (tally.hits(probe, limit, antenna) >= least_hits)
                    (*omissions[antenna])[probe][limit] += tally.estimate(probe, limit, antenna).power;
            }
        }
    }
}

std::vector<std::vector<Omission>> RemainderSolver::omitted(Index variant, const Probes& probes) {
    std::vector found(scene_.transmitters.size(), std::vector<Omission>(probes.size()));
    if (!site_.propagation.limits.any() || site_.world.panes().empty()) return found;
    for (const std::vector<Index>& mast :
         variant == no_index ? std::span(fields_.masts()) : std::span<const std::vector<Index>>()) {
        std::vector<std::vector<Omission>*> omissions;
        for (const Index transmitter : mast) {
            omissions.push_back(&found[transmitter]);
            add_omitted_rows(fields_.medium(), scene_.transmitters[transmitter], probes, found[transmitter]);
        }
        add_omitted(rays_from(mast).unguided(), probes, omissions);
    }
    for (Index tile = 0; variant != no_index && tile < fields_.variants()[variant].tiles.size(); ++tile) {
        for_each_feed(variant, tile, [&](Index transmitter, const TileFeed& fed, const TileRays& rays) {
            std::array omissions{&found[transmitter]};
            add_omitted(rays.source(fed, {}), probes, omissions);
        });
    }
    return found;
}

}  // namespace risray
