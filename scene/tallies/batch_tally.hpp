#pragma once

#include "scene/tallies/probes.hpp"
#include "scene/tallies/remainder.hpp"
#include "scene/team.hpp"

namespace risray {

/// What the probes get of one batch of rays. A tally has several accounts, and each has a sum for every antenna of the
/// source.
class BatchTally {
public:
    /// What all batches of a tally have in common.
    struct Setup {
        const Probes& probes;
        const Medium& medium;
        int accounts = 1;
        int antennas = 1;
        bool with_profiles = false;
        /// Credits each ray of a tree to the accounts that it belongs in.
        std::function<void(const RayTree&, BatchTally&)> sort;
        std::vector<std::uint8_t> closed_blocks;
        /// While rays are being aimed: the probes' levels so far, and how many launches those rest on.
        std::vector<FloatRow> levels, stakes;
        float launches = 0;

        int columns() const { return accounts * antennas; }
    };

    explicit BatchTally(const Setup& setup) : setup_(setup), finder_(setup.probes, setup.medium, setup.closed_blocks) {}

    /// `responses` is empty, or gets that of each ray that is credited to account 0.
    void add(const RayTree& tree, std::span<float> responses);
    bool responds() const { return !responses_.empty(); }
    /// `part` is along the ray; m.
    void credit(const RayTree& tree, const Ray& ray, int account, Span part = {0, infinity});
    /// A multiple of what the last credit() has given.
    void credit_again(const RayTree& tree, const Ray& ray, int account, float factor);

    /// Every process of the team ends up with the sums that the taker of `piece` has.
    void share_with(const Team& team, std::size_t piece);

    /// By account, then by antenna. Empty if no ray has passed the block.
    std::span<const BlockSums> sums(Index block) const;
    /// With the probe's seat, as in Probes.
    std::span<const float> profile(Index seat, int column) const;

    /// Of the rays in account 0.
    struct Weights {
        double sum = 0, count = 0;
    };
    const Weights& weights() const { return weights_; }

private:
    using Received = std::array<FieldPair, 2>;  // by port

    static Received received_by(const Antenna& antenna, const Ray& ray);
    Index slot_of(Index block);
    /// It returns the gain of all antennas together.
    float add_passages(const RayTree& tree, const Ray& ray, int account, float factor);
    void add_to_profiles(const Passage& passage, const BlockGains& gains, float travelled, Index slot);

    const Setup& setup_;
    Probes::Finder finder_;
    std::span<float> responses_;
    std::span<const Passage> passages_;  // of the last ray
    Received received_{};                // of it, by the probes' common antenna
    std::vector<Index> slots_;           // by block: where its sums start
    std::vector<BlockSums> sums_;
    std::vector<float> profiles_;  // as the sums, then by lane, then by bin
    Weights weights_;
};

}  // namespace risray
