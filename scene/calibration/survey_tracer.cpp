#include "scene/calibration/survey_tracer.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "scene/calibration/encounter_book.hpp"
#include "scene/coverage/link_tracer.hpp"
#include "scene/coverage/links.hpp"
#include "scene/coverage/noise.hpp"
#include "scene/coverage/validity.hpp"
#include "scene/fields/antenna_field.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr std::size_t grouped_tracks = 1'500'000;
constexpr std::size_t most_grouped_volleys = 192;

/// The scene with one transmitter, and with its points as the receivers.
struct Broadcast {
    Scene scene;
    std::vector<std::size_t> points;  // of each receiver, in the survey
};

// A repeater's gain depends on all that it hears, so with `keeps_all` the other transmitters stay.
Broadcast broadcast_of(const Scene& scene, const Survey& survey, std::size_t transmitter, bool keeps_all) {
    const Antenna antenna = scene.map                 ? scene.map->antenna
                            : scene.receivers.empty() ? Antenna{}
                                                      : scene.receivers[0].antenna;
    Broadcast own{scene};
    if (!keeps_all) own.scene.transmitters = {scene.transmitters[transmitter]};
    own.scene.receivers.clear();
    for (std::size_t point = 0; point < survey.size(); ++point) {
        if (survey[point].transmitter != transmitter) continue;
        own.scene.receivers.push_back(
            {fmt::format("line {}", survey[point].where.line), survey[point].where, survey[point].position, antenna});
        own.points.push_back(point);
    }
    return own;
}

/// Groups by receiver and class.
class GroupSums {
public:
    void add(Index receiver, std::uint32_t kind, double gain, const Encounters& met) {
        if (gain > 0) groups_[std::uint64_t{receiver} << 32U | kind].add(gain, met);
    }

    void add(const GroupSums& other, double scale) {
        for (const auto& [key, group] : other.groups_) groups_[key].add(scale * group.gain, group.met);
    }

    void hand_over(std::span<const std::size_t> points, std::vector<std::vector<PathGroup>>& all) const {
        for (const auto& [key, group] : std::map(groups_.begin(), groups_.end()))
            all[points[key >> 32U]].push_back(group);
    }

private:
    std::unordered_map<std::uint64_t, PathGroup> groups_;
};

class GroupTracer {
public:
    GroupTracer(const Scene& scene, const Site& site, const Unknowns& unknowns)
        : scene_(scene),
          site_(site),
          variant_{"", scene.tiles},
          paths_(site, Medium(site, scene.frequency).wall_loss(), positions(scene.transmitters),
                 positions(scene.receivers), no_progress),
          fields_(scene, paths_, {&variant_, 1}),
          book_(fields_.medium(), unknowns, scene.transmitters[0].antenna, scene.frequency) {}

    GroupSums trace() const {
        GroupSums sums;
        std::vector<GroupSums> batches(paths_.receivers().batch_count());
        parallel_for(batches.size(), [&](std::size_t batch) { batches[batch] = exact_groups(batch); });
        for (const GroupSums& some : batches) sums.add(some, 1);
        if (!site_.world.panes().empty()) add_rays(sums);
        return sums;
    }

private:
    double distance_to(Index receiver) const {
        return length(scene_.receivers[receiver].position - scene_.transmitters[0].position);
    }

    // Paths share out the sum of powers, in which some add as fields.
    GroupSums exact_groups(std::size_t batch) const {
        const std::span<const Index> receivers = paths_.receivers().numbers(batch);
        const std::vector<const Antenna*> antennas(receivers.size(), &scene_.receivers[0].antenna);
        std::vector<GroupSums> each(receivers.size());
        std::vector<double> listed(receivers.size());
        const LinkSums levels = sum_exact_paths(fields_, {batch}, antennas, [&](const Arrival& arrival) {
            const Encounters met = book_.of(arrival);
            const Index receiver = receivers[arrival.slot];
            each[arrival.slot].add(receiver, class_of(met, distance_to(receiver)), power(arrival.amplitude), met);
            listed[arrival.slot] += power(arrival.amplitude);
        });
        GroupSums sums;
        for (std::size_t slot = 0; slot < each.size(); ++slot) {
            if (const double level = levels.at(0, slot, 0).total(Combine::incoherent); level > 0)
                sums.add(each[slot], level / listed[slot]);
        }
        return sums;
    }

    void add_rays(GroupSums& sums) const {
        constexpr std::size_t at_once = 8;
        const Device& transmitter = scene_.transmitters[0];
        std::vector<Probe> around;
        for (const Device& receiver : scene_.receivers)
            around.push_back(probe_at(site_, receiver.position, receiver.antenna, scene_.transmitters));
        const Probes probes(site_, std::move(around));
        const RayWalker walker(fields_.medium());
        const TransmitterRays rays(walker, transmitter, paths_.exact_from_transmitter(0),
                                   from_db(floor_dbm(scene_) - transmitter.power_dbm),
                                   TransmitterRays::Scouting::thorough);
        GroupSums caught;
        std::size_t volleys = 0;
        for (std::size_t tracks = 0; tracks < grouped_tracks && volleys < most_grouped_volleys; volleys += at_once) {
            std::array<std::pair<GroupSums, std::size_t>, at_once> each;
            parallel_for(at_once, [&](std::size_t i) {
                each[i] = fire(rays, probes, {Volleys(Purpose::from_a_transmitter), volleys + i});
            });
            for (const auto& [some, count] : each) {
                caught.add(some, 1);
                tracks += count;
            }
        }
        sums.add(caught, square(site_.wavelength) / (4 * pi * static_cast<double>(volleys * Volleys::full_size)));
    }

    // With the number of its tracks.
    std::pair<GroupSums, std::size_t> fire(const TransmitterRays& rays, const Probes& probes,
                                           const Volley& volley) const {
        std::pair<GroupSums, std::size_t> caught;
        std::vector<Encounters> pasts;
        std::vector<Probes::Passage> passages;
        const Chronicler chronicler = [&](Index past, const Meeting& meeting) {
            pasts.push_back(pasts[past]);
            book_.add(meeting, pasts.back());
            return static_cast<Index>(pasts.size() - 1);
        };
        const TrackSink visit = [&](const Track& track) {
            const Flight& ray = track.ray;
            ++caught.second;
            if (pasts.empty()) pasts.push_back(book_.leaving(ray.direction));
            if (ray.trail.exact) return;
            probes.find_passages(track, passages);
            if (passages.empty()) return;
            const double brought = ray.weight * power(Reception(*probes[0].antenna, -ray.direction)(ray.field));
            Encounters& met = pasts[ray.past];
            for (const Probes::Passage& passage : passages) {
                met.length = static_cast<float>(ray.travelled + passage.distance);
                met.foliage = static_cast<float>(track.exposure_at(passage.distance).foliage);
                if (passage.distance < track.hidden_from)
                    caught.first.add(passage.probe, class_of(met, distance_to(passage.probe)),
                                     brought * passage.density, met);
            }
        };
        for (int ray = 0; ray < volley.size(); ++ray) {
            Dice dice = volley.dice(ray);
            pasts.clear();
            rays.launch(volley.place(ray), site_.propagation.limits, dice, visit, &chronicler);
        }
        return caught;
    }

    const Scene& scene_;
    const Site& site_;
    Variant variant_;
    PathFinder paths_;
    FieldSolver fields_;
    EncounterBook book_;
};

}  // namespace

std::vector<double> trace_levels(const Scene& scene, const Survey& survey, const Progress& progress,
                                 Messages& warnings) {
    const Site site(scene);
    const Variant as_given{"", scene.tiles};
    const bool has_repeaters = !scene.repeaters.empty();
    const std::vector<Relay> relays = feed_repeaters(scene, site, as_given, no_progress, warnings);
    std::vector<double> levels(survey.size());
    for (std::size_t from = 0; from < scene.transmitters.size(); ++from) {
        const Progress overall = [&](const std::string& /*stage*/, double /*share*/) {
            progress("levels", static_cast<double>(from) / static_cast<double>(scene.transmitters.size()));
        };
        auto [own, points] = broadcast_of(scene, survey, from, has_repeaters);
        if (points.empty()) continue;
        const Scene served = with_service_antennas(std::move(own));
        LinkResults results;
        LinkTracer(served, site, as_given, relays, overall).trace(results, false);
        warnings.add(results.warnings);
        for (std::size_t i = 0; i < points.size(); ++i)
            levels[points[i]] = results.links[(has_repeaters ? from * points.size() : 0) + i].incoherent_dbm;
    }
    return levels;
}

std::vector<std::vector<PathGroup>> trace_groups(const Scene& scene, const Survey& survey, const Unknowns& unknowns,
                                                 const Progress& progress) {
    const Site site(scene);
    std::vector<std::vector<PathGroup>> groups(survey.size());
    for (std::size_t from = 0; from < scene.transmitters.size(); ++from) {
        progress("paths", static_cast<double>(from) / static_cast<double>(scene.transmitters.size()));
        const Broadcast own = broadcast_of(scene, survey, from, false);
        if (!own.points.empty()) GroupTracer(own.scene, site, unknowns).trace().hand_over(own.points, groups);
    }
    return groups;
}

}  // namespace risray
