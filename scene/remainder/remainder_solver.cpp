#include "scene/remainder/remainder_solver.hpp"

#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr double tile_rays = 8e6;  // the most, at the default tolerance
// The power by way of tiles is a result too, so it is held to the tolerance down to this share of the whole.
constexpr double tiles_floor = 0.1;
// What the coarse grid of incidences and the lack of phase cost a tile's remainder, as a share of it.
constexpr double tile_model_error = 0.15;

}  // namespace

RemainderSolver::RemainderSolver(const FieldSolver& fields, double floor_dbm, const Progress& progress,
                                 const Team& team)
    : fields_(fields),
      scene_(fields.scene()),
      site_(fields.paths().site()),
      launcher_{fields, RandomWalk(fields.medium()), floor_dbm, progress, those_who_share(team)} {}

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

void RemainderSolver::for_each_feed(
    Index variant, Index tile, const std::function<void(Index transmitter, const TileFeed&, const TileRays&)>& visit) {
    for (const Illumination& illumination : fields_.illuminations(tile)) {
        if (!illumination.serves(variant)) continue;
        std::vector<TileFeed>& feeds = feeds_[&illumination];
        if (feeds.empty()) feeds = TileFeed::of_illumination(fields_, launcher_.walk, illumination, launcher_.team);
        const TileRays rays(fields_, illumination.incoming.face(), *fields_.variants()[variant].tiles[tile].surface);
        for (Index transmitter = 0; transmitter < feeds.size(); ++transmitter) {
            if (!feeds[transmitter].is_dark()) visit(transmitter, feeds[transmitter], rays);
        }
    }
}

DirectRemainders RemainderSolver::direct(const Probes& probes, const Watch& watch) const {
    const MastRemainders masts(launcher_, probes, watch);
    DirectRemainders found{Remainders(scene_.transmitters.size()), Remainders(scene_.transmitters.size())};
    for (const std::vector<Index>& mast : fields_.masts()) {
        if (fields_.paths().only_by_tiles() || !leaves_a_remainder(fields_.paths().exact_from_transmitter(mast[0])))
            continue;
        DirectRemainders own = masts.of(mast);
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
                return std::max({exact_by_tiles + remainder.power, launcher_.floor_gain(transmitter),
                                 tiles_floor * (whole + direct[transmitter].at(probe).power)});
            };
            Tally tally({.probes = probes,
                         .medium = launcher_.walk.medium(),
                         .with_profiles = watch.with_profiles,
                         .sort = sort},
                        {});
            const std::string stage = "rays from tile " + std::to_string(tile + 1);
            Sampler sampler = launcher_.sampler_of(rays.source(fed, site_.propagation.limits), tile_rays, stage);
            StoppingRule{watch, yardstick}.run(sampler, tally);
            launcher_.progress(stage, 1);
            found[transmitter].add(tally, 0, 0, [&](Remainder remainder) {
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

std::vector<std::vector<Omission>> RemainderSolver::omitted_directly(const Probes& probes) const {
    std::vector found(scene_.transmitters.size(), std::vector<Omission>(probes.size()));
    if (!may_omit()) return found;
    for (const std::vector<Index>& mast : fields_.masts()) {
        std::vector<std::vector<Omission>*> omissions;
        for (const Index transmitter : mast) {
            omissions.push_back(&found[transmitter]);
            add_omitted_rows(fields_.medium(), scene_.transmitters[transmitter], probes, found[transmitter]);
        }
        add_omitted_rays(launcher_, launcher_.rays_from(mast).unguided(), probes, omissions);
    }
    return found;
}

std::vector<std::vector<Omission>> RemainderSolver::omitted_by_tiles(Index variant, const Probes& probes) {
    std::vector found(scene_.transmitters.size(), std::vector<Omission>(probes.size()));
    for (Index tile = 0; may_omit() && tile < fields_.variants()[variant].tiles.size(); ++tile) {
        for_each_feed(variant, tile, [&](Index transmitter, const TileFeed& fed, const TileRays& rays) {
            std::array omissions{&found[transmitter]};
            add_omitted_rays(launcher_, rays.source(fed, {}), probes, omissions);
        });
    }
    return found;
}

}  // namespace risray
