#include "scene/coverage/inspection.hpp"

#include <fmt/core.h>

#include "scene/coverage/validity.hpp"

namespace risray {
namespace {

const Object& object_of(const Scene& scene, const Site& site, Index pane) {
    return scene.objects[site.world.panes()[pane].object];
}

const Object* roof_over(const Scene& scene, const Site& site, const Vec3& point) {
    constexpr int max_layers = 16;  // furniture and floors below the roof
    Vec3 from = point - site.world.origin() + Vec3{0, 0, 1e-6};
    IgnoredFacets passed = no_facets;
    for (int layer = 0; layer < max_layers; ++layer) {
        const RayHit hit = site.rays.first_hit(from, {0, 0, 1}, passed);
        if (hit.pane == no_index) break;
        passed[0] = site.world.panes()[hit.pane].facet;
        const auto building_of = [&](Index pane) {
            const Object& object = object_of(scene, site, pane);
            return object.indoors_above && point.z >= *object.indoors_above ? &object : nullptr;
        };
        if (const Object* building = building_of(hit.pane)) return building;
        from.z += hit.distance;
        // A roof may share its plane with a ceiling.
        const Facet& facet = site.world.facets()[passed[0]];
        for (Index pane = facet.first_pane; pane < facet.first_pane + facet.pane_count; ++pane) {
            if (building_of(pane) != nullptr && site.world.panes()[pane].covers(from)) return building_of(pane);
        }
    }
    return nullptr;
}

void inspect_device(const Scene& scene, const Site& site, const Device& device, Messages& warnings) {
    if (const Object* building = roof_over(scene, site, device.position)) {
        warnings.add(device.where, fmt::format("'{}' is inside the building '{}', whose walls weaken its links; move "
                                               "it, or if that is meant, give the building "
                                               "'mask_inside: false'",
                                               device.name, building->name));
    }
    const Vec3 point = device.position - site.world.origin();
    site.world.tree().for_each(
        point, [&](const Box& box) { return box.overlaps({point, point}); },
        [&](Index i) {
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
    if (!scene.transmitters.empty() && std::ranges::none_of(scene.transmitters, in_front) &&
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
    } else if (const Object* building = roof_over(scene, site, tile.position + 0.01 * tile.frame.z)) {
        warnings.add(tile.where, fmt::format("tile '{}' faces the inside of the building '{}', so it serves nothing "
                                             "outdoors; if that is not meant, reverse its 'normal'",
                                             tile.name, building->name));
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

bool is_indoors(const Scene& scene, const Site& site, const Vec3& point) {
    return roof_over(scene, site, point) != nullptr;
}

Messages likely_slips(const Scene& scene, const Site& site) {
    Messages warnings;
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
