#include "scene/remainder/mast_remainders.hpp"

#include "scene/description/digests.hpp"
#include "scene/rays/tile_hits.hpp"

namespace risray {
namespace {

// At the default tolerance, a mast stops here whether it has met it or not.
constexpr double mast_rays = 36e6;

// With fewer, a guide has not yet found every kind of path, and the batches agree on too little. A link has no other
// probes to wait for, and any lit edge may be its strongest source.
double least_rays(const Site& site, const Watch& watch, std::size_t lit_edges) {
    const double for_edges = watch.each_by_itself ? std::min(1000.0 * static_cast<double>(lit_edges), 1e6) : 0;
    const double effort = site.propagation.effort();
    return std::max(1.0, effort) * 250e3 + effort * for_edges;
}

}  // namespace

MastRemainders::MastRemainders(const Launcher& launcher, const Probes& probes, const Watch& watch)
    : launcher_(launcher),
      site_(probes.site()),
      probes_(probes),
      watch_(watch),
      keeps_bare_(!watch.each_by_itself || site_.plates.empty()) {
    accounts_.locked = accounts_.count++;
    if (!watch.each_by_itself) accounts_.exact = accounts_.count++;
    if (!watch.each_by_itself && !site_.plates.empty()) accounts_.deducted = accounts_.count++;
    // The processes of a team must launch together, whatever each has kept.
    if (launcher.team.size == 1 && site_.lease().keeps()) probes_digest_ = probes.digest();
}

void MastRemainders::sort(const RayTree& tree, BatchTally& batch) const {
    const std::vector<float> hidden = hidden_from(site_, tree);
    for (std::size_t i = 0; i < tree.rays.size(); ++i) {
        const Ray& ray = tree.rays[i];
        if (ray.trail.exact) {
            if (batch.responds() && !tree.is_bound_for_an_edge(ray)) batch.credit(tree, ray, accounts_.exact);
            continue;
        }
        batch.credit(tree, ray, 0, {0, keeps_bare_ ? infinity : hidden[i]});
        batch.credit_again(tree, ray, accounts_.locked, ray.locked);
        if (accounts_.deducted < 0 || hidden[i] >= ray.length) continue;
        hidden[i] > 0 ? batch.credit(tree, ray, accounts_.deducted, {hidden[i], infinity})
                      : batch.credit_again(tree, ray, accounts_.deducted, 1);
    }
}

DirectRemainders MastRemainders::remainders_of(const Tally& tally) const {
    DirectRemainders found{Remainders(tally.antennas()), Remainders(tally.antennas())};
    for (int antenna = 0; antenna < tally.antennas(); ++antenna) {
        if (keeps_bare_) found.bare[antenna].add(tally, 0, antenna);
        if (!site_.plates.empty()) found.shadowed[antenna].add(tally, std::max(0, accounts_.deducted), antenna);
    }
    return found;
}

DirectRemainders MastRemainders::trace(std::span<const Index> mast, const std::optional<Fingerprint>& rays_key) const {
    const auto yardstick = [&](Index probe, int antenna, const Remainder& remainder) {
        return std::max(watch_.level_for_a_mast(mast[antenna], probe) + remainder.power,
                        launcher_.floor_gain(mast[antenna]));
    };
    const StoppingRule rule{watch_, yardstick,
                            least_rays(site_, watch_, launcher_.fields.paths().lit_by_transmitter(mast[0]).size())};
    MastRays rays = launcher_.rays_from(mast);
    const auto blank_tally = [&] {
        return Tally({.probes = probes_,
                      .medium = launcher_.walk.medium(),
                      .antennas = static_cast<int>(mast.size()),
                      .with_profiles = watch_.with_profiles,
                      .sort = std::bind_front(&MastRemainders::sort, this)},
                     accounts_, rays.floor_flux());
    };
    if (const auto kept = rays_key ? site_.lease().find<RayLog>(*rays_key) : nullptr) {
        Tally tally = blank_tally();
        if (Replay replay(*kept); rule.run(replay, tally) || kept->is_all) return remainders_of(tally);
    }
    Tally tally = blank_tally();
    const std::string stage = "rays from transmitter " + std::to_string(mast[0] + 1);
    Sampler sampler = launcher_.sampler_of(rays.guided(), mast_rays, stage);
    const auto log = std::make_shared<RayLog>();
    sampler.record(*log, rays_key ? site_.lease().bytes_to_keep() / launcher_.fields.masts().size() : 0);
    rule.run(sampler, tally);
    launcher_.progress(stage, 1);
    log->is_all = sampler.is_spent() && !log->is_cut;
    // Other links may need fewer rounds, but the same map needs them all.
    if (rays_key && (watch_.each_by_itself || !log->is_cut)) site_.lease().put(*rays_key, log);
    return remainders_of(tally);
}

DirectRemainders MastRemainders::of(std::span<const Index> mast) const {
    if (!probes_digest_) return trace(mast, std::nullopt);
    Fingerprint source = site_.key_for("rays from a mast").add_each(watch_.each_by_itself);
    Fingerprint receivers = *probes_digest_;
    for (const Index number : mast) {
        const Device& transmitter = launcher_.fields.scene().transmitters[number];
        const std::optional<Fingerprint> antenna = digest_of(transmitter.antenna);
        if (!antenna) return trace(mast, std::nullopt);
        source.add_each(transmitter.position, antenna, launcher_.floor_gain(number));
        for (Index probe = 0; probe < watch_.count; ++probe) receivers.add_each(watch_.level_for_a_mast(number, probe));
    }
    const Fingerprint rays_key = watch_.each_by_itself ? source : Fingerprint(source).add_each(receivers);
    Fingerprint key = source.add("remainders").add_each(receivers, watch_.with_profiles);
    for (const Plate& plate : site_.plates)
        key.add_each(plate.centre, plate.frame, plate.size, plate.wall, plate.transmits);
    site_.lease().find<RayLog>(rays_key);  // so that it stays
    return *site_.lease().find_or_make(key, [&] { return trace(mast, rays_key); });
}

}  // namespace risray
