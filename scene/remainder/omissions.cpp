#include "scene/remainder/omissions.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/tallies/tally.hpp"

namespace risray {
namespace {

constexpr double omission_rays = 400e3;

// The place in an Omission. The counts must be over the limits.
int limit_exceeded(const PathLimits& limits, const Counts& counts) {
    const std::array<PathLimits, limit_keys.size()> alone{{{.reflections = limits.reflections},
                                                           {.transmissions = limits.transmissions},
                                                           {.diffractions = limits.diffractions},
                                                           {.reflected_diffraction = limits.reflected_diffraction}}};
    unsigned exceeded = 0;
    for (std::size_t i = 0; i < alone.size(); ++i) exceeded |= alone[i].allow(counts) ? 0U : 1U << i;
    return std::popcount(exceeded) > 1 ? std::ssize(alone) : std::countr_zero(exceeded);
}

}  // namespace

void add_omitted_rays(const Launcher& launcher, const RaySource& source, const Probes& probes,
                      std::span<std::vector<Omission>*> omissions) {
    constexpr int least_hits = 3;  // one lucky ray is no reason for a warning
    const PathLimits& limits = probes.site().propagation.limits;
    const auto sort = [&](const RayTree& tree, BatchTally& batch) {
        for (const Ray& ray : tree.rays) {
            if (!limits.allow(tree.counts(ray))) batch.credit(tree, ray, limit_exceeded(limits, tree.counts(ray)));
        }
    };
    Tally tally({.probes = probes,
                 .medium = launcher.walk.medium(),
                 .antennas = static_cast<int>(omissions.size()),
                 .sort = sort},
                {std::ssize(Omission())});
    Sampler sampler(launcher.walk, source, omission_rays, launcher.team,
                    std::bind_front(launcher.progress, "rays beyond the limits"));
    while (!sampler.is_spent()) sampler.run_round(tally);
    for (int antenna = 0; antenna < tally.antennas(); ++antenna) {
        for (Index probe = 0; probe < probes.size(); ++probe) {
            for (int limit = 0; limit < std::ssize(Omission()); ++limit) {
                if (tally.hits(probe, limit, antenna) >= least_hits)
                    (*omissions[antenna])[probe][limit] += tally.estimate(probe, limit, antenna).power;
            }
        }
    }
}

void add_omitted_rows(const Medium& medium, const Device& transmitter, const Probes& probes,
                      std::vector<Omission>& omissions) {
    const PathLimits& limits = medium.site().propagation.limits;
    Propagation unlimited = medium.site().propagation;
    unlimited.limits = {};
    const Site site(medium.site(), {}, unlimited);
    const WallLoss loss = medium.wall_loss();
    parallel_for(probes.size(), [&](std::size_t probe) {
        const Rows rows(site, loss, transmitter.position - site.world.origin(), probes[probe].centre, true);
        for (const Leg& leg : rows.legs()) {
            const Counts counts = leg.counts();
            if (counts.diffractions < site.least_edges_in_a_row() || limits.allow(counts)) continue;
            const CVec3 field = medium.terms(leg)[0].jones(antenna_field(transmitter.antenna, 0, leg.departure));
            omissions[probe][limit_exceeded(limits, counts)] +=
                leg.share.power * square(medium.aperture_length() / leg.length) *
                power(Reception(*probes[probe].antenna, -leg.arrival())(field));
        }
    });
}

}  // namespace risray
