#include "scene/coverage/links.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/coverage/inspection.hpp"
#include "scene/coverage/noise.hpp"
#include "scene/coverage/path_report.hpp"
#include "scene/coverage/power_sum.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

void check_distances(const Scene& scene, Messages& warnings) {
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
    link.incoherent_dbm = transmitter.power_dbm + to_db(sum.total(Combine::incoherent));
    link.ris_dbm = transmitter.power_dbm + to_db(sum.through_tiles());
    link.delay_spread_ns = link.paths.empty() ? -infinity : sum.delay_spread_ns();
    std::ranges::stable_sort(link.paths, std::greater(), &Path::power_dbm);
    if (std::max(link.coherent_dbm, link.incoherent_dbm) > transmitter.power_dbm) {
        warnings.add(receiver.where,
                     fmt::format("'{}' gets more power than '{}' sends, so the model does not hold here", receiver.name,
                                 transmitter.name));
    }
}

// Each link's sum, in the order of LinkResults. `visit` sees every path on the way.
std::vector<PowerSum> sum_links(const Scene& scene, const PathFinder& paths, const FieldSolver& fields,
                                const std::function<void(std::size_t link, const Arrival&)>& visit,
                                const ProgressCallback& progress) {
    const std::size_t receivers = scene.receivers.size();
    std::vector<PowerSum> sums(scene.transmitters.size() * receivers);
    std::atomic<std::size_t> done = 0;
    parallel_for(paths.receivers().batch_count(), [&](std::size_t batch) {
        const std::span<const Index> numbers = paths.receivers().numbers(batch);
        std::vector<const Antenna*> antennas;
        for (const Index number : numbers) antennas.push_back(&scene.receivers[number].antenna);
        fields.solve(batch, antennas, [&](const Arrival& arrival) {
            if (!fields.belongs_to(arrival, 0)) return;
            const std::size_t link = arrival.transmitter * receivers + numbers[arrival.slot];
            sums[link].add(arrival);
            visit(link, arrival);
        });
        progress(static_cast<double>(done += numbers.size()) / static_cast<double>(receivers));
    });
    return sums;
}

void compare_servers(const Scene& scene, std::size_t receiver, std::vector<Link>& links) {
    const auto link_from = [&](std::size_t transmitter) -> Link& {
        return links[transmitter * scene.receivers.size() + receiver];
    };
    std::vector<double> milliwatts(scene.transmitters.size());
    for (std::size_t i = 0; i < milliwatts.size(); ++i) milliwatts[i] = from_db(link_from(i).incoherent_dbm);
    const auto best = std::ranges::max_element(milliwatts);
    link_from(best - milliwatts.begin()).best_server = *best > 0;
    const double noise_figure = scene.receivers[receiver].noise_figure_db.value_or(scene.noise_figure_db);
    for (std::size_t i = 0; scene.bandwidth && i < milliwatts.size(); ++i) {
        link_from(i).quality = quality_of(milliwatts, i, *scene.bandwidth, noise_figure);
    }
}

// Walls and tiles are solved anew at each frequency. Antennas keep their patterns.
void add_responses(const Scene& scene, const PathFinder& paths, int points, std::vector<Link>& links,
                   const Progress& progress) {
    const std::array as_given{Variant{"", scene.tiles}};
    for (int point = 0; point < points; ++point) {
        const double frequency = scene.frequency + (points > 1 ? *scene.bandwidth * (point / (points - 1.0) - 0.5) : 0);
        const FieldSolver fields(scene, paths, frequency, as_given);
        const std::vector<PowerSum> sums = sum_links(
            scene, paths, fields, [](std::size_t, const Arrival&) {},
            [&](double share) { progress("band", (point + share) / points); });
        for (std::size_t i = 0; i < links.size(); ++i) {
            const double sent = scene.transmitters[i / scene.receivers.size()].power_dbm;
            links[i].response.push_back({frequency, sent + to_db(sums[i].total(Combine::coherent)), sums[i].phase_deg(),
                                         sent + to_db(sums[i].through_tiles())});
        }
    }
}

}  // namespace

LinkResults compute_links(const Scene& scene, const Progress& progress, int response_points) {
    require_devices(scene, scene.transmitters, "transmitters");
    require_devices(scene, scene.receivers, "receivers");
    if (response_points > 0 && !scene.bandwidth) {
        throw InputError(scene.where, "a frequency response needs a band; add one, as in bandwidth: 400 MHz");
    }
    const std::size_t receivers = scene.receivers.size();
    const Site site(scene);
    LinkResults results{std::vector<Link>(scene.transmitters.size() * receivers), likely_slips(scene, site)};
    check_distances(scene, results.warnings);

    const PathFinder paths(site, positions(scene.transmitters), positions(scene.receivers), progress);
    const std::array as_given{Variant{"", scene.tiles}};
    const FieldSolver fields(scene, paths, scene.frequency, as_given);
    results.warnings.add(fields.warnings(0));
    const auto describe = [&](std::size_t link, const Arrival& arrival) {
        results.links[link].paths.push_back(
            describe_path(scene, fields.medium(), arrival, scene.receivers[link % receivers]));
    };
    const std::vector<PowerSum> sums =
        sum_links(scene, paths, fields, describe, [&](double share) { progress("links", share); });
    for (std::size_t i = 0; i < sums.size(); ++i) {
        finish(results.links[i], sums[i], scene.transmitters[i / receivers], scene.receivers[i % receivers],
               results.warnings);
    }
    for (std::size_t receiver = 0; receiver < receivers; ++receiver) compare_servers(scene, receiver, results.links);
    add_responses(scene, paths, response_points, results.links, progress);
    return results;
}

}  // namespace risray
