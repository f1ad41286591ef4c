#include "scene/links/link_tracer.hpp"

#include <fmt/core.h>

#include "scene/checks/limit_warnings.hpp"
#include "scene/checks/validity.hpp"
#include "scene/fields/batches.hpp"
#include "scene/links/path_report.hpp"
#include "scene/results/noise.hpp"

namespace risray {
namespace {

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

}  // namespace

LinkTracer::LinkTracer(const Scene& scene, const Site& site, const Variant& variant, std::span<const Relay> relays,
                       const Progress& progress)
    : scene_(scene),
      site_(site),
      progress_(progress),
      variant_(&variant, 1),
      relays_(relays),
      servers_(scene.transmitters.size() - relays.size()),
      paths_(site, Medium(site, scene.frequency).wall_loss(), positions(scene.transmitters), positions(scene.receivers),
             progress),
      fields_(scene, paths_, variant_),
      sums_(fields_, 0) {}

void LinkTracer::trace(LinkResults& results, bool lists_paths) {
    results.links.resize(scene_.transmitters.size() * scene_.receivers.size());
    results.warnings.add(fields_.warnings(0));
    const auto describe = [&](std::size_t receiver, const Arrival& arrival) {
        Link& link = link_of(results, arrival.transmitter, receiver);
        ++link.path_count;
        if (lists_paths)
            link.paths.push_back(describe_path(scene_, fields_.medium(), arrival, scene_.receivers[receiver]));
    };
    sums_ = sum_links(fields_, describe, [&](double share) { progress_("links", share); });

    const Probes probes(site_, probes_at_receivers(site_, scene_));
    RemainderSolver solver(fields_, floor_dbm(scene_), progress_);
    const Completion completion(solver, fields_, probes, sums_,
                                lists_paths ? Completion::Stopping::alone_with_profiles : Completion::Stopping::alone);
    for (Index receiver = 0; receiver < probes.size(); ++receiver) {
        completion.complete(sums_.of(0, receiver), 0, {{receiver, 1}});
        add_relayed(relays_, sums_.of(0, receiver));
        for (Index transmitter = scene_.transmitters.size(); transmitter-- > 0;)  // the service antennas first
            finish(transmitter, receiver, completion.profile(0, transmitter, receiver), results);
        compare_servers(receiver, results);
    }
    warn_about_omissions(solver, probes, results);
    results.links.resize(servers_ * scene_.receivers.size());
    warn_about_errors(results);
}

void LinkTracer::add_responses(int points, LinkResults& results) const {
    for (int point = 0; point < points; ++point) {
        const double offset = band_offset(scene_, point, points);
        const FieldSolver fields(scene_, paths_, variant_, scene_.frequency + offset);
        const LinkSums sums = sum_links(fields, {}, [&](double share) { progress_("band", (point + share) / points); });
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

LinkSums LinkTracer::sum_links(const FieldSolver& fields,
                               const std::function<void(std::size_t receiver, const Arrival&)>& visit,
                               const ProgressCallback& progress) const {
    LinkSums sums(fields, scene_.receivers.size());
    for_each_batch_of_devices(fields, progress, [&](Selection batch, std::span<const Index> numbers, auto antennas) {
        const LinkSums some = sum_exact_paths(fields, batch, antennas, [&](const Arrival& arrival) {
            if (visit) visit(numbers[arrival.slot], arrival);
        });
        for (std::size_t slot = 0; slot < numbers.size(); ++slot) sums.set_all_at(numbers[slot], some.all_at(slot));
    });
    return sums;
}

void LinkTracer::finish(Index from, Index to, DelayProfile profile, LinkResults& results) const {
    const Device& transmitter = scene_.transmitters[from];
    const Device& receiver = scene_.receivers[to];
    const PowerSum& sum = sums_.at(0, to, from);
    const double gain = sum.total(Combine::incoherent);
    Link& link = link_of(results, from, to);
    link.transmitter = transmitter.name;
    link.receiver = receiver.name;
    link.transmitter_position = transmitter.position;
    link.receiver_position = receiver.position;
    link.coherent_dbm = transmitter.power_dbm + to_db(sum.total(Combine::coherent));
    link.incoherent_dbm = transmitter.power_dbm + to_db(gain);
    link.ris_dbm = transmitter.power_dbm + to_db(sum.through_tiles());
    link.delay_spread_ns = gain > 0 ? sum.delay_spread_ns() : -infinity;
    link.error_db = error_in_db(sum.error(Combine::incoherent), gain);
    link.coherent_error_db = error_in_db(sum.error(Combine::coherent), sum.total(Combine::coherent));
    link.remainder_dbm = transmitter.power_dbm + to_db(sum.remainder().power);
    double relayed = 0;
    for (Index i = 0; from < servers_ && i < relays_.size(); ++i) {
        const Index service = servers_ + i;
        const double own =
            relays_[i].inputs[from].power * relays_[i].gain * sum_of(service, to).total(Combine::incoherent);
        const DelayProfile served = profile_of(link_of(results, service, to), scene_.transmitters[service].power_dbm);
        profile.add(in_a_row(relays_[i].profiles[from], served, own), 1);
        relayed += own;
    }
    link.repeater_dbm = transmitter.power_dbm + to_db(relayed);
    link.remainder = taps_of(profile, sum.remainder(), transmitter.power_dbm);
    std::ranges::stable_sort(link.paths, std::greater(), &Path::power_dbm);
    if (std::max(gain, sum.total(Combine::coherent)) - relayed <= 1) return;
    results.warnings.add(receiver.where, fmt::format("'{}' gets more power than '{}' sends, so this link is wrong; "
                                                     "move it away from the edge or the tile that it is near",
                                                     receiver.name, transmitter.name));
}

void LinkTracer::compare_servers(Index receiver, LinkResults& results) const {
    std::vector<double> milliwatts(servers_);
    for (std::size_t i = 0; i < milliwatts.size(); ++i)
        milliwatts[i] = from_db(link_of(results, i, receiver).incoherent_dbm);
    const auto best = std::ranges::max_element(milliwatts);
    link_of(results, best - milliwatts.begin(), receiver).best_server = *best > 0;
    const double noise_figure = scene_.receivers[receiver].noise_figure_db.value_or(scene_.noise_figure_db);
    if (!scene_.bandwidth) return;
    const double noise = from_db(noise_dbm(*scene_.bandwidth, noise_figure)) +
                         relayed_noise(relays_, {&sum_of(0, receiver), scene_.transmitters.size()});
    for (std::size_t i = 0; i < milliwatts.size(); ++i)
        link_of(results, i, receiver).quality = quality_of(milliwatts, i, *scene_.bandwidth, noise);
}

void LinkTracer::warn_about_errors(LinkResults& results) const {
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
        fmt::format("the link from '{}' to '{}' is known only to {:.1f} dB{}; {}", worst->transmitter, worst->receiver,
                    worst->error_db,
                    count > 1 ? fmt::format(", and {} more are well short of the tolerance", count - 1) : "",
                    advice_on_errors));
}

void LinkTracer::warn_about_omissions(RemainderSolver& solver, const Probes& probes, LinkResults& results) const {
    const auto direct = solver.omitted_directly(probes);
    const auto by_tiles = solver.omitted_by_tiles(0, probes);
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

}  // namespace risray
