#include "scene/channels/routes.hpp"

#include <algorithm>

#include "scene/description/profile.hpp"
#include "scene/description/tile_pairs.hpp"
#include "scene/links/links.hpp"

namespace risray {
namespace {

// Of two in a row, the first stays aimed at the second.
std::vector<Tile> set_to_track(const std::vector<Tile>& tiles, bool tracks) {
    std::vector<Tile> set = tiles;
    for (std::size_t i = 0; i < set.size(); ++i) {
        const auto takes_its_beam = [&](const Tile& other) { return sends_to(tiles[i], other); };
        set[i].recipe.tracks =
            tracks && can_track(*tiles[i].profile, tiles[i].recipe) && std::ranges::none_of(tiles, takes_its_beam);
    }
    return set;
}

}  // namespace

RouteResults compute_routes(const Scene& scene, const Progress& progress) {
    Scene walked = scene;
    std::erase_if(walked.receivers, [](const Device& receiver) { return receiver.route.empty(); });
    if (walked.receivers.empty()) {
        throw InputError(scene.where,
                         "the scene has no route; add one, as in receivers: [{route: [[0, 0], [20, 0]], "
                         "height: 1.5, step: 0.25}]");
    }
    RouteResults results;
    const auto links_with = [&](std::vector<Tile> tiles, const std::string& label) {
        walked.tiles = std::move(tiles);
        LinkResults found = compute_links(
            walked, [&](const std::string& stage, double share) { progress(label + ": " + stage, share); });
        results.warnings.add(found.warnings);
        for (Link& link : found.links) link.paths = {};
        return std::move(found.links);
    };
    const std::vector<Link> bare = links_with({}, "no tiles");
    const std::vector<Link> fixed = scene.tiles.empty() ? bare : links_with(set_to_track(scene.tiles, false), "fixed");
    const std::vector<Tile> trackers = set_to_track(scene.tiles, true);
    const bool tracks = std::ranges::any_of(trackers, [](const Tile& tile) { return tile.recipe.tracks; });
    const std::vector<Link> tracking = tracks ? links_with(trackers, "tracking") : fixed;
    if (!tracks && !scene.tiles.empty()) {
        results.warnings.add(scene.tiles[0].where,
                             "no tile can follow a receiver, so tracking gives the same as fixed; "
                             "that takes a profile with 'from' and 'to' that is no plate");
    }
    for (std::size_t i = 0; i < bare.size(); ++i) {
        const Device& receiver = walked.receivers[i % walked.receivers.size()];
        if (results.routes.empty() || results.routes.back().route != receiver.route ||
            results.routes.back().transmitter != bare[i].transmitter)
            results.routes.push_back({receiver.route, bare[i].transmitter});
        RouteLevels& levels = results.routes.back();
        levels.distance_m.push_back(receiver.along_its_route);
        levels.no_tiles_dbm.push_back(bare[i].incoherent_dbm);
        levels.fixed_dbm.push_back(fixed[i].incoherent_dbm);
        levels.tracking_dbm.push_back(tracking[i].incoherent_dbm);
        levels.error_db.push_back(std::fmax(bare[i].error_db, std::fmax(fixed[i].error_db, tracking[i].error_db)));
    }
    return results;
}

}  // namespace risray
