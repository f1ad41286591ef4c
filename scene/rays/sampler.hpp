#pragma once

#include "scene/progress.hpp"
#include "scene/rays/guide.hpp"
#include "scene/rays/random_walk.hpp"
#include "scene/rays/ray_log.hpp"
#include "scene/sharing.hpp"

namespace risray {

struct RaySource {
    Purpose purpose;
    RandomWalk::Emitter emit;
    RandomWalk::Rules rules;
    Guide* guide = nullptr;    ///< that `emit` and `rules` follow, and that the first rounds train
    double first_rays = 2000;  ///< of a batch in the first round
};

/// Launches a source's rays in growing rounds of batches. Each round is unbiased by itself, whatever the guide has
/// learned, so all of them count. The later ones are better aimed, and weigh more than their size.
class Sampler {
public:
    /// `budget` is in rays. The processes of a `team` must all make the same calls.
    Sampler(const RandomWalk& walk, RaySource source, double budget, const Team& team, ProgressCallback progress);

    /// Before the first round. A process of a team can give it no bytes.
    void record(RayLog& log, std::size_t bytes) {
        log_ = &log;
        log_bytes_ = bytes;
    }

    bool is_spent() const { return rays_ >= budget_; }
    double rays() const { return rays_; }

    /// `totals.open()` gives the sums of one batch, with add(tree, responses) and share_with(team, piece).
    /// `totals.add(batches, weight, launches)` takes them in order, and `totals.respond(launches so far)` says whether
    /// they fill in the responses, which an empty span declines.
    template <class Totals>
    void run_round(Totals& totals) {
        const bool trains = source_.guide != nullptr && is_growing();
        const bool totals_respond = trains && totals.respond(launches_so_far_);
        const std::size_t at_once =
            batches_at_once(static_cast<double>(totals.bytes_per_batch()) + lesson_bytes(), workers_);
        Work round;
        begin_round();
        for (std::size_t left = batches_in_a_round(); left > 0;) {
            const std::size_t count = std::min(left, at_once);
            std::vector sums(count, totals.open());
            std::vector<Work> works(count);
            parallel_for(count, [&](std::size_t i) {
                if (!team_.takes(i)) return;
                const auto score = [&](const RayTree& tree, std::span<float> responses) {
                    sums[i].add(tree, responses);
                };
                works[i] = trace(batches_ + i, trains, totals_respond, score);
            });
            for (std::size_t i = 0; i < count; ++i) {
                sums[i].share_with(team_, i);
                take(works[i], i, round);
            }
            side_by_side([&] { totals.add(std::span(sums), weight_, launches_); }, [&] { teach(works); });
            batches_ += count;
            left -= count;
        }
        end_round(round, trains);
    }

private:
    struct Work {
        double rays = 0, launches = 0;
        Lessons lessons;
        std::vector<RayTree> trees;  // for the log
    };
    using Score = std::function<void(const RayTree&, std::span<float> responses)>;

    bool is_growing() const;
    std::size_t batches_in_a_round() const;
    double lesson_bytes() const;
    void begin_round();
    Work trace(std::size_t batch, bool trains, bool score_responds, const Score& score) const;
    void take(Work& work, std::size_t piece, Work& round) const;
    void teach(std::span<const Work> works) const;
    void end_round(const Work& round, bool has_trained);

    const RandomWalk& walk_;
    RaySource source_;
    double budget_;
    Team team_;
    ProgressCallback progress_;
    std::size_t workers_;
    double rays_per_batch_;  // that it aims for
    std::size_t launches_;   // of a batch
    double weight_ = 1;      // of a batch in the mean
    std::size_t batches_ = 0;
    double rays_ = 0;
    double launches_so_far_ = 0;
    RayLog* log_ = nullptr;
    std::size_t log_bytes_ = 0;
};

}  // namespace risray
