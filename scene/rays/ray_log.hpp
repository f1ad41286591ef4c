#pragma once

#include "scene/parallel.hpp"
#include "scene/rays/ray.hpp"

namespace risray {

/// The first rounds of a Sampler's rays. Their launches' pointers may no longer be followed.
struct RayLog {
    struct Round {
        std::vector<std::vector<RayTree>> batches;
        double weight;
        std::size_t launches;  ///< of each batch
        double rays;           ///< of this round and the earlier ones
    };

    std::vector<Round> rounds;
    bool is_cut = false;  ///< for lack of room
    bool is_all = false;  ///< that the budget allows
};

/// It bounds the memory for their sums, and changes none of them.
inline std::size_t batches_at_once(double bytes_each, std::size_t workers) {
    constexpr double room = 128e6;
    return workers *
           static_cast<std::size_t>(std::clamp(room / ((bytes_each + 1) * static_cast<double>(workers)), 1.0, 16.0));
}

/// Gives other totals the same rounds, as the Sampler would have.
class Replay {
public:
    explicit Replay(const RayLog& log) : log_(log) {}

    bool is_spent() const { return done_ == log_.rounds.size(); }
    double rays() const { return done_ > 0 ? log_.rounds[done_ - 1].rays : 0; }

    template <class Totals>
    void run_round(Totals& totals) {
        const RayLog::Round& round = log_.rounds[done_++];
        const std::size_t at_once = batches_at_once(static_cast<double>(totals.bytes_per_batch()), thread_slots());
        for (std::size_t first = 0; first < round.batches.size(); first += at_once) {
            std::vector sums(std::min(at_once, round.batches.size() - first), totals.open());
            parallel_for(sums.size(), [&](std::size_t i) {
                for (const RayTree& tree : round.batches[first + i]) sums[i].add(tree, {});
            });
            totals.add(std::span(sums), round.weight, round.launches);
        }
    }

private:
    const RayLog& log_;
    std::size_t done_ = 0;
};

}  // namespace risray
