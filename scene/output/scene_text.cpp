#include "scene/output/scene_text.hpp"

#include <fmt/core.h>

#include <map>

#include "scene/fields/absorption.hpp"
#include "scene/output/text.hpp"
#include "scene/results/noise.hpp"
#include "scene/results/statistics.hpp"

namespace risray {
namespace {

std::string position_text(const Vec3& p) {
    const auto rounded = [](double metres) { return std::round(metres * 1e4) / 1e4 + 0.0; };
    return fmt::format("({:.11g}, {:.11g}, {:.11g})", rounded(p.x), rounded(p.y), rounded(p.z));
}

}  // namespace

Table materials_table(const Scene& scene) {
    constexpr std::size_t max_rows_each = 4;
    std::map<std::vector<std::string>, std::map<double, std::size_t>> triangles;  // by thickness
    for (const Object& object : scene.objects) {
        const Material& material = object.material;
        triangles[{material.name, fmt::format("{:.4g}", material.permittivity.at(scene.frequency)),
                   fmt::format("{:.4g}", material.conductivity.at(scene.frequency)), material.thickness ? "" : "opaque",
                   fmt::format("{:g}", material.scattering.value_or(scene.propagation.scattering))}]
                 [material.thickness.value_or(0) * 1e3] += object.triangles.size();
    }
    Table table{{"material", "permittivity", "S/m", "thickness", "scattering", "triangles"}};
    for (const auto& [cells, counts] : triangles) {
        const auto add = [&table, &row = cells](const std::string& thickness, std::size_t count) {
            table.rows.emplace_back(row).push_back(std::to_string(count));
            if (row[3].empty()) table.rows.back()[3] = thickness;
        };
        std::size_t all = 0;
        for (const auto& [mm, count] : counts) {
            if (counts.size() <= max_rows_each) add(fmt::format("{:g} mm", mm), count);
            all += count;
        }
        if (counts.size() > max_rows_each)
            add(fmt::format("{:g} to {:g} mm", counts.begin()->first, counts.rbegin()->first), all);
    }
    return table;
}

std::string propagation_text(const Scene& scene) {
    const PathLimits& limits = scene.propagation.limits;
    std::string set;
    for (const auto& [limit, noun] : {std::pair{limits.reflections, "reflection"},
                                      {limits.transmissions, "transmission"},
                                      {limits.diffractions, "diffraction"}}) {
        if (limit) set += (set.empty() ? " with up to " : " and ") + counted(*limit, noun);
    }
    const Absorption absorption(scene.propagation, scene.frequency);
    std::string losses;
    if (absorption.air > 0) losses += fmt::format("; air and rain take {:.3g} dB/km", 1e3 * absorption.air);
    if (absorption.clutter > 0) losses += fmt::format("; clutter takes {:.3g} dB/m", absorption.clutter);
    if (!scene.vegetation.empty())
        losses += fmt::format("; vegetation takes {:.3g} dB/m, up to {:.0f} dB", absorption.woodland.attenuation,
                              absorption.woodland.most_db);
    return fmt::format("all paths{}, to {:g} dB above {:.0f} dBm{}", set, scene.propagation.tolerance_db,
                       floor_dbm(scene), losses);
}

std::string to_text(const Scene& scene) {
    constexpr std::size_t max_listed = 20;
    std::string text = fmt::format("{}, wavelength {:.4g} mm; {}\n", frequency_text(scene.frequency),
                                   scene.wavelength() * 1e3, propagation_text(scene));
    text +=
        counted(scene.objects.size(), "object") + "\n" + (scene.objects.empty() ? "" : materials_table(scene).text(2));
    if (!scene.vegetation.empty()) text += counted(scene.vegetation.size(), "volume") + " of vegetation\n";
    const auto list = [&](const auto& entries, const char* noun, const auto& details) {
        Table table{{}, 3};
        for (const auto& entry : std::span(entries).first(std::min(max_listed, entries.size()))) {
            table.rows.push_back({entry.name, position_text(entry.position), details(entry)});
        }
        if (entries.size() > max_listed) table.rows.push_back({"..."});
        text += counted(entries.size(), noun) + "\n" + table.text(2);
    };
    list(scene.transmitters, "transmitter",
         [](const Device& device) { return fmt::format("{:.4g} dBm", device.power_dbm); });
    list(scene.receivers, "receiver", [](const Device&) { return ""; });
    list(scene.tiles, "tile", [](const Tile& tile) {
        return tile_text(tile) +
               (tile.sticks_out() ? fmt::format(", sticks out {:.0f} cm", 100 * *tile.sticks_out()) : "");
    });
    for (const Repeater& repeater : scene.repeaters) {
        text += fmt::format("repeater {} at {}: {:g} dB, up to {:.4g} dBm\n", repeater.service.name,
                            position_text(repeater.service.position), repeater.gain_db, repeater.service.power_dbm);
    }
    if (scene.map) text += "map: " + grid_text(settings_of(scene)) + "\n";
    if (scene.study) text += "study: " + counted(scene.study->variants.size(), "variant") + "\n";
    return text;
}

}  // namespace risray
