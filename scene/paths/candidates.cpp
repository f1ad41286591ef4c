#include "scene/paths/candidates.hpp"

#include <numeric>
#include <utility>

#include "scene/parallel.hpp"

namespace risray {
namespace {

bool comes_before(const Turns& a, const Turns& b) { return a.size() != b.size() ? a.size() < b.size() : a < b; }

}  // namespace

CandidateCollector::CandidateCollector(const Targets& targets) : targets_(targets), shares_(thread_slots() + 1) {}

bool CandidateCollector::any_in_sight(const View& view) const {
    bool found = false;
    targets_.tree().walk([&](const Box& box) { return !found && view.may_see(box); },
                         [&](const BoxTree::Node& leaf) {
                             found = std::ranges::any_of(targets_.points(targets_.batch_of(leaf)),
                                                         [&](const Vec3& p) { return view.may_see(p); });
                         });
    return found;
}

void CandidateCollector::add(const Turns& turns, const View& view) {
    targets_.tree().walk([&](const Box& box) { return view.may_see(box); },
                         [&](const BoxTree::Node& leaf) {
                             const Index batch = targets_.batch_of(leaf);
                             const BatchMask reached =
                                 targets_.those_that(batch, [&](const Vec3& point) { return view.may_see(point); });
                             if (reached != 0) add(turns, batch, reached);
                         });
}

void CandidateCollector::add(const Turns& turns, Index batch, BatchMask reached) {
    Share& share = shares_[std::min(thread_slot(), shares_.size() - 1)];
    if (share.lists.empty() || share.lists.back() != turns) share.lists.push_back(turns);
    share.entries.push_back({batch, static_cast<Index>(share.lists.size() - 1), reached});
}

Candidates CandidateCollector::finish() {
    Candidates all;
    all.starts_.assign(targets_.batch_count() + 1, 0);
    for (const Share& share : shares_) {
        all.lists_.insert(all.lists_.end(), share.lists.begin(), share.lists.end());
        for (const Candidates::Entry& entry : share.entries) ++all.starts_[entry.batch + 1];
    }
    std::ranges::sort(all.lists_, comes_before);
    all.lists_.erase(std::unique(all.lists_.begin(), all.lists_.end()), all.lists_.end());
    std::partial_sum(all.starts_.begin(), all.starts_.end(), all.starts_.begin());

    all.entries_.resize(all.starts_.back());
    std::vector<std::size_t> next = all.starts_;
    for (Share& share : shares_) {
        std::vector<Index> numbers(share.lists.size());
        parallel_for(numbers.size(), [&](std::size_t i) {
            numbers[i] = std::ranges::lower_bound(all.lists_, share.lists[i], comes_before) - all.lists_.begin();
        });
        for (const auto& [batch, list, reached] : share.entries) {
            all.entries_[next[batch]++] = {batch, numbers[list], reached};
        }
        share = {};
    }

    // Several beams can carry the same turns to a batch. The first entry takes their targets, and the rest are empty.
    parallel_for(targets_.batch_count(), [&](std::size_t batch) {
        const auto entries = std::span(all.entries_).subspan(all.starts_[batch], next[batch] - all.starts_[batch]);
        std::ranges::sort(entries, {}, &Candidates::Entry::list);
        for (std::size_t i = entries.size(); i-- > 1;) {
            if (entries[i].list == entries[i - 1].list) entries[i - 1].reached |= std::exchange(entries[i].reached, 0);
        }
    });
    return all;
}

}  // namespace risray
