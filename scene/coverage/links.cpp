#include "scene/coverage/links.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/coverage/decibels.hpp"
#include "scene/coverage/path_report.hpp"
#include "scene/coverage/power_sum.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

void check_distances(const Scene& scene, Messages& warnings) {
    warn_if_near_tiles(scene, scene.transmitters, warnings);
    warn_if_near_tiles(scene, scene.receivers, warnings);
    for (const Device& transmitter : scene.transmitters) {
        for (const Device& receiver : scene.receivers) {
            if (length(receiver.position - transmitter.position) < 1e-6) {
                throw InputError(receiver.where, fmt::format("'{}' is at the position of '{}'; move one of them",
                                                             receiver.name, transmitter.name));
            }
            if (!too_near(transmitter, receiver.position, scene.wavelength())) continue;
            warnings.add(receiver.where,
                         fmt::format("'{}' is within a wavelength of '{}', where the model does not hold",
                                     receiver.name, transmitter.name));
        }
    }
}

void finish(Link& link, const PowerSum& sum, const Device& transmitter, const Device& receiver, Messages& warnings) {
    link.transmitter = transmitter.name;
    link.receiver = receiver.name;
    link.coherent_dbm = transmitter.power_dbm + to_db(sum.total(Combine::coherent));
    link.incoherent_dbm = transmitter.power_dbm + to_db(sum.incoherent);
    link.ris_dbm = transmitter.power_dbm + to_db(sum.through_tiles);
    std::ranges::stable_sort(link.paths, std::greater(), &Path::power_dbm);
    if (std::max(link.coherent_dbm, link.incoherent_dbm) > transmitter.power_dbm) {
        warnings.add(receiver.where,
                     fmt::format("'{}' gets more power than '{}' sends, so the model does not hold here", receiver.name,
                                 transmitter.name));
    }
}

}  // namespace

LinkResults compute_links(const Scene& scene, const Progress& progress) {
    require_devices(scene, scene.transmitters, "transmitters");
    require_devices(scene, scene.receivers, "receivers");
    LinkResults results;
    check_distances(scene, results.warnings);

    const Site site(scene);
    const PathFinder paths(site, positions(scene.transmitters), positions(scene.receivers), progress);
    const FieldSolver fields(scene, paths, scene.frequency, {surfaces_of(scene.tiles)});
    results.warnings.add(fields.warnings(0));

    const std::size_t receivers = scene.receivers.size();
    results.links.resize(scene.transmitters.size() * receivers);
    std::vector<PowerSum> sums(results.links.size());
    std::atomic<std::size_t> done = 0;
    parallel_for(paths.receivers().batch_count(), [&](std::size_t batch) {
        const std::span<const Index> numbers = paths.receivers().numbers(batch);
        std::vector<const Antenna*> antennas;
        for (const Index number : numbers) antennas.push_back(&scene.receivers[number].antenna);
        fields.solve(batch, antennas, [&](const Arrival& arrival) {
            if (!fields.belongs_to(arrival, 0)) return;
            const std::size_t link = arrival.transmitter * receivers + numbers[arrival.slot];
            sums[link].add(arrival);
            results.links[link].paths.push_back(
                describe_path(scene, fields.medium(), arrival, scene.receivers[link % receivers]));
        });
        progress("links", static_cast<double>(done += numbers.size()) / static_cast<double>(receivers));
    });
    for (std::size_t i = 0; i < sums.size(); ++i) {
        finish(results.links[i], sums[i], scene.transmitters[i / receivers], scene.receivers[i % receivers],
               results.warnings);
    }
    return results;
}

}  // namespace risray
