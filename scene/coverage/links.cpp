#include "scene/coverage/links.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/coverage/completion.hpp"
#include "scene/coverage/inspection.hpp"
#include "scene/coverage/limit_warnings.hpp"
#include "scene/coverage/noise.hpp"
#include "scene/coverage/path_report.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

void check_distances(const Scene& scene, Messages& warnings) {
    for (const Device& transmitter : scene.transmitters) {
        for (const Device& receiver : scene.receivers) {
            if (length(receiver.position - transmitter.position) < tolerance::contact) {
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

std::vector<RemainderTap> taps_of(const DelayProfile& profile, const Remainder& remainder, double sent_dbm) {
    std::vector<RemainderTap> taps;
    for (std::size_t bin = 0; const double gain : profile.powers()) {
        const double delay_ns = DelayProfile::length_of(bin++) / speed_of_light * 1e9;
        if (!(gain > 0)) continue;
        const double second = gain * std::min(1.0, remainder.second_port / remainder.power);
        taps.push_back({delay_ns, sent_dbm + to_db(gain), {gain - second, second}});
    }
    return taps;
}

class LinkTracer {
public:
    LinkTracer(const Scene& scene, const Site& site, const Progress& progress)
        : scene_(scene),
          site_(site),
          progress_(progress),
          as_given_{Variant{"", scene.tiles}},
          paths_(site, Medium(site, scene.frequency).wall_loss(), positions(scene.transmitters),
                 positions(scene.receivers), progress),
          fields_(scene, paths_, as_given_),
          sums_(fields_, 0) {}

    void trace(LinkResults& results) {
        results.warnings.add(fields_.warnings(0));
        const auto describe = [&](std::size_t receiver, const Arrival& arrival) {
            link_of(results, arrival.transmitter, receiver)
                .paths.push_back(describe_path(scene_, fields_.medium(), arrival, scene_.receivers[receiver]));
        };
        sums_ = sum_links(fields_, describe, [&](double share) { progress_("links", share); });

        const Probes probes = receivers_as_probes();
        RemainderSolver solver(fields_, floor_dbm(scene_), progress_);
        const Completion completion(solver, fields_, probes, sums_, true);
        for (Index receiver = 0; receiver < probes.size(); ++receiver) {
            completion.complete(sums_.of(0, receiver), 0, {{receiver, 1}});
            for (Index transmitter = 0; transmitter < scene_.transmitters.size(); ++transmitter)
                finish(transmitter, receiver, completion.profile(0, transmitter, receiver), results);
            compare_servers(receiver, results);
        }
        warn_about_errors(results);
        warn_about_omissions(solver, probes, results);
    }

    // Walls and tiles are solved anew at each frequency. Antennas keep their patterns, and the remainder its power.
    void add_responses(int points, LinkResults& results) const {
        for (int point = 0; point < points; ++point) {
            const double offset = points > 1 ? *scene_.bandwidth * (point / (points - 1.0) - 0.5) : 0;
            const FieldSolver fields(scene_, paths_, as_given_, scene_.frequency + offset);
            const LinkSums sums =
                sum_links(fields, {}, [&](double share) { progress_("band", (point + share) / points); });
            for (std::size_t i = 0; i < results.links.size(); ++i) {
                const Index transmitter = i / sums.receivers();
                const PowerSum& exact = sums.at(0, i % sums.receivers(), transmitter);
                const PowerSum& centre = sums_.at(0, i % sums.receivers(), transmitter);
                const double sent = scene_.transmitters[transmitter].power_dbm;
                results.links[i].response.push_back(
                    {scene_.frequency + offset, sent + to_db(exact.total(Combine::coherent) + centre.remainder().power),
                     exact.phase_deg(), sent + to_db(exact.through_tiles() + centre.remainder_through_tiles())});
            }
        }
    }

private:
    Link& link_of(LinkResults& results, std::size_t transmitter, std::size_t receiver) const {
        return results.links[transmitter * scene_.receivers.size() + receiver];
    }

    LinkSums sum_links(const FieldSolver& fields,
                       const std::function<void(std::size_t receiver, const Arrival&)>& visit,
                       const ProgressCallback& progress) const {
        LinkSums sums(fields, scene_.receivers.size());
        std::atomic<std::size_t> done = 0;
        parallel_for(paths_.receivers().batch_count(), [&](std::size_t batch) {
            const std::span<const Index> numbers = paths_.receivers().numbers(batch);
            std::vector<const Antenna*> antennas;
            for (const Index number : numbers) antennas.push_back(&scene_.receivers[number].antenna);
            const LinkSums some = sum_exact_paths(fields, {batch}, antennas, [&](const Arrival& arrival) {
                if (visit) visit(numbers[arrival.slot], arrival);
            });
            for (std::size_t slot = 0; slot < numbers.size(); ++slot) sums.copy_receiver(numbers[slot], some, slot);
            progress(static_cast<double>(done += numbers.size()) / static_cast<double>(sums.receivers()));
        });
        return sums;
    }

    Probes receivers_as_probes() const {
        std::vector<Probe> probes(scene_.receivers.size());
        parallel_for(probes.size(), [&](std::size_t i) {
            const Vec3 centre = nudged(scene_.receivers[i].position - site_.world.origin());
            probes[i] = {centre, probe_radius(site_, centre, scene_.transmitters), &scene_.receivers[i].antenna};
        });
        return {site_, std::move(probes)};
    }

    void finish(Index from, Index to, const DelayProfile& profile, LinkResults& results) const {
        const Device& transmitter = scene_.transmitters[from];
        const Device& receiver = scene_.receivers[to];
        const PowerSum& sum = sums_.at(0, to, from);
        const double gain = sum.total(Combine::incoherent);
        Link& link = link_of(results, from, to);
        link.transmitter = transmitter.name;
        link.receiver = receiver.name;
        link.coherent_dbm = transmitter.power_dbm + to_db(sum.total(Combine::coherent));
        link.incoherent_dbm = transmitter.power_dbm + to_db(gain);
        link.ris_dbm = transmitter.power_dbm + to_db(sum.through_tiles());
        link.delay_spread_ns = gain > 0 ? sum.delay_spread_ns() : -infinity;
        link.error_db = error_in_db(sum.error(Combine::incoherent), gain);
        link.coherent_error_db = error_in_db(sum.error(Combine::coherent), sum.total(Combine::coherent));
        link.remainder_dbm = transmitter.power_dbm + to_db(sum.remainder().power);
        link.remainder = taps_of(profile, sum.remainder(), transmitter.power_dbm);
        std::ranges::stable_sort(link.paths, std::greater(), &Path::power_dbm);
        if (std::max(link.coherent_dbm, link.incoherent_dbm) <= transmitter.power_dbm) return;
        results.warnings.add(receiver.where,
                             fmt::format("'{}' gets more power than '{}' sends, so the model does not hold here",
                                         receiver.name, transmitter.name));
    }

    void compare_servers(std::size_t receiver, LinkResults& results) const {
        std::vector<double> milliwatts(scene_.transmitters.size());
        for (std::size_t i = 0; i < milliwatts.size(); ++i)
            milliwatts[i] = from_db(link_of(results, i, receiver).incoherent_dbm);
        const auto best = std::ranges::max_element(milliwatts);
        link_of(results, best - milliwatts.begin(), receiver).best_server = *best > 0;
        const double noise_figure = scene_.receivers[receiver].noise_figure_db.value_or(scene_.noise_figure_db);
        for (std::size_t i = 0; scene_.bandwidth && i < milliwatts.size(); ++i)
            link_of(results, i, receiver).quality = quality_of(milliwatts, i, *scene_.bandwidth, noise_figure);
    }

    void warn_about_errors(LinkResults& results) const {
        const Link* worst = nullptr;
        std::size_t count = 0;
        for (const Link& link : results.links) {
            if (!misses_the_tolerance(scene_, link.incoherent_dbm, link.error_db)) continue;
            ++count;
            if (worst == nullptr || link.error_db > worst->error_db) worst = &link;
        }
        if (worst == nullptr) return;
        results.warnings.add(
            scene_.where,
            fmt::format("the link from '{}' to '{}' is known only to {:.1f} dB{}; {}", worst->transmitter,
                        worst->receiver, worst->error_db,
                        count > 1 ? fmt::format(", and {} more are well short of the tolerance", count - 1) : "",
                        advice_on_errors));
    }

    void warn_about_omissions(RemainderSolver& solver, const Probes& probes, LinkResults& results) const {
        const auto direct = solver.omitted(no_index, probes);
        const auto by_tiles = solver.omitted(0, probes);
        std::vector<LimitedResult> limited;
        for (Index transmitter = 0; transmitter < direct.size(); ++transmitter) {
            for (Index receiver = 0; receiver < probes.size(); ++receiver) {
                limited.push_back({from_db(link_of(results, transmitter, receiver).incoherent_dbm)});
                limited.back().add(scene_.transmitters[transmitter], direct[transmitter][receiver]);
                limited.back().add(scene_.transmitters[transmitter], by_tiles[transmitter][receiver]);
            }
        }
        warn_about_limits(scene_, limited, false, results.warnings);
    }

    const Scene& scene_;
    const Site& site_;
    const Progress& progress_;
    std::array<Variant, 1> as_given_;
    PathFinder paths_;
    FieldSolver fields_;
    LinkSums sums_;
};

}  // namespace

LinkResults compute_links(const Scene& scene, const Progress& progress, int response_points) {
    require_devices(scene, scene.transmitters, "transmitters");
    require_devices(scene, scene.receivers, "receivers");
    if (response_points > 0 && !scene.bandwidth) {
        throw InputError(scene.where, "a frequency response needs a band; add one, as in bandwidth: 400 MHz");
    }
    const Site site(scene);
    LinkResults results{std::vector<Link>(scene.transmitters.size() * scene.receivers.size()),
                        likely_slips(scene, site)};
    check_distances(scene, results.warnings);
    LinkTracer tracer(scene, site, progress);
    tracer.trace(results);
    tracer.add_responses(response_points, results);
    return results;
}

}  // namespace risray
