#include "scene/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <utility>

#include "scene/progress.hpp"

namespace risray {
namespace {

thread_local const CancellationScope* innermost = nullptr;

// A worker takes on the scope of the loop that it helps with.
struct BorrowedScope {
    const CancellationScope* own;
    ~BorrowedScope() { innermost = own; }
};

}  // namespace

CancellationScope::CancellationScope(std::stop_token token)
    : token_(std::move(token)), outer_(std::exchange(innermost, this)) {}

CancellationScope::~CancellationScope() { innermost = outer_; }

void throw_if_cancelled() {
    if (innermost != nullptr && innermost->is_stopped()) throw Cancelled();
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
    // Otherwise a failure in an outer loop would make this one return quietly, with its work half done.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    const auto run = [&body, scope = innermost](const tbb::blocked_range<std::size_t>& turns) {
        const BorrowedScope borrowed{std::exchange(innermost, scope)};
        for (std::size_t i = turns.begin(); i < turns.end(); ++i) {
            throw_if_cancelled();
            body(i);
        }
    };
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, count), run, own);
}

void isolated_parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
    tbb::this_task_arena::isolate([&] { parallel_for(count, body); });
}

std::shared_ptr<void> limit_threads(int threads) {
    return std::make_shared<tbb::global_control>(tbb::global_control::max_allowed_parallelism, threads);
}

std::size_t thread_slot() { return tbb::this_task_arena::current_thread_index(); }

std::size_t thread_slots() { return tbb::this_task_arena::max_concurrency(); }

}  // namespace risray
