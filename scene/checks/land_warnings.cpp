#include "scene/checks/land_warnings.hpp"

#include <fmt/core.h>

#include <set>

namespace risray {
namespace {

/// Without a terrain, the ground is the lowest surface under a transmitter, if that is too wide to be a floor.
class Burial {
public:
    Burial(const Scene& scene, const Site& site) : scene_(scene), site_(site) {
        constexpr double widest_floor = 100;  // m
        for (const Device& transmitter : scene.transmitters) {
            const std::vector<Index> below = objects_from(transmitter.position, -1);
            if (site.has_terrain || below.empty() || grounds_.contains(below.back())) continue;
            const Object& object = scene.objects[below.back()];
            Box bounds;
            for (const Triangle& triangle : object.triangles) bounds.add(Box::around(triangle));
            if (object.kind == Object::Kind::surface && 2 * std::min(bounds.half().x, bounds.half().y) >= widest_floor)
                grounds_.insert(below.back());
        }
    }

    bool is_possible() const { return site_.has_terrain || !grounds_.empty(); }

    bool holds(const Vec3& point) const {
        const auto is_ground = [&](Index i) {
            return scene_.objects[i].kind == Object::Kind::terrain || grounds_.contains(i);
        };
        return std::ranges::any_of(objects_from(point, 1), is_ground) &&
               (site_.has_terrain || objects_from(point, -1).empty());
    }

private:
    std::vector<Index> objects_from(const Vec3& point, double upwards) const {
        std::vector<Index> objects;
        site_.rays.for_each_layer(site_.world.spot_at(point), upwards, [&](Index pane, const Vec3& /*point*/) {
            objects.push_back(site_.world.panes()[pane].object);
            return false;
        });
        return objects;
    }

    const Scene& scene_;
    const Site& site_;
    std::set<Index> grounds_;
};

template <class Entry>
void warn_about_buried(const std::vector<Entry>& entries, const Burial& burial, Messages& warnings) {
    const auto is_buried = [&](const Entry& entry) { return burial.holds(entry.position); };
    const auto first = std::ranges::find_if(entries, is_buried);
    if (first == entries.end()) return;
    const auto more = std::count_if(first + 1, entries.end(), is_buried);
    warnings.add(first->where,
                 fmt::format("'{}' is under the ground{}, so its links mean nothing; give a position with "
                             "'above_ground' in place of z",
                             first->name, more > 0 ? fmt::format(", like {} more", more) : ""));
}

double buried_share(const MapGrid& grid, const Burial& burial) {
    const int columns = std::min(grid.columns, 48);
    const int rows = std::min(grid.rows, 48);
    int buried = 0;
    for (int i = 0; i < rows * columns; ++i) {
        const auto row = static_cast<std::size_t>(i / columns * grid.rows / rows);
        buried += burial.holds(grid.middle(row * grid.columns + i % columns * grid.columns / columns)) ? 1 : 0;
    }
    return 1.0 * buried / (rows * columns);
}

// Its whole ground floor.
bool is_buried(const Object& building, const Burial& burial) {
    constexpr double storey = 3;  // m
    return building.kind == Object::Kind::building && building.indoors_above && !building.triangles.empty() &&
           std::ranges::all_of(building.triangles, [&](const Triangle& triangle) {
               return burial.holds({triangle[0].x, triangle[0].y, *building.indoors_above + storey});
           });
}

double longest_link(const Scene& scene) {
    std::vector<Vec3> places;
    for (const Device& receiver : scene.receivers) places.push_back(receiver.position);
    if (scene.map) {
        const Vec2 low = scene.map->corner;
        const Vec2 high = scene.map->far_corner();
        for (const Vec2 corner : {low, high, Vec2{low.x, high.y}, Vec2{high.x, low.y}})
            places.push_back(scene.map->over(corner));
    }
    double longest = 0;
    for (const Device& transmitter : scene.transmitters) {
        for (const Vec3& place : places) longest = std::max(longest, length(place - transmitter.position));
    }
    return longest;
}

}  // namespace

void warn_about_the_buried(const Scene& scene, const Site& site, Messages& warnings) {
    const Burial burial(scene, site);
    if (!burial.is_possible()) return;
    warn_about_buried(scene.transmitters, burial, warnings);
    warn_about_buried(scene.receivers, burial, warnings);
    warn_about_buried(scene.tiles, burial, warnings);
    for (const Repeater& repeater : scene.repeaters)
        warn_about_buried(std::vector{repeater.donor, repeater.service}, burial, warnings);
    if (const double share = scene.map ? buried_share(*scene.map, burial) : 0; share > 0) {
        warnings.add(scene.where, fmt::format("about {:.0f} % of the map lies under the ground, where its levels mean "
                                              "nothing; give it 'above_ground' in place of 'height'",
                                              std::ceil(100 * share)));
    }
    const auto sunk =
        std::ranges::count_if(scene.objects, [&](const Object& object) { return is_buried(object, burial); });
    if (sunk > 0) {
        warnings.add(scene.where, fmt::format("buildings with a storey or more under the ground block too little: {} "
                                              "of them; give their entry 'above_ground: 0' in place of 'base'",
                                              sunk));
    }
}

void warn_about_long_links(const Scene& scene, Messages& warnings) {
    constexpr double flat_earth = 10e3;  // m, over which it bulges by 1.5 m
    const double longest = longest_link(scene);
    const double loss_db = longest * gas_attenuation({}, scene.frequency);
    if (loss_db > 1 && !scene.propagation.air) {
        warnings.add(scene.where,
                     fmt::format("over the longest link, {:.0f} m, oxygen and water vapour would take {:.1f} "
                                 "dB, which is left out; add propagation: {{air: true}}",
                                 longest, loss_db));
    }
    if (longest > flat_earth && !scene.objects.empty()) {
        warnings.add(scene.where,
                     fmt::format("the earth is taken as flat, so low links of up to {:.0f} km may come out too strong",
                                 longest / 1e3));
    }
}

}  // namespace risray
