#include "scene/placement/placement.hpp"

#include <fmt/core.h>

#include <atomic>
#include <set>

#include "plugin/tiles.hpp"
#include "scene/coverage/decibels.hpp"
#include "scene/coverage/statistics.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"
#include "scene/placement/mounts.hpp"
#include "scene/placement/selection.hpp"
#include "scene/placement/trial.hpp"

namespace risray {
namespace {

constexpr std::size_t screening_cells = 300;
constexpr std::size_t judging_cells = 2000;
constexpr std::size_t finalists_per_tile = 24;
constexpr std::size_t max_mounts = 20'000;

struct Candidate {
    std::size_t mount;
    Vec3 target;  // in the World's frame
};

double coverage_of(const PowerMap& map, const Placement& placement) {
    return Distribution(map.counted(LayerId::power, placement.region)).share_at_least(placement.threshold_dbm);
}

class Search {
public:
    Search(const Scene& scene, const PowerMap& baseline, const Progress& progress, const Team& team)
        : scene_(scene),
          placement_(*scene.placement),
          baseline_(baseline),
          progress_(progress),
          team_(team),
          site_(scene),
          mounts_(find_mounts(scene, site_)) {
        if (mounts_.empty())
            throw InputError(placement_.where,
                             "no allowed wall has room for the tile at these heights, in the transmitter's sight");
        if (mounts_.size() > max_mounts)
            throw InputError(placement_.where,
                             fmt::format("{} positions are over the limit of {}; name some walls, or raise 'step'",
                                         mounts_.size(), max_mounts));
        const std::vector<std::uint32_t> counted = baseline.counted_cells(placement_.region);
        std::ranges::copy_if(counted, std::back_inserter(uncovered_),
                             [&](auto cell) { return baseline[LayerId::power][cell] < placement_.threshold_dbm; });
        if (uncovered_.empty())
            throw InputError(placement_.where, "the region is covered without any tile; raise the threshold");

        std::vector<Vec3> cells = centres(sample_of(uncovered_, judging_cells));
        for (Vec3& cell : cells) cell = nudged(cell - site_.world.origin());
        for (std::size_t mount = 0; mount < mounts_.size(); ++mount) {
            for (const Vec3& target : spread_targets(site_, mounts_[mount], cells, placement_.targets))
                candidates_.push_back({mount, target});
        }
        if (candidates_.empty())
            throw InputError(placement_.where,
                             "no allowed position sees both the transmitter and a cell that lacks coverage");
    }

    std::size_t size() const { return candidates_.size(); }
    std::size_t mount_of(std::size_t candidate) const { return candidates_[candidate].mount; }

    PlacedTile placed(std::size_t candidate) const {
        const Plate& mount = mounts_[mount_of(candidate)];
        const auto round = [](double metres) { return std::round(metres * 1e4) / 1e4; };
        const Vec3 target = candidates_[candidate].target + site_.world.origin();
        return {
            mount.centre + site_.world.origin(), mount.frame.z, {round(target.x), round(target.y), round(target.z)}};
    }

    /// What each of the `wanted` candidates sends to a sample of the uncovered cells.
    Choices evaluate(const std::set<std::size_t>& wanted, bool in_full) const {
        const std::vector<std::uint32_t> cells = sample_of(uncovered_, in_full ? judging_cells : screening_cells);
        std::vector<std::vector<std::size_t>> by_mount;
        Choices choices{{}, std::vector<std::vector<float>>(size()), [this](std::size_t a, std::size_t b) {
                            return overlap(a, b);
                        }};
        for (const std::uint32_t cell : cells)
            choices.baseline.push_back(
                static_cast<float>(from_db(baseline_[LayerId::power][cell] - placement_.threshold_dbm)));
        for (const std::size_t candidate : wanted) {
            if (by_mount.empty() || mount_of(by_mount.back()[0]) != mount_of(candidate)) by_mount.emplace_back();
            by_mount.back().push_back(candidate);
            choices.added[candidate].resize(cells.size());
        }
        std::atomic<std::size_t> done = 0;
        parallel_for(by_mount.size(), [&](std::size_t i) {
            if (team_.takes(i)) light(by_mount[i], cells, in_full, choices);
            progress_(in_full ? "judging" : "screening",
                      static_cast<double>(++done) / static_cast<double>(by_mount.size()));
        });
        for (const std::size_t candidate : wanted) team_.merge(choices.added[candidate]);
        return choices;
    }

private:
    std::vector<Vec3> centres(const std::vector<std::uint32_t>& cells) const {
        std::vector<Vec3> points;
        for (const std::uint32_t cell : cells)
            points.push_back({baseline_.grid.centre(cell).x, baseline_.grid.centre(cell).y, baseline_.grid.height});
        return points;
    }

    bool overlap(std::size_t a, std::size_t b) const {
        const Plate& one = mounts_[mount_of(a)];
        const Vec3 other = one.to_local(mounts_[mount_of(b)].centre);
        return std::abs(other.x) < one.size.x && std::abs(other.y) < one.size.y && std::abs(other.z) < 0.01;
    }

    Tile tile_for(std::size_t candidate, bool in_full) const {
        Tile tile = placement_.prototype;
        tile.position = placed(candidate).position;
        tile.frame = mounts_[mount_of(candidate)].frame;
        if (!in_full && tile.recipe.cells > 0) {  // cells are too slow to solve by the thousand
            tile.rebuild = [frequency = scene_.frequency](Vec2 size, const Recipe& recipe) {
                return paper_tile({size, frequency}, cotangent_profile(*recipe.steering));
            };
        }
        return tile.steered_to(tile.to_local(placed(candidate).target));
    }

    // The steerings of one mount share its geometry.
    void light(std::vector<std::size_t> candidates, const std::vector<std::uint32_t>& cells, bool in_full,
               Choices& choices) const {
        std::vector<Variant> variants;
        std::erase_if(candidates, [&](std::size_t candidate) {
            try {
                variants.push_back({"", {tile_for(candidate, in_full)}});
                return false;
            } catch (const std::invalid_argument&) {
                return true;  // this profile cannot be built for this steering, so it sends nothing
            }
        });
        if (candidates.empty()) return;
        const auto added =
            power_by_one_tile(scene_, site_, mounts_[mount_of(candidates[0])], variants, centres(cells), in_full);
        for (std::size_t i = 0; i < candidates.size(); ++i) {
            std::ranges::transform(added[i], choices.added[candidates[i]].begin(), [&](double sent) {
                return static_cast<float>(sent / from_db(placement_.threshold_dbm));
            });
        }
    }

    const Scene& scene_;
    const Placement& placement_;
    const PowerMap& baseline_;
    const Progress& progress_;
    const Team& team_;
    Site site_;
    std::vector<Plate> mounts_;
    std::vector<std::uint32_t> uncovered_;
    std::vector<Candidate> candidates_;
};

// For each tile that screening picks, the best others in its place.
std::set<std::size_t> finalists_of(const Choices& screened, int count) {
    const std::vector<std::size_t> picks = screened.search(count);
    std::set<std::size_t> finalists;
    for (const std::size_t pick : picks) {
        std::vector<std::size_t> others = picks;
        std::erase(others, pick);
        std::vector<std::size_t> rivals = screened.ranking(others);
        rivals.resize(std::min(rivals.size(), finalists_per_tile));
        finalists.insert(rivals.begin(), rivals.end());
    }
    return finalists;
}

}  // namespace

PlacementResults place_tiles(const Scene& scene, bool exhaustive, const Progress& progress, const Team& team) {
    if (!scene.placement)
        throw InputError(scene.where, "the scene has no placement; add one, as in placement: {size: 0.3}");
    const Placement& placement = *scene.placement;
    std::vector<Variant> variants{{"none"}};
    if (!scene.tiles.empty()) variants.push_back({"own", scene.tiles});
    const std::vector<PowerMap> maps = compute_maps(scene, variants, progress, team);
    PlacementResults results;
    results.coverage_without_tiles = coverage_of(maps[0], placement);
    if (maps.size() > 1) results.coverage_with_own_tiles = coverage_of(maps[1], placement);

    const Search search(scene, maps[0], progress, team);
    if (exhaustive && std::pow(search.size(), placement.tiles) > 2e7) {
        throw InputError(placement.where,
                         fmt::format("{} candidates are too many to try in every combination", search.size()));
    }
    std::set<std::size_t> all;
    while (all.size() < search.size()) all.insert(all.size());
    const Choices screened = search.evaluate(all, exhaustive);
    const Choices judged = exhaustive ? screened : search.evaluate(finalists_of(screened, placement.tiles), true);
    const std::vector<std::size_t> chosen =
        exhaustive ? judged.exhaust(placement.tiles) : judged.search(placement.tiles);
    if (std::ssize(chosen) < placement.tiles)
        throw InputError(placement.where,
                         fmt::format("the allowed walls have room for only {} of the tiles", chosen.size()));

    const auto coverage = [&](const Choices& choices, const std::vector<std::size_t>& tiles) {
        return std::lerp(results.coverage_without_tiles, 1, choices.share_covered(tiles));
    };
    for (const std::size_t candidate : chosen) results.chosen.push_back(search.placed(candidate));
    std::set<std::size_t> listed;
    for (const Choices* choices : {&judged, &screened}) {
        for (const std::size_t candidate : choices->ranking({})) {
            if (listed.insert(search.mount_of(candidate)).second)
                results.ranking.push_back({search.placed(candidate), coverage(*choices, {candidate})});
        }
        if (choices == &judged) results.finalists = results.ranking.size();
    }
    return results;
}

PowerMap confirm_placement(const Scene& placed, PlacementResults& results, const Progress& progress, const Team& team) {
    PowerMap map = compute_map(placed, progress, team);
    const Placement& placement = placed.placement.value();
    results.coverage_fraction = coverage_of(map, placement);
    results.coverage_error = coverage_error(placement.threshold_dbm, map, map.counted_cells(placement.region));
    return map;
}

}  // namespace risray
