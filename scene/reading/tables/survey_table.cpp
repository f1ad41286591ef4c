#include "scene/reading/tables/survey_table.hpp"

#include <fmt/core.h>

#include "scene/reading/tables/point_table.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

const ColumnNames power_names{"power", "rsrp", "rssi", "rss"};

std::size_t transmitter_named(const std::string& name, const Location& where, const Scene& scene) {
    const auto found = std::ranges::find(scene.transmitters, name, &Device::name);
    if (found != scene.transmitters.end()) return found - scene.transmitters.begin();
    Keys names;
    for (const Device& transmitter : scene.transmitters) names.push_back(transmitter.name);
    throw InputError(where,
                     fmt::format("the scene has no transmitter '{}'; {}", printable(name), suggestion(name, names)));
}

}  // namespace

Survey parse_survey_csv(std::string_view text, const Location& file, const Scene& scene, ReadContext& context) {
    constexpr double hand_held = 1.5;  // m
    std::vector<ColumnNames> required{power_names};
    if (scene.transmitters.size() > 1) required.push_back({"transmitter"});
    const PointTable places(text, file, required);
    const CsvTable& table = places.cells();
    const CsvTable::Column power = table.column(power_names);
    const std::optional<CsvTable::Column> names = table.find({"transmitter"});
    if (!power.unit.empty() && power.unit != "dbm")
        throw InputError(table.header(),
                         fmt::format("the power is in '{}'; give it in dBm, as 'power_dbm'", printable(power.unit)));

    PointHeight height{hand_held, true};
    if (scene.map && (scene.map->ground || !places.is_in_degrees()))
        height = {scene.map->height, scene.map->ground != nullptr};
    if (!places.has_heights() &&
        (!places.is_in_degrees() || table.find({"altitude"}) || table.find({"alt"}) || table.find({"elevation"}))) {
        context.scene.warnings.add(
            table.header(), fmt::format("there is no column 'z' or 'above_ground', so every point is at {}{:g} m{}",
                                        height.is_above_ground ? "" : "z = ", height.metres,
                                        height.is_above_ground ? " above the ground" : ""));
    }

    Survey survey;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const Location where = table.where(row);
        const Measurement& point =
            survey.emplace_back(Measurement{names ? transmitter_named(table.text(row, *names), where, scene) : 0,
                                            places.position(row, height, context), table.number(row, power), where});
        if (point.power_dbm < -190 || point.power_dbm > 30)
            throw InputError(where,
                             fmt::format("{:g} dBm is no received power; give path losses as negative levels, and "
                                         "remove the rows that mark a missing value",
                                         point.power_dbm));
        if (length(point.position - scene.transmitters.at(point.transmitter).position) < 1e-3)
            throw InputError(where, "this point is at the position of its transmitter; remove it");
    }
    return survey;
}

}  // namespace risray
