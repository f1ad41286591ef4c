#include "scene/description/tile_pairs.hpp"

#include <algorithm>

namespace risray {
namespace {

constexpr double on_the_tile = 0.01;  // m

Vec3 given_position(const Tile& tile) { return tile.bracket ? tile.bracket->position : tile.position; }

Vec3 followed(const Vec3& point, const std::vector<Tile>& tiles) {
    const auto named = std::ranges::find(tiles, point, given_position);
    return named != tiles.end() ? named->position : point;
}

bool lies_on(const std::optional<Vec3>& point, const Tile& tile) {
    return point &&
           (*point == given_position(tile) || distance_to_tile(tile.to_local(*point), tile.size()) < on_the_tile);
}

}  // namespace

bool is_aimed_at(const Tile& tile, const Tile& other) {
    return sends_to(tile, other) || (&tile != &other && lies_on(tile.recipe.from, other));
}

bool sends_to(const Tile& tile, const Tile& other) {
    if (&tile == &other) return false;
    if (lies_on(tile.recipe.to, other)) return true;
    const std::optional<Steering>& steering = tile.recipe.steering;
    if (!steering || tile.recipe.to) return false;
    const Vec3 beam = tile.frame.to_world(Vec3{steering->reflected().x, steering->reflected().y,
                                               (steering->crosses() ? -1 : 1) * steering->cos_reflection()});
    const double distance = dot(other.position - tile.position, other.frame.z) / dot(beam, other.frame.z);
    return distance > on_the_tile && lies_on(tile.position + distance * beam, other);
}

void follow_the_plates(std::vector<Tile>& tiles) {
    constexpr int rounds = 8;
    for (int round = 0; round <= rounds; ++round) {
        for (Tile& tile : tiles) {
            if (!tile.recipe.from || !tile.recipe.to) continue;
            const Vec3 from = followed(*tile.recipe.from, tiles);
            const Vec3 to = followed(*tile.recipe.to, tiles);
            if (from == tile.recipe.from && to == tile.recipe.to) continue;
            if (tile.bracket) {
                tile = tile.turned_between(from, to);
            } else if (round == rounds) {
                tile.recipe.from = from;
                tile = tile.steered_to(tile.to_local(to));
            }
        }
    }
}

}  // namespace risray
