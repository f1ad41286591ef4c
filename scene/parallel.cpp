#include "scene/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace risray {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
    // Otherwise a failure in an outer loop would make this one return quietly, with its work half done.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, own);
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
