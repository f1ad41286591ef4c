#include "scene/reading/land/places.hpp"
#include "scene/reading/sections.hpp"

namespace risray {

Vec3 read_velocity(const Value& value) {
    const std::vector<Value> parts = value.items(3, "[x, y, z] in m/s");
    const auto part = [&](int axis) { return parts[axis].number(Dimension::speed, {-max_speed, max_speed}); };
    return {part(0), part(1), part(2)};
}

Device read_device(Fields& fields, ReadContext& context) {
    Device device{context.name_of(fields.value()), fields.value().where()};
    fields.required("position", [&](const Value& v) { device.position = read_position(v, context); });
    fields.optional("antenna", [&](const Value& v) { device.antenna = read_antenna(v, device.position, context); });
    fields.optional("velocity", [&](const Value& v) { device.velocity = read_velocity(v); });
    return device;
}

void read_transmitter(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "position", "power", "antenna", "velocity"}, context.errors);
    Device device = read_device(fields, context);
    fields.optional("power", [&](const Value& v) { device.power_dbm = v.number(Dimension::power, {-200, 200}); });
    fields.finish();
    if (device.antenna.dual_polarized) throw fields["antenna"].error("only a receiver can have 'polarization: both'");
    context.scene.transmitters.push_back(std::move(device));
}

void read_repeater(const Value& entry, ReadContext& context) {
    Fields fields(entry,
                  {"name", "position", "donor_position", "donor", "service", "gain", "max_output", "noise_figure"},
                  context.errors);
    Repeater repeater{{}, read_device(fields, context)};
    Device& donor = repeater.donor = repeater.service;
    Device& service = repeater.service;
    fields.optional("donor_position", [&](const Value& v) { donor.position = read_position(v, context); });
    fields.optional("donor", [&](const Value& v) { donor.antenna = read_antenna(v, donor.position, context); });
    fields.optional("service", [&](const Value& v) { service.antenna = read_antenna(v, service.position, context); });
    fields.required("gain", [&](const Value& v) { repeater.gain_db = v.number(Dimension::gain, {-100, 150}); });
    fields.required("max_output", [&](const Value& v) { service.power_dbm = v.number(Dimension::power, {-200, 200}); });
    fields.optional("noise_figure",
                    [&](const Value& v) { donor.noise_figure_db = v.number(Dimension::gain, {0, 100}); });
    fields.finish();
    if (donor.antenna.dual_polarized || service.antenna.dual_polarized)
        throw entry.error("a repeater has one amplifier, so its antennas cannot have 'polarization: both'");
    context.scene.repeaters.push_back(std::move(repeater));
}

}  // namespace risray
