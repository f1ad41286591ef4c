#include "scene/calibration/survey_tracer.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "scene/calibration/encounter_book.hpp"
#include "scene/checks/validity.hpp"
#include "scene/fields/antenna_field.hpp"
#include "scene/links/link_tracer.hpp"
#include "scene/links/links.hpp"
#include "scene/parallel.hpp"
#include "scene/rays/tile_hits.hpp"
#include "scene/results/noise.hpp"

namespace risray {
namespace {

constexpr double grouped_rays = 3e6;

/// The scene with one transmitter, and with its points as the receivers.
struct Broadcast {
    Scene scene;
    std::vector<std::size_t> points;  // of each receiver, in the survey
};

// A repeater's gain depends on all that it hears, so with `keeps_all` the other transmitters stay.
Broadcast broadcast_of(const Scene& scene, const Survey& survey, std::size_t transmitter, bool keeps_all) {
    const Antenna antenna = scene.roaming_antenna();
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

/// The groups of launched rays, as a Sampler's totals.
class RayGroups {
public:
    class OfBatch {
    public:
        explicit OfBatch(const RayGroups& all) : all_(all), finder_(all.probes_, all.medium_) {}

        void add(const RayTree& tree, std::span<float> /*responses*/) {
            pasts_.clear();
            const std::vector<float> hidden = hidden_from(all_.medium_.site(), tree);
            for (const Ray& ray : tree.rays) {
                pasts_.push_back(ray.parent == no_index ? all_.book_.leaving(tree.launches[ray.launch].direction)
                                                        : pasts_[ray.parent]);
                if (ray.parent != no_index && ray.origin != Ray::Origin::diffracted) {
                    const Ray& parent = tree.rays[ray.parent];
                    all_.book_.add(ray.origin, parent.pane, in_double_precision(parent.direction), pasts_.back());
                }
                if (!ray.trail.exact)
                    score(tree, ray, hidden.empty() ? infinity : hidden[pasts_.size() - 1], pasts_.back());
            }
        }
        static void share_with(const Team& /*team*/, std::size_t /*piece*/) {}

        GroupSums sums;

    private:
        void score(const RayTree& tree, const Ray& ray, double reach, Encounters& met) {
            finder_.for_each_probe(ray, [&](Index number, double density, double distance) {
                if (distance >= reach) return;
                const Probe& probe = all_.probes_[number];
                double gain = 0;
                for (int port = 0; port < probe.antenna->ports(); ++port)
                    gain += tree.power(
                        ray, ray.received_by(antenna_field(*probe.antenna, port, -in_double_precision(ray.direction))),
                        0, 1);
                const Exposure way = exposure_at(ray, foliage_along(all_.medium_.site(), ray), distance);
                met.length = static_cast<float>(way.length);
                met.foliage = static_cast<float>(way.foliage);
                sums.add(number, class_of(met, length(probe.centre - tree.launches[ray.launch].from)), gain * density,
                         met);
            });
        }

        const RayGroups& all_;
        Probes::Finder finder_;
        std::vector<Encounters> pasts_;
    };

    RayGroups(const Probes& probes, const Medium& medium, const EncounterBook& book)
        : probes_(probes), medium_(medium), book_(book) {}

    OfBatch open() const { return OfBatch(*this); }
    std::size_t bytes_per_batch() const { return 8 * sizeof(PathGroup) * probes_.size(); }
    static bool respond(double /*launches*/) { return false; }

    void add(std::span<const OfBatch> batches, double weight, std::size_t launches) {
        for (const OfBatch& batch : batches) {
            sums_.add(batch.sums, weight / static_cast<double>(launches));
            weight_ += weight;
        }
    }

    void add_to(GroupSums& sums) const { sums.add(sums_, square(medium_.site().wavelength) / (4 * pi * weight_)); }

private:
    const Probes& probes_;
    const Medium& medium_;
    const EncounterBook& book_;
    GroupSums sums_;
    double weight_ = 0;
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
        const Device& transmitter = scene_.transmitters[0];
        const Probes probes(site_, probes_at_receivers(site_, scene_));
        const RandomWalk walk(fields_.medium());
        MastRays rays(site_, transmitter.position, {&transmitter.antenna}, paths_.exact_from_transmitter(0),
                      paths_.lit_by_transmitter(0), from_db(floor_dbm(scene_) - transmitter.power_dbm));
        RayGroups groups(probes, walk.medium(), book_);
        Sampler sampler(walk, rays.guided(), grouped_rays, {}, [](double /*share*/) {});
        while (!sampler.is_spent()) sampler.run_round(groups);
        groups.add_to(sums);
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
