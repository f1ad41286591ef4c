#include "scene/links/impulse_response.hpp"

#include <algorithm>

#include "scene/rays/random.hpp"

namespace risray {

ImpulseResponse impulse_response(const Scene& scene, const LinkResults& results) {
    const std::size_t receivers = scene.receivers.size();
    const std::size_t transmitters = scene.transmitters.size();
    if (results.links.size() != transmitters * receivers) throw InputError("these are not the links of this scene");
    std::size_t ports = 1;
    for (const Device& receiver : scene.receivers) ports = std::max<std::size_t>(ports, receiver.antenna.ports());
    std::size_t paths = 0;
    for (const Link& link : results.links) paths = std::max(paths, link.paths.size() + link.remainder.size());

    ImpulseResponse response{std::vector<std::complex<float>>(receivers * ports * transmitters * paths),
                             {receivers, ports, transmitters, 1, paths, 1},
                             std::vector<float>(receivers * transmitters * paths, -1),
                             {receivers, transmitters, paths}};
    for (std::size_t link = 0; link < results.links.size(); ++link) {
        const std::size_t transmitter = link / receivers;
        const std::size_t receiver = link % receivers;
        std::size_t place = 0;
        const auto add = [&](double delay_ns, const std::array<Complex, 2>& amplitude) {
            response.delays[(receiver * transmitters + transmitter) * paths + place] =
                static_cast<float>(delay_ns * 1e-9);
            for (std::size_t port = 0; port < ports; ++port)
                response.gains[((receiver * ports + port) * transmitters + transmitter) * paths + place] =
                    amplitude[port];
            ++place;
        };
        for (const Path& path : results.links[link].paths) add(path.delay_ns, path.amplitude);
        RandomStream random(StepsKey().then(transmitter).then(receiver));
        const auto with_any_phase = [&](double gain) { return std::sqrt(gain) * lag(2 * pi * random.uniform()); };
        for (const RemainderTap& tap : results.links[link].remainder)
            add(tap.delay_ns, {with_any_phase(tap.gains[0]), with_any_phase(tap.gains[1])});
    }
    return response;
}

}  // namespace risray
