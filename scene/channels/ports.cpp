#include "scene/channels/ports.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"

namespace risray {

std::vector<Device> at_their_centres(std::vector<Device> devices) {
    for (Device& device : devices) {
        if (device.antenna.array) device.antenna.pattern = device.antenna.array->element;
        device.antenna.array = nullptr;
    }
    return devices;
}

PortList::PortList(const std::vector<Device>& devices) {
    const std::vector<Device> centres = at_their_centres(devices);
    for (Index device = 0; device < devices.size(); ++device) {
        const Antenna& antenna = devices[device].antenna;
        const std::vector<Vec3> offsets = antenna.array ? antenna.array->offsets : std::vector<Vec3>(1);
        const auto count = static_cast<Index>(offsets.size());
        const auto first_port = static_cast<Index>(ports.size());
        ports.resize(first_port + static_cast<std::size_t>(count) * antenna.ports());
        most_ports = std::max(most_ports, ports.size() - first_port);
        for (Index element = 0; element < count; ++element) {
            Device& own = elements.emplace_back(centres[device]);
            own.position += antenna.frame.to_world(offsets[element]);
            places.push_back({device, element, count, first_port});
            for (int polarization = 0; polarization < antenna.ports(); ++polarization) {
                const Index within = number(places.size() - 1, polarization);
                ports[first_port + within] = {own.name, static_cast<int>(within), own.position};
            }
        }
    }
}

void require_room_for(const Scene& scene, double numbers) {
    if (numbers <= limits::channel_numbers) return;
    throw InputError(scene.where,
                     fmt::format("this channel would have {:.2g} numbers in one array, over the limit of {:g}; "
                                 "use fewer ports, receivers or frequencies",
                                 numbers, limits::channel_numbers));
}

}  // namespace risray
