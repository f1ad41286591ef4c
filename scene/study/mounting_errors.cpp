#include "scene/study/mounting_errors.hpp"

#include "scene/description/transform.hpp"
#include "scene/study/study_results.hpp"

namespace risray {
namespace {

// About the edge that stays on the wall, so that no part sinks into it.
Transform turn_of(const Tile& tile, const std::vector<Tile>& all, const Vec3& lifted_side) {
    if (tile.transmits())
        return Transform::translation({});  // out of its wall's plane, it would have the wall behind it
    double back = 0;
    for (const Tile& other : all) {
        if (&other != &tile && (tile.panel.empty() || other.panel != tile.panel)) continue;
        const Vec3 side = other.frame.to_local(lifted_side);
        const double half = (std::abs(side.x) * other.size().x + std::abs(side.y) * other.size().y) / 2;
        back = std::max(back, half - dot(other.position - tile.position, lifted_side));
    }
    const Vec3 hinge = tile.position - back * lifted_side;
    return Transform::translation(-hinge)
        .then(Transform::rotation(cross(lifted_side, tile.frame.z), radians(CoverageRange::turn_deg)))
        .then(Transform::translation(hinge));
}

}  // namespace

std::vector<Tile> mounted_off(const std::vector<Tile>& tiles, std::size_t error) {
    const auto side_of = [&](const Frame& frame) {
        return std::array{frame.x, -frame.x, frame.y, -frame.y}[error % 4];
    };
    std::vector<Tile> moved;
    for (const Tile& tile : tiles) {
        const Transform move = error < mounting_errors / 2
                                   ? turn_of(tile, tiles, side_of(tile.frame))
                                   : Transform::translation(CoverageRange::shift_m *
                                                            side_of(tile.bracket ? tile.bracket->frame : tile.frame));
        moved.push_back(tile);
        moved.back().position = move(tile.position);
        moved.back().frame = move.of(tile.frame);
    }
    return moved;
}

}  // namespace risray
