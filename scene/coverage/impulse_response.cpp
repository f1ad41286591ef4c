#include "scene/coverage/impulse_response.hpp"

#include <algorithm>

namespace risray {

ImpulseResponse impulse_response(const Scene& scene, const LinkResults& results) {
    const std::size_t receivers = scene.receivers.size();
    const std::size_t transmitters = scene.transmitters.size();
    std::size_t ports = 1;
    for (const Device& receiver : scene.receivers) ports = std::max<std::size_t>(ports, receiver.antenna.ports());
    std::size_t paths = 0;
    for (const Link& link : results.links) paths = std::max(paths, link.paths.size());

    ImpulseResponse response{std::vector<std::complex<float>>(receivers * ports * transmitters * paths),
                             {receivers, ports, transmitters, 1, paths, 1},
                             std::vector<float>(receivers * transmitters * paths, -1),
                             {receivers, transmitters, paths}};
    for (std::size_t link = 0; link < results.links.size(); ++link) {
        const std::size_t transmitter = link / receivers;
        const std::size_t receiver = link % receivers;
        for (std::size_t i = 0; const Path& path : results.links[link].paths) {
            response.delays[(receiver * transmitters + transmitter) * paths + i] =
                static_cast<float>(path.delay_ns * 1e-9);
            for (std::size_t port = 0; port < ports; ++port) {
                response.gains[((receiver * ports + port) * transmitters + transmitter) * paths + i] =
                    path.amplitude[port];
            }
            ++i;
        }
    }
    return response;
}

}  // namespace risray
