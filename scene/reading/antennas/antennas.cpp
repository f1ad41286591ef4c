#include <fmt/core.h>

#include <algorithm>

#include "scene/description/radiation_patterns.hpp"
#include "scene/reading/antennas/file_antenna.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

struct AntennaReader {
    Fields& fields;
    const std::optional<Vec3>& position;
    ReadContext& context;
    Antenna antenna{};

    Vec3 towards(const Value& place) const {
        if (!position) throw place.error("this antenna is tried at many positions, so it cannot point at one place");
        return context.direction_to(place, *position);
    }
};

// One value for both, or [horizontal, vertical].
Vec2 read_pair(const Value& value, const std::function<double(const Value&)>& read) {
    const std::vector<Value> both = value.is_list() ? value.items(2, "[horizontal, vertical]") : std::vector(2, value);
    return {read(both[0]), read(both[1])};
}

RadiationPattern read_horn(AntennaReader& reader) {
    std::optional<double> gain;
    std::optional<Vec2> widths;
    reader.fields.optional("gain", [&](const Value& v) { gain = v.number(Dimension::gain, {3, 60}); });
    reader.fields.optional("beamwidth", [&](const Value& v) {
        widths = read_pair(v, [](const Value& width) { return radians(width.number(Dimension::angle, {0.1, 180})); });
    });
    reader.fields.finish();
    try {
        return horn_pattern(gain, widths);
    } catch (const std::invalid_argument& error) {
        throw reader.fields.value().error(error.what());
    }
}

RadiationPattern read_array(AntennaReader& reader) {
    Fields& fields = reader.fields;
    const double wavelength = reader.context.scene.wavelength();
    PlanarArray array;
    RadiationPattern element;
    fields.required("elements", [&](const Value& v) {
        const std::vector<Value> counts = v.items(2, "[columns, rows]");
        array.columns = counts[0].integer(1, 1024);
        array.rows = counts[1].integer(1, 1024);
    });
    fields.optional("spacing", [&](const Value& v) {
        array.spacing =
            read_pair(v, [&](const Value& step) { return step.length_or_multiple({wavelength}) / wavelength; });
        if (std::max(array.spacing.x, array.spacing.y) <= 10) return;
        throw v.error("this is over 10 wavelengths; a bare number is in metres, so write '0.5 wavelengths'");
    });
    fields.optional("element", [&](const Value& v) {
        const std::string name = v.choice({"isotropic", "dipole", "sector"});
        if (name != "isotropic") element = name == "dipole" ? dipole_pattern() : sector_pattern();
    });
    fields.optional("steer", [&](const Value& v) {
        array.steering = reader.antenna.frame.to_local(reader.towards(v));
        if (array.steering.x >= 0 || !element.amplitude) return;
        reader.context.scene.warnings.add(v.where(),
                                          "the array is steered behind itself, where its elements are weak, so its "
                                          "beam loses gain; turn it with 'look_at' or 'azimuth'");
    });
    fields.optional("ports", [&](const Value& v) {
        constexpr int max_ports = 1024;
        if (!v.boolean()) return;
        if (array.columns * array.rows > max_ports) throw v.error("at most 1024 elements can be ports");
        reader.antenna.array =
            std::make_shared<const ArrayPorts>(ArrayPorts{element, element_offsets(array, wavelength)});
    });
    return array_pattern(element, array);
}

struct AntennaType {
    std::string name;
    Keys keys;
    RadiationPattern (*read)(AntennaReader&);
};

const AntennaType& type_of(const Value& antenna) {
    static const std::vector<AntennaType> types{
        {"isotropic", {}, [](AntennaReader&) { return RadiationPattern{}; }},
        {"dipole", {}, [](AntennaReader&) { return dipole_pattern(); }},
        {"sector", {}, [](AntennaReader&) { return sector_pattern(); }},
        {"horn", {"gain", "beamwidth"}, read_horn},
        {"array", {"elements", "spacing", "element", "steer", "ports"}, read_array},
        {"file",
         {"file", "boresight", "up", "gain"},
         [](AntennaReader& reader) { return read_pattern_file(reader.fields, reader.context); }},
    };
    const Node::Entry* given = antenna.node().find("type");
    if (antenna.is_mapping() && given == nullptr)
        return antenna.node().find("file") != nullptr ? types.back() : types.front();
    Keys names;
    for (const AntennaType& type : types) names.push_back(type.name);
    return *std::ranges::find(types, (given != nullptr ? Value(*given->value, "type") : antenna).choice(names),
                              &AntennaType::name);
}

void read_orientation(AntennaReader& reader) {
    Fields& fields = reader.fields;
    for (const char* key : {"azimuth", "bearing", "downtilt"}) fields.exclusive("look_at", key);
    fields.exclusive("azimuth", "bearing");
    double azimuth = 0;
    double downtilt = 0;
    fields.optional("azimuth", [&](const Value& v) { azimuth = radians(v.number(Dimension::angle, {-360, 360})); });
    fields.optional("bearing",
                    [&](const Value& v) { azimuth = radians(90 - v.number(Dimension::angle, {-360, 360})); });
    fields.optional("downtilt", [&](const Value& v) { downtilt = radians(v.number(Dimension::angle, {-90, 90})); });
    fields.optional("look_at", [&](const Value& v) {
        const Vec3 direction = reader.towards(v);
        azimuth = std::atan2(direction.y, direction.x);
        downtilt = -std::atan2(direction.z, length(direction.xy()));
    });
    const Vec3 boresight{std::cos(downtilt) * std::cos(azimuth), std::cos(downtilt) * std::sin(azimuth),
                         -std::sin(downtilt)};
    const Vec3 left{-std::sin(azimuth), std::cos(azimuth), 0};
    reader.antenna.frame = {boresight, left, cross(boresight, left)};
}

void read_polarization(const Value& value, bool is_dipole, Antenna& antenna) {
    const std::string text = value.text();
    std::string_view rest = text;
    const std::string word =
        take_number(rest) ? "slant" : value.choice({"vertical", "horizontal", "both", "rhcp", "lhcp"});
    antenna.dual_polarized = word == "both";
    if (word == "rhcp" || word == "lhcp") {
        if (is_dipole) throw value.error("a dipole is linearly polarized");
        antenna.polarization = std::sqrt(0.5) * CVec2{1, {0, word == "rhcp" ? -1.0 : 1.0}};
        return;
    }
    const double slant = word == "slant"        ? radians(value.number(Dimension::angle, {-180, 180}))
                         : word == "horizontal" ? pi / 2
                                                : 0;
    const Frame frame = antenna.frame;
    if (is_dipole) {  // the wire itself turns about the boresight
        antenna.frame = {frame.x, std::cos(slant) * frame.y + std::sin(slant) * frame.z,
                         std::cos(slant) * frame.z - std::sin(slant) * frame.y};
    } else {
        antenna.polarization = {std::cos(slant), std::sin(slant)};
    }
}

}  // namespace

Antenna read_antenna(const Value& mapping, const std::optional<Vec3>& position, ReadContext& context) {
    const AntennaType& type = type_of(mapping);
    Keys keys{"type", "polarization", "look_at", "azimuth", "bearing", "downtilt"};
    keys.insert(keys.end(), type.keys.begin(), type.keys.end());
    const Node no_keys{Node::Kind::mapping, mapping.where()};
    Fields fields(mapping.is_mapping() ? mapping : Value(no_keys, "antenna"), keys, context.errors);
    AntennaReader reader{fields, position, context};
    context.consulted = digest_of(mapping.node());
    read_orientation(reader);
    fields.optional("polarization",
                    [&](const Value& v) { read_polarization(v, type.name == "dipole", reader.antenna); });
    reader.antenna.pattern = type.read(reader);
    reader.antenna.pattern.digest = context.consulted.add_each(position, context.scene.frequency).value();
    fields.finish();
    return reader.antenna;
}

}  // namespace risray
