#include "scene/rays/sampler.hpp"

namespace risray {
namespace {

constexpr double growth = 1.6;        // of a round's work over the last one's
constexpr double better_aimed = 1.5;  // how much more a ray counts than one of the round before
constexpr double growing_share =
    0.7;  // of the budget, after which batches keep their size and the guide stays as it is
constexpr std::size_t least_batches = 16;
constexpr double first_rays_per_launch = 12;
constexpr double least_rays_per_launch = 2;  // so that launches that come to nothing count as work

std::size_t workers_of(const Team& team) {
    std::array threads{static_cast<float>(thread_slots())};
    team.merge(threads);
    return static_cast<std::size_t>(threads[0]) * team.size;
}

}  // namespace

Sampler::Sampler(const RandomWalk& walk, RaySource source, double budget, const Team& team, ProgressCallback progress)
    : walk_(walk),
      source_(std::move(source)),
      budget_(budget),
      team_(team),
      progress_(std::move(progress)),
      workers_(workers_of(team)),
      rays_per_batch_(source_.first_rays),
      launches_(static_cast<std::size_t>(std::ceil(rays_per_batch_ / first_rays_per_launch))) {}

bool Sampler::is_growing() const { return rays_ + least_batches * rays_per_batch_ < growing_share * budget_; }

std::size_t Sampler::batches_in_a_round() const {
    if (is_growing()) return least_batches;
    const double rays = std::min(rays_ / 3, budget_ - rays_);
    return least_batches / 2 *
           static_cast<std::size_t>(std::max(1.0, std::round(rays / (rays_per_batch_ * least_batches / 2))));
}

double Sampler::lesson_bytes() const {
    return is_growing() ? (sizeof(Observation) + sizeof(Lessons::Landing)) * rays_per_batch_ : 0;
}

void Sampler::begin_round() {
    if (log_ == nullptr) return;
    const auto batches = static_cast<double>(batches_in_a_round());
    const double bytes =
        sizeof(Ray) * (rays_ + batches * rays_per_batch_) +
        (sizeof(Launch) + sizeof(FieldPair)) * (launches_so_far_ + batches * static_cast<double>(launches_));
    log_->is_cut = bytes > static_cast<double>(log_bytes_);
    if (log_->is_cut)
        log_ = nullptr;
    else
        log_->rounds.push_back({.weight = weight_, .launches = launches_});
}

Sampler::Work Sampler::trace(std::size_t batch, bool trains, bool score_responds, const Score& score) const {
    constexpr double rays_between_reports = 20'000;
    Work work{.launches = static_cast<double>(launches_)};
    std::vector<float> responses;
    double reported = -rays_between_reports;
    walk_.trace({source_.purpose, batch, launches_}, source_.emit, source_.rules, [&](const RayTree& tree) {
        if (trains) responses.assign(tree.rays.size(), 0);
        score(tree, score_responds ? std::span(responses) : std::span<float>());
        if (trains) source_.guide->respond_at_walls(tree, responses, work.lessons);
        if (trains) Guide::observe(tree, responses, work.lessons);
        if (log_ != nullptr) work.trees.push_back(tree);
        work.rays += static_cast<double>(tree.rays.size());
        throw_if_cancelled();
        if (work.rays < reported + rays_between_reports) return;
        reported = work.rays;
        progress_(std::min(1.0, rays_ / budget_));
    });
    work.rays = std::max(work.rays, least_rays_per_launch * work.launches);
    return work;
}

void Sampler::take(Work& work, std::size_t piece, Work& round) const {
    share_one(team_, piece, work.rays);
    round.rays += work.rays;
    round.launches += static_cast<double>(launches_);
    work.lessons.share_with(team_, piece);
    if (log_ != nullptr) log_->rounds.back().batches.push_back(std::move(work.trees));
}

void Sampler::teach(std::span<const Work> works) const {
    if (source_.guide == nullptr) return;
    for (const Work& work : works) source_.guide->add(work.lessons, weight_, launches_);
}

void Sampler::end_round(const Work& round, bool has_trained) {
    if (is_growing()) {
        rays_per_batch_ *= growth;
        weight_ *= has_trained ? growth * better_aimed : growth;
    }
    if (has_trained) source_.guide->update();
    rays_ += round.rays;
    if (log_ != nullptr) log_->rounds.back().rays = rays_;
    launches_so_far_ += round.launches;
    launches_ = static_cast<std::size_t>(std::ceil(rays_per_batch_ * round.launches / round.rays));
}

}  // namespace risray
