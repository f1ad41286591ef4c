#include "scene/coverage/map_cell.hpp"

#include "scene/coverage/noise.hpp"
#include "scene/coverage/validity.hpp"

namespace risray {

void store_cell(const Scene& scene, std::span<const PowerSum> sums, std::size_t cell, PowerMap& map) {
    const auto store = [&](LayerId id, double value) {
        map.layers[static_cast<std::size_t>(id)][cell] = static_cast<float>(value);
    };
    if (map.has(LayerId::rate)) store(LayerId::rate, 0);
    if (std::ranges::none_of(sums, [](const PowerSum& sum) { return sum.total(Combine::incoherent) > 0; })) return;

    const std::size_t transmitters = scene.transmitters.size();
    const std::size_t samples = sums.size() / transmitters;
    std::vector<double> milliwatts(transmitters);
    for (std::size_t i = 0; i < sums.size(); ++i) {
        const Device& transmitter = scene.transmitters[i % transmitters];
        double gain = sums[i].total(map.grid.combine);
        // A point on the transmitter itself would be infinitely strong.
        if (gain > 1 && too_near(transmitter, map.grid.sample(cell, i / transmitters), scene.wavelength())) gain = 1;
        milliwatts[i % transmitters] += from_db(transmitter.power_dbm) * gain / static_cast<double>(samples);
    }
    const std::size_t server = std::ranges::max_element(milliwatts) - milliwatts.begin();
    PowerSum pooled;
    double through_tiles = 0;
    double error = 0;
    for (std::size_t i = server; i < sums.size(); i += transmitters) {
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
    const Quality quality = quality_of(milliwatts, server, *scene.bandwidth, scene.noise_figure_db);
    store(LayerId::snr, quality.snr_db);
    store(LayerId::sinr, quality.sinr_db);
    store(LayerId::rate, quality.rate_mbps);
}

}  // namespace risray
