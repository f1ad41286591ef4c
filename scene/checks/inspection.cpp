#include "scene/checks/inspection.hpp"

#include <fmt/core.h>

#include "scene/checks/indoors.hpp"
#include "scene/checks/land_warnings.hpp"
#include "scene/checks/validity.hpp"

namespace risray {
namespace {

const Object& object_of(const Scene& scene, const Site& site, Index pane) {
    return scene.objects[site.world.panes()[pane].object];
}

// Where the scene is about the inside of a building, it is no slip to be there.
bool is_about_indoors(const Scene& scene, const Roofs& roofs) {
    if (scene.map) return counting_of(scene, roofs).map == CellClass::indoors;
    const auto is_inside = [&](const Device& device) { return roofs.over(device.position) != nullptr; };
    return !scene.transmitters.empty() && std::ranges::all_of(scene.transmitters, is_inside) &&
           (scene.receivers.empty() || std::ranges::any_of(scene.receivers, is_inside));
}

void warn_about_buildings(const Scene& scene, const Site& site, Messages& warnings) {
    const Roofs roofs(scene, site);
    Messages inside;
    const auto inspect_one = [&](const Device& device) {
        const Object* building = roofs.over(device.position);
        if (building == nullptr) return;
        inside.add(device.where, fmt::format("'{}' is inside the building '{}', whose walls weaken its links; move "
                                             "it, or if that is meant, give the building 'mask_inside: false'",
                                             device.name, building->name));
    };
    std::ranges::for_each(scene.transmitters, inspect_one);
    std::ranges::for_each(scene.receivers, inspect_one);
    for (const Repeater& repeater : scene.repeaters) {
        inspect_one(repeater.donor);
        inspect_one(repeater.service);
    }
    for (std::size_t i = 0; i < scene.tiles.size(); ++i) {
        const Tile& tile = scene.tiles[i];
        const Object* building = roofs.over(tile.position + 0.01 * tile.frame.z);
        if (building == nullptr || tile.transmits() || wall_burying(site, site.plates[i]) != no_index) continue;
        inside.add(tile.where, fmt::format("tile '{}' faces the inside of the building '{}', so it serves nothing "
                                           "outdoors; if that is not meant, reverse its 'normal'",
                                           tile.name, building->name));
    }
    if (!inside.empty() && !is_about_indoors(scene, roofs)) warnings.add(inside);
}

void inspect_device(const Scene& scene, const Site& site, const Device& device, Messages& warnings) {
    const Vec3 point = device.position - site.world.origin();
    site.world.tree().for_each_near({point, point}, [&](Index i) {
        const Pane& pane = site.world.panes()[i];
        if (std::abs(pane.plane.height(point)) > tolerance::coplanar || !pane.covers(point)) return;
        warnings.add(device.where, fmt::format("'{}' lies in '{}', so it is on neither side of it and its links "
                                               "may be far off; move it a few centimetres",
                                               device.name, object_of(scene, site, i).name));
    });
}

void inspect_tile(const Scene& scene, const Site& site, std::size_t index, Messages& warnings) {
    const Tile& tile = scene.tiles[index];
    const auto in_front = [&](const Device& device) { return dot(device.position - tile.position, tile.frame.z) > 0; };
    const auto faces_a_giver = [&](const Tile& other) {
        return scene.propagation.tiles == 2 && tile.to_local(other.position).z > Plate::mounting_gap;
    };
    if (!tile.transmits() && !scene.transmitters.empty() && std::ranges::none_of(scene.transmitters, in_front) &&
        std::ranges::none_of(scene.tiles, faces_a_giver) &&
        std::ranges::none_of(scene.repeaters, in_front, &Repeater::service)) {
        warnings.add(
            tile.where,
            fmt::format("tile '{}' faces away from every transmitter, so only echoes light it; check its 'normal'",
                        tile.name));
    }
    if (const Index wall = wall_burying(site, site.plates[index]); wall != no_index) {
        warnings.add(tile.where, fmt::format("tile '{}' is buried in '{}', in whole or in part, so it sends less or "
                                             "nothing; move it out along its normal",
                                             tile.name, object_of(scene, site, wall).name));
    }
    if (!tile.transmits()) return;
    if (const Index wall = wall_burying(site, site.faces[site.faces_of(index)[1]].plate); wall != no_index) {
        warnings.add(tile.where, fmt::format("tile '{}' has '{}' just behind it, which takes its toll of all that goes "
                                             "through; to stand in for that wall, the tile must lie in its plane",
                                             tile.name, object_of(scene, site, wall).name));
    }
}

}  // namespace

Index wall_burying(const Site& site, const Plate& plate) {
    constexpr double clear_depth = 0.25;  // m
    const Vec3 centre = plate.at({}, Plate::mounting_gap);
    const RayHit ahead = site.rays.first_hit(centre, plate.frame.z);
    if (ahead.distance < clear_depth) return ahead.pane;
    for (const Vec2 corner : plate.outline()) {
        const Vec3 step = plate.at(0.95 * corner, Plate::mounting_gap) - centre;
        const RayHit aside = site.rays.first_hit(centre, unit(step));
        if (aside.distance < length(step)) return aside.pane;
    }
    return no_index;
}

Messages likely_slips(const Scene& scene, const Site& site) {
    Messages warnings;
    warn_about_buildings(scene, site, warnings);
    warn_about_the_buried(scene, site, warnings);
    warn_about_long_links(scene, warnings);
    for (const Device& device : scene.transmitters) inspect_device(scene, site, device, warnings);
    for (const Device& device : scene.receivers) inspect_device(scene, site, device, warnings);
    for (const Repeater& repeater : scene.repeaters) {
        for (const Device* antenna : {&repeater.donor, &repeater.service})
            inspect_device(scene, site, *antenna, warnings);
    }
    for (std::size_t tile = 0; tile < scene.tiles.size(); ++tile) inspect_tile(scene, site, tile, warnings);
    warn_if_near_tiles(scene, scene.transmitters, warnings);
    warn_if_near_tiles(scene, scene.receivers, warnings);
    return warnings;
}

Messages inspect(const Scene& scene) { return likely_slips(scene, Site(scene)); }

}  // namespace risray
