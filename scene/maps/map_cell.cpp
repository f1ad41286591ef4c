#include "scene/maps/map_cell.hpp"

#include "scene/checks/validity.hpp"
#include "scene/results/noise.hpp"

namespace risray {

void store_cell(const Scene& scene, std::span<const Relay> relays, std::span<PowerSum> sums, std::size_t cell,
                PowerMap& map) {
    const auto store = [&](LayerId id, double value) {
        map.layers[static_cast<std::size_t>(id)][cell] = static_cast<float>(value);
    };
    if (map.has(LayerId::rate)) store(LayerId::rate, 0);
    if (std::ranges::none_of(sums, [](const PowerSum& sum) { return sum.total(Combine::incoherent) > 0; })) return;

    const std::size_t sources = scene.transmitters.size();
    const std::size_t samples = sums.size() / sources;
    std::vector<double> milliwatts(sources - relays.size());
    double amplified_noise = 0;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const std::span<PowerSum> here = sums.subspan(sample * sources, sources);
        add_relayed(relays, here);
        amplified_noise += relayed_noise(relays, here) / static_cast<double>(samples);
        for (std::size_t i = 0; i < milliwatts.size(); ++i) {
            const Device& transmitter = scene.transmitters[i];
            double gain = here[i].total(map.grid.combine);
            // A point on the transmitter itself would be infinitely strong.
            if (gain > 1 && too_near(transmitter, map.grid.sample(cell, sample), scene.wavelength())) gain = 1;
            milliwatts[i] += from_db(transmitter.power_dbm) * gain / static_cast<double>(samples);
        }
    }
    for (std::size_t i = 0; i < map.by_transmitter.size(); ++i)
        map.by_transmitter[i][cell] = static_cast<float>(to_db(milliwatts[i]));
    const std::size_t server = std::ranges::max_element(milliwatts) - milliwatts.begin();
    PowerSum pooled;
    double through_tiles = 0;
    double error = 0;
    for (std::size_t i = server; i < sums.size(); i += sources) {
        pooled.pool(sums[i]);
        error += sums[i].error(map.grid.combine) / static_cast<double>(samples);
        through_tiles += sums[i].through_tiles() / static_cast<double>(samples);
    }
    if (milliwatts[server] == 0) return;

    store(LayerId::power, to_db(milliwatts[server]));
    store(LayerId::ris, scene.transmitters[server].power_dbm + to_db(through_tiles));
    store(LayerId::best_server, static_cast<double>(server));
    store(LayerId::delay_spread, pooled.delay_spread_ns());
    store(LayerId::error, error_in_db(from_db(scene.transmitters[server].power_dbm) * error, milliwatts[server]));
    if (pooled.has_exact_path()) {
        store(LayerId::departure_azimuth, azimuth_deg(pooled.departure()));
        store(LayerId::departure_elevation, elevation_deg(pooled.departure()));
        store(LayerId::arrival_azimuth, azimuth_deg(pooled.source_direction()));
        store(LayerId::arrival_elevation, elevation_deg(pooled.source_direction()));
    }
    if (!scene.bandwidth) return;
    const double noise = from_db(noise_dbm(*scene.bandwidth, scene.noise_figure_db)) + amplified_noise;
    const Quality quality = quality_of(milliwatts, server, *scene.bandwidth, noise);
    store(LayerId::snr, quality.snr_db);
    store(LayerId::sinr, quality.sinr_db);
    store(LayerId::rate, quality.rate_mbps);
}

}  // namespace risray
