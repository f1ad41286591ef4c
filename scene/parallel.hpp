// The one door to oneTBB, whose headers are heavy.
#pragma once

#include <functional>
#include <memory>

namespace risray {

/// Calls `body(i)` for every i below `count`, on any threads. The first exception stops the rest.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// Limits the number of threads for as long as the result lives.
[[nodiscard]] std::shared_ptr<void> limit_threads(int threads);

/// A number below thread_slots() that no other running thread has.
std::size_t thread_slot();
std::size_t thread_slots();

}  // namespace risray
