#include "scene/reading/sections.hpp"

namespace risray {
namespace {

Device read_device(Fields& fields, ReadContext& context) {
    Device device{context.name_of(fields.value()), fields.value().where()};
    fields.required("position", [&](const Value& v) { device.position = v.point3(); });
    fields.optional("antenna", [&](const Value& v) { device.antenna = read_antenna(v, device.position, context); });
    return device;
}

}  // namespace

void read_transmitter(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "position", "power", "antenna"}, context.errors);
    Device device = read_device(fields, context);
    fields.optional("power", [&](const Value& v) { device.power_dbm = v.number(Dimension::power, {-200, 200}); });
    fields.finish();
    if (device.antenna.dual_polarized) throw fields["antenna"].error("only a receiver can have 'polarization: both'");
    context.scene.transmitters.push_back(std::move(device));
}

void read_receiver(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "position", "antenna", "noise_figure"}, context.errors);
    Device device = read_device(fields, context);
    fields.optional("noise_figure",
                    [&](const Value& v) { device.noise_figure_db = v.number(Dimension::gain, {0, 100}); });
    fields.finish();
    context.scene.receivers.push_back(std::move(device));
}

}  // namespace risray
