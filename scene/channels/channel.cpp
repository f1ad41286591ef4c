// The exact paths are traced between each pair of elements, so their wavefronts are spherical. The remainder is that of
// the link between the arrays' centres, with a phase of its own for each pair of ports.
#include "scene/channels/channel.hpp"

#include "scene/channels/element_channels.hpp"
#include "scene/checks/validity.hpp"
#include "scene/links/links.hpp"
#include "scene/rays/random.hpp"

namespace risray {
namespace {

struct Tap {
    Ports amplitude;
    double delay;    // s
    double doppler;  // Hz
};

class ChannelTracer {
public:
    ChannelTracer(const Scene& scene, const Progress& progress)
        : given_(scene),
          progress_(progress),
          senders_(scene.transmitters),
          receivers_(scene.receivers),
          centres_(compute_links(with_devices(at_their_centres(scene.transmitters), at_their_centres(scene.receivers)),
                                 progress)),
          scene_(with_devices(senders_.elements, receivers_.elements)),
          site_(scene_),
          as_given_{"", scene.tiles},
          paths_(site_, Medium(site_, scene.frequency).wall_loss(), positions(scene_.transmitters),
                 positions(scene_.receivers), progress) {}

    Channel trace(const ChannelRequest& request) const {
        Channel channel{
            .receiving_ports = receivers_.ports, .sending_ports = senders_.ports, .warnings = centres_.warnings};
        add_paths(channel);
        add_response(request.response_points, channel);
        channel.elements = element_channels(scene_, paths_, receivers_, request.one_term, progress_, channel.warnings);
        if (channel.elements) add_remainder(channel.elements->remainder);
        return channel;
    }

private:
    Scene with_devices(std::vector<Device> transmitters, std::vector<Device> receivers) const {
        require_room_for(given_, 100.0 * static_cast<double>(transmitters.size() * receivers.size()));
        Scene scene = given_;
        scene.transmitters = std::move(transmitters);
        scene.receivers = std::move(receivers);
        return scene;
    }

    std::size_t pairs() const { return receivers_.elements.size() * senders_.elements.size(); }
    std::size_t pair_of(Index receiver, Index transmitter) const {
        return receiver * senders_.elements.size() + transmitter;
    }

    template <class Number>
    Tensor<Number> filled(std::initializer_list<std::size_t> more, Number value) const {
        Tensor<Number> tensor{
            {given_.receivers.size(), receivers_.most_ports, given_.transmitters.size(), senders_.most_ports}};
        tensor.shape.insert(tensor.shape.end(), more);
        double count = 1;
        for (const std::size_t side : tensor.shape) count *= static_cast<double>(side);
        require_room_for(given_, count);
        tensor.values.assign(static_cast<std::size_t>(count), value);
        return tensor;
    }

    // Calls `visit(place among all pairs of ports, polarization)` for a pair of elements.
    template <class Visit>
    void for_each_port(std::size_t pair, const Visit& visit) const {
        const Index receiver = pair / senders_.elements.size();
        const PortList::Place& from = senders_.places[pair % senders_.elements.size()];
        for (int polarization = 0; polarization < scene_.receivers[receiver].antenna.ports(); ++polarization) {
            const std::size_t row =
                receivers_.places[receiver].device * receivers_.most_ports + receivers_.number(receiver, polarization);
            visit((row * given_.transmitters.size() + from.device) * senders_.most_ports + from.element, polarization);
        }
    }

    // Each comes from any direction, and leaves in any.
    std::vector<Tap> remainder_of(std::size_t pair) const {
        const Index from = senders_.places[pair % senders_.elements.size()].device;
        const Index to = receivers_.places[pair / senders_.elements.size()].device;
        RandomStream phases(StepsKey().then(pair));
        RandomStream directions(StepsKey().then(from).then(to));
        std::vector<Tap> taps;
        for (const RemainderTap& tap : centres_.links[from * given_.receivers.size() + to].remainder) {
            const auto with_any_phase = [&](double gain) { return std::sqrt(gain) * lag(2 * pi * phases.uniform()); };
            double closing = 0;
            for (const Device* device : {&given_.transmitters[from], &given_.receivers[to]})
                closing += length(device->velocity) * (2 * directions.uniform() - 1);
            taps.push_back({{with_any_phase(tap.gains[0]), with_any_phase(tap.gains[1])},
                            tap.delay_ns * 1e-9,
                            closing / given_.wavelength() + 0.0});
        }
        return taps;
    }

    void solve(const FieldSolver& fields, const ProgressCallback& progress,
               const std::function<void(std::size_t pair, const Tap&)>& visit) const {
        for_each_batch_of_devices(
            fields, progress, [&](Selection batch, std::span<const Index> numbers, auto antennas) {
                fields.solve(batch, antennas, [&](const Arrival& arrival) {
                    const Index receiver = numbers[arrival.slot];
                    visit(pair_of(receiver, arrival.transmitter),
                          {arrival.shadow.field * arrival.amplitude, arrival.length / speed_of_light,
                           doppler_shift(arrival, scene_.transmitters[arrival.transmitter], scene_.receivers[receiver],
                                         scene_.wavelength())});
                });
            });
    }

    void add_paths(Channel& channel) const {
        std::vector<std::vector<Tap>> taps(pairs());
        solve(
            FieldSolver(scene_, paths_, {&as_given_, 1}), [&](double share) { progress_("ports", share); },
            [&](std::size_t pair, const Tap& tap) { taps[pair].push_back(tap); });
        std::size_t paths = 0;
        for (std::size_t pair = 0; pair < pairs(); ++pair) {
            std::ranges::stable_sort(taps[pair], std::greater(), [](const Tap& tap) { return power(tap.amplitude); });
            std::ranges::copy(remainder_of(pair), std::back_inserter(taps[pair]));
            paths = std::max(paths, taps[pair].size());
        }
        channel.gains = filled<std::complex<float>>({paths, 1}, 0);
        channel.delays = filled<float>({paths}, -1);
        channel.doppler = filled<float>({paths}, 0);
        for (std::size_t pair = 0; pair < pairs(); ++pair) {
            for_each_port(pair, [&](std::size_t place, int polarization) {
                for (std::size_t at = place * paths; const Tap& tap : taps[pair]) {
                    channel.gains.values[at] = polarization == 0 ? tap.amplitude.x : tap.amplitude.y;
                    channel.delays.values[at] = static_cast<float>(tap.delay);
                    channel.doppler.values[at++] = static_cast<float>(tap.doppler);
                }
            });
        }
    }

    // Walls and tiles are solved anew at each frequency.
    void add_response(int points, Channel& channel) const {
        const auto count = static_cast<std::size_t>(points);
        channel.frequencies.shape = {count};
        channel.response = filled<std::complex<float>>({1, count}, 0);
        for (int point = 0; point < points; ++point) {
            const double offset = band_offset(scene_, point, points);
            channel.frequencies.values.push_back(scene_.frequency + offset);
            std::vector<Ports> sums(pairs());
            solve(
                FieldSolver(scene_, paths_, {&as_given_, 1}, scene_.frequency + offset),
                [&](double share) { progress_("band", (point + share) / points); },
                [&](std::size_t pair, const Tap& tap) { sums[pair] += tap.amplitude; });
            for (std::size_t pair = 0; pair < pairs(); ++pair) {
                for (const Tap& tap : remainder_of(pair))
                    sums[pair] += lag(2 * pi * offset * tap.delay) * tap.amplitude;
                for_each_port(pair, [&](std::size_t place, int polarization) {
                    channel.response.values[place * count + point] = polarization == 0 ? sums[pair].x : sums[pair].y;
                });
            }
        }
    }

    void add_remainder(Tensor<double>& gains) const {
        const std::size_t columns = senders_.elements.size();
        gains = {{receivers_.ports.size(), columns}, std::vector<double>(receivers_.ports.size() * columns)};
        for (std::size_t pair = 0; pair < pairs(); ++pair) {
            for (const Tap& tap : remainder_of(pair)) {
                for_each_port(pair, [&](std::size_t /*place*/, int polarization) {
                    gains.values[receivers_.port(pair / columns, polarization) * columns + pair % columns] +=
                        std::norm(polarization == 0 ? tap.amplitude.x : tap.amplitude.y);
                });
            }
        }
    }

    const Scene& given_;
    const Progress& progress_;
    PortList senders_, receivers_;
    LinkResults centres_;
    Scene scene_;  // of elements
    Site site_;
    Variant as_given_;
    PathFinder paths_;
};

}  // namespace

Channel compute_channel(const Scene& scene, const ChannelRequest& request, const Progress& progress) {
    require_a_band(scene, request.response_points);
    return ChannelTracer(scene, progress).trace(request);
}

}  // namespace risray
