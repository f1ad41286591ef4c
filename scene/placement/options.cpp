#include "scene/placement/options.hpp"

#include <fmt/core.h>

#include "scene/checks/inspection.hpp"
#include "scene/description/profile.hpp"
#include "scene/description/transform.hpp"
#include "scene/parallel.hpp"
#include "scene/paths/tile_leg.hpp"

namespace risray {
namespace {

constexpr std::size_t max_mounts = 20'000;
constexpr double min_cosine = 0.05;  // beams that graze the wall more than this are not tried
constexpr double least_turn = 0.06;  // of a wave through a tile, in direction cosines; cells cannot make less
constexpr double stand_off = 0.1;    // of an access point from its wall; m

// A tile needs a straight way in and out, through no more walls than this.
int walls_passed(const Site& site) { return site.propagation.limits.transmissions.value_or(2); }

bool is_lit_whole(const Site& site, const Plate& plate, const Vec3& source) {
    if (!(unit(plate.to_local(source)).z > min_cosine)) return false;
    const TileLeg leg = solve_tile_leg(site, plate, {}, walls_passed(site), source);
    return leg.parts.size() == 1 && leg.parts[0].visible.empty();
}

// Evenly in bearing, since a beam serves whatever lies along it; of like bearings, the farthest cell.
std::vector<Vec3> spread_targets(const Site& site, const Plate& mount, std::span<const Vec3> cells, int count) {
    const Vec3 eye = mount.at({}, Plate::mounting_gap);
    std::vector<Vec3> seen;
    Crossings crossings;
    std::ranges::copy_if(cells, std::back_inserter(seen), [&](const Vec3& cell) {
        return dot(unit(cell - eye), mount.frame.z) > min_cosine &&
               site.rays.passes({eye, cell}, walls_passed(site), crossings);
    });
    std::ranges::stable_sort(seen, {}, [&](const Vec3& cell) { return dot(unit(cell - eye), mount.frame.y); });
    const std::size_t groups = std::min<std::size_t>(count, seen.size());
    std::vector<Vec3> targets;
    for (std::size_t i = 0; i < groups; ++i) {
        const auto group = std::span(seen).subspan(i * seen.size() / groups,
                                                   (i + 1) * seen.size() / groups - i * seen.size() / groups);
        targets.push_back(std::ranges::max(group, {}, [&](const Vec3& cell) { return length(cell - eye); }));
    }
    return targets;
}

Vec3 rounded(const Vec3& point) {
    const auto round = [](double metres) { return std::round(metres * 1e4) / 1e4; };
    return {round(point.x), round(point.y), round(point.z)};
}

}  // namespace

PlacementOptions::PlacementOptions(const Scene& scene, const PowerMap& baseline,
                                   std::span<const std::uint32_t> uncovered)
    : scene_(scene), placement_(*scene.placement), site_(scene), mounts_(find_mounts(scene, site_, baseline)) {
    std::vector<Vec3> cells;
    for (const std::uint32_t cell : uncovered) cells.push_back(site_.world.spot_at(baseline.grid.middle(cell)));
    std::vector<std::vector<Option>> by_mount(mounts_.usable.size());
    std::vector<const char*> faults(by_mount.size());
    parallel_for(by_mount.size(), [&](std::size_t mount) {
        by_mount[mount] = placement_.tile ? steerings_at(mount, cells, faults[mount]) : std::vector{Option{mount}};
    });
    std::size_t kept = 0;
    for (std::size_t mount = 0; mount < by_mount.size(); ++mount) {
        options_.insert(options_.end(), by_mount[mount].begin(), by_mount[mount].end());
        if (!by_mount[mount].empty()) ++kept;
        if (by_mount[mount].empty())
            mounts_.dropped.push_back({mounts_.usable[mount].centre + site_.world.origin(), faults[mount]});
    }
    if (kept > max_mounts) {
        throw InputError(
            placement_.where,
            fmt::format("{} positions are over the limit of {}; name some walls, or raise 'step'", kept, max_mounts));
    }
}

std::vector<PlacementOptions::Option> PlacementOptions::steerings_at(std::size_t mount, std::span<const Vec3> cells,
                                                                     const char*& fault) const {
    const Plate& plate = mounts_.usable[mount];
    std::vector<std::size_t> lighting = placement_.transmitters;
    std::erase_if(lighting, [&](std::size_t i) {
        return !is_lit_whole(site_, plate, scene_.transmitters[i].position - site_.world.origin());
    });
    fault = "no transmitter lights all of it directly";
    if (lighting.empty()) return {};
    Plate served = plate;  // a tile that transmits is steered through its wall
    if (placement_.tile->transmits()) served.frame.z = -served.frame.z;
    const std::vector<Vec3> targets = spread_targets(site_, served, cells, placement_.targets);
    fault = targets.empty() ? "it sees no cell that lacks coverage" : "a turned plate would meet a wall";
    std::vector<Option> options;
    for (const std::size_t transmitter : lighting) {
        for (const Vec3& target : targets)
            options.push_back({mount, transmitter, rounded(target + site_.world.origin())});
    }
    if (placement_.tile->bracket) std::erase_if(options, [&](const Option& option) { return !tile_for(option, true); });
    return options;
}

std::optional<Tile> PlacementOptions::tile_for(const Option& option, bool in_full) const {
    Tile tile = *placement_.tile;
    tile.position = mounts_.usable[option.mount].centre + site_.world.origin();
    tile.frame = mounts_.usable[option.mount].frame;
    tile.recipe.from = scene_.transmitters[option.transmitter].position;
    try {
        if (tile.bracket) {
            tile.bracket = {tile.position, tile.frame, 0};
            tile = tile.turned_between(*tile.recipe.from, option.target);
            return wall_burying(site_, site_.plate_of(tile)) == no_index ? std::optional(tile) : std::nullopt;
        }
        const Vec3 target = tile.to_local(option.target);
        if (tile.transmits() && length(unit(tile.to_local(*tile.recipe.from)).xy() + unit(target).xy()) < least_turn)
            return std::nullopt;
        if (!in_full && tile.recipe.cells > 0) {  // cells are too slow to solve by the thousand
            tile.profile = std::make_shared<const Profile>(tile.transmits() ? Profile{IdealWindow{}}
                                                                            : Profile{PaperProfile{cotangent_profile}});
            tile.recipe.cells = 0;
        }
        const SurfaceSummary& summary = tile.surface->summary();
        if (!in_full && summary.cell) {
            ElementsProfile uncoupled = std::get<ElementsProfile>(tile.profile->kind);
            uncoupled.board.reset();
            uncoupled.grid = {summary.layout->columns, summary.layout->rows};
            tile.profile = std::make_shared<const Profile>(Profile{uncoupled});
        }
        return tile.steered_to(target, summary.stack || summary.cell);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
}

PlacedDevice PlacementOptions::device(std::size_t option) const {
    const auto& [index, transmitter, target] = options_[option];
    const Plate& mount = mounts_.usable[index];
    const Vec3 position = mount.centre + site_.world.origin();
    if (placement_.tile) return {position, mount.frame.z, target, scene_.transmitters[transmitter].name};
    const Vec3 normal = mount.size.x > 0 ? mount.frame.z : Vec3{};
    return {rounded(position + stand_off * normal), normal};
}

bool PlacementOptions::overlap(std::size_t one, std::size_t other) const {
    if (options_[one].mount == options_[other].mount) return true;
    const Plate& first = mounts_.usable[options_[one].mount];
    const Plate& second = mounts_.usable[options_[other].mount];
    const Vec3 apart = first.to_local(second.centre);
    return std::abs(apart.x) < first.size.x && std::abs(apart.y) < first.size.y && std::abs(apart.z) < 0.01 &&
           (dot(first.frame.z, second.frame.z) > 0 || (placement_.tile && placement_.tile->transmits()));
}

std::size_t PlacementOptions::group(std::size_t option) const {
    return placement_.tile && placement_.tile->bracket ? option : options_[option].mount;
}

std::vector<PointPowers> PlacementOptions::powers(std::span<const std::size_t> options,
                                                  std::span<const std::uint32_t> cells, bool in_full) const {
    // Only what lifts a cell to the threshold matters here, so that is the floor.
    Estimate estimate{.only_by_tiles = placement_.tile.has_value(),
                      .screens = !in_full,
                      .floor_dbm = in_full ? std::optional(placement_.threshold_dbm) : std::nullopt};
    if (placement_.access_point) {
        const PlacedDevice placed = device(options[0]);
        Device& added = estimate.transmitters.emplace_back(*placement_.access_point);
        added.position = placed.position;
        if (placement_.faces_from_its_wall) {
            const Transform turn = Transform::rotation({0, 0, 1}, std::atan2(placed.normal.y, placed.normal.x));
            added.antenna.frame = turn.of(added.antenna.frame);
        }
        estimate.variants = {{"", scene_.tiles}};
        if (!in_full) estimate.variants[0].tiles.clear();
        return estimate_powers(scene_, site_, estimate, cells);
    }

    // Screening takes only the transmitter that a tile is steered from, which the options of a mount are sorted by.
    std::vector<PointPowers> powers(options.size());
    for (std::size_t first = 0, last = 0; first < options.size(); first = last) {
        const std::size_t source = options_[options[first]].transmitter;
        std::vector<std::size_t> built;
        estimate.variants.clear();
        for (; last < options.size() && (in_full || options_[options[last]].transmitter == source); ++last) {
            const std::optional<Tile> tile = tile_for(options_[options[last]], in_full);
            if (tile) estimate.variants.push_back({"", {*tile}});
            if (tile) built.push_back(last);
        }
        if (built.empty()) continue;
        estimate.transmitters = in_full ? scene_.transmitters : std::vector{scene_.transmitters[source]};
        std::vector<PointPowers> found = estimate_powers(scene_, site_, estimate, cells);
        for (std::size_t i = 0; i < built.size(); ++i) {
            PointPowers& own = powers[built[i]] = std::move(found[i]);
            own.resize(scene_.transmitters.size());
            if (!in_full) std::swap(own[0], own[source]);
        }
    }
    return powers;
}

}  // namespace risray
