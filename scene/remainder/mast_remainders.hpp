#pragma once

#include "scene/remainder/launcher.hpp"
#include "scene/remainder/stopping_rule.hpp"
#include "scene/tallies/source_remainders.hpp"

namespace risray {

/// Of the paths that pass no tile: in the scene without tiles, and in their shadows.
struct DirectRemainders {
    Remainders bare, shadowed;
};

/// What the rays from masts bring to some probes. It launches only those that are not kept.
class MastRemainders {
public:
    MastRemainders(const Launcher& launcher, const Probes& probes, const Watch& watch);

    /// By antenna.
    DirectRemainders of(std::span<const Index> mast) const;

private:
    DirectRemainders trace(std::span<const Index> mast, const std::optional<Fingerprint>& rays_key) const;
    void sort(const RayTree& tree, BatchTally& batch) const;
    DirectRemainders remainders_of(const Tally& tally) const;

    const Launcher& launcher_;
    const Site& site_;
    const Probes& probes_;
    const Watch& watch_;
    /// A map's rays serve all its variants, and must not depend on which those are. Links have only one.
    bool keeps_bare_;
    Tally::Accounts accounts_;
    std::optional<Fingerprint> probes_digest_;  // only if rays may be kept
};

}  // namespace risray
