#include "scene/study/hardware.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "scene/description/profile.hpp"
#include "scene/description/walls.hpp"
#include "scene/patterns/complexity.hpp"

namespace risray {
namespace {

constexpr double arms_length = 0.25;  // what is this near to a wall is mounted on it; m

std::string wall_name(const Scene& scene, const Vec3& position, const Vec3& facing) {
    const std::optional<WallBehind> wall = wall_behind(scene.objects, position, facing, arms_length);
    return wall ? wall->object->name : "";
}

std::string kind_of(const Tile& tile) {
    const SurfaceSummary& summary = tile.surface->summary();
    std::string kind = tile.profile_type;
    if (!summary.cells.empty()) kind += ", " + std::to_string(summary.cells.size()) + " cells per period";
    if (const auto* elements = std::get_if<ElementsProfile>(&tile.profile->kind)) {
        kind += fmt::format(" with {} {}states{}", summary.states, elements->is_ideal ? "lossless " : "",
                            summary.cell ? ", a printed board with its coupling"
                                         : ", without coupling, so its mirror lobe is uncertain");
    }
    if (tile.recipe.tracks) kind += ", steered for each receiver";
    if (const std::optional<Complexity> needs = complexity_of(summary)) kind += " (" + describe(*needs) + ")";
    return kind;
}

// A tile that follows its users also takes the steerings that gain the most: straight out, and far to either side.
bool needs_gain(const Tile& tile) {
    const auto amplifies_towards = [&](const Vec3& target) {
        return amplifies(*tile.steered_to(target, tile.surface->summary().cell != nullptr).surface);
    };
    return amplifies(*tile.surface) ||
           (tile.recipe.tracks &&
            std::ranges::any_of(std::array{Vec3{0, 0, 10}, Vec3{0, 9, 3}, Vec3{0, -9, 3}}, amplifies_towards));
}

Fitting fitting_of(const Scene& scene, const Tile& tile) {
    const std::string size = fmt::format("{:.3g} × {:.3g} m", tile.size().y, tile.size().x);
    const std::optional<Vec3>& to = tile.recipe.to;
    const bool is_aimed = to && !tile.recipe.tracks && length(*to - tile.position) < 1e6;  // not by angles
    const std::string aim = is_aimed ? fmt::format(" towards x {:.1f} m, y {:.1f} m", to->x, to->y) : "";
    if (tile.bracket) {
        const double turn = degrees(std::acos(std::min(1.0, dot(tile.frame.z, tile.bracket->frame.z))));
        return {
            "plate",
            tile.name,
            tile.position,
            tile.frame.z,
            wall_name(scene, tile.bracket->position, tile.bracket->frame.z),
            fmt::format("a metal plate of {}, turned by {:.1f}°{}", size, turn, is_aimed ? " to reflect" + aim : ""),
            tile.sticks_out().value_or(NAN)};
    }
    const bool is_metal = tile.profile_type == "metal";
    return {is_metal ? "plate" : "tile",
            tile.name,
            tile.position,
            tile.frame.z,
            wall_name(scene, tile.position, tile.frame.z),
            is_metal ? "a metal plate of " + size
                     : fmt::format("a {} '{}' tile of {}{}", tile.recipe.tracks ? "steerable" : "flat",
                                   tile.profile_type, size, is_aimed ? ", steered" + aim : "")};
}

Fitting fitting_of(const Scene& scene, const Device& device, std::string kind, std::string description) {
    const Vec3 facing = device.antenna.pattern.amplitude ? device.antenna.frame.x : Vec3{};
    return {std::move(kind),       device.name, device.position, facing, wall_name(scene, device.position, facing),
            std::move(description)};
}

}  // namespace

Hardware hardware_of(const Scene& scene, const std::vector<Tile>& tiles, const Scene& baseline) {
    Hardware hardware{
        .tiles = tiles.size(), .transmitters = scene.transmitters.size(), .repeaters = scene.repeaters.size()};
    std::set<std::string> kinds;
    for (const Tile& tile : tiles) {
        hardware.area_m2 += tile.size().x * tile.size().y;
        hardware.needs_gain |= needs_gain(tile);
        hardware.tracks |= tile.recipe.tracks;
        hardware.plates += hardware.fittings.emplace_back(fitting_of(scene, tile)).kind == "plate" ? 1 : 0;
        if (const auto [kind, fresh] = kinds.insert(kind_of(tile)); fresh)
            hardware.description += (kinds.size() > 1 ? "; " : "") + *kind;
    }
    for (const Repeater& repeater : scene.repeaters) {
        hardware.fittings.push_back(fitting_of(
            scene, repeater.service, "repeater",
            fmt::format("a repeater of {:g} dB, up to {:.3g} dBm", repeater.gain_db, repeater.service.power_dbm)));
    }
    const auto lacks = [](const Scene& other, const Device& device) {
        return std::ranges::count(other.transmitters, device.name, &Device::name) == 0;
    };
    for (const Device& device : scene.transmitters) {
        if (!lacks(baseline, device)) continue;
        hardware.fittings.push_back(
            fitting_of(scene, device, "access point", fmt::format("an access point of {:.3g} dBm", device.power_dbm)));
    }
    for (const Device& device : baseline.transmitters) {
        if (lacks(scene, device)) hardware.removed.push_back(device.name);
    }
    return hardware;
}

}  // namespace risray
