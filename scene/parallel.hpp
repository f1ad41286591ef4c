// The one door to oneTBB, whose headers are heavy.
#pragma once

#include <functional>
#include <memory>
#include <stop_token>

namespace risray {

/// Calls `body(i)` for every i below `count`, on any threads. The first exception stops the rest.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// The same for a caller that holds a lock: while it waits, it takes no other work, which might need that lock.
void isolated_parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// Runs both, at the same time if a thread is free.
inline void side_by_side(const std::function<void()>& first, const std::function<void()>& second) {
    parallel_for(2, [&](std::size_t i) { (i == 0 ? first : second)(); });
}

/// While one lives, a request to stop makes this thread throw Cancelled, and so the loops that it starts.
class CancellationScope {
public:
    explicit CancellationScope(std::stop_token token);
    ~CancellationScope();
    CancellationScope(const CancellationScope&) = delete;
    CancellationScope& operator=(const CancellationScope&) = delete;

    bool is_stopped() const { return token_.stop_requested() || (outer_ != nullptr && outer_->is_stopped()); }

private:
    std::stop_token token_;
    const CancellationScope* outer_;
};

/// Each turn of a parallel loop calls it. Other long loops should too.
void throw_if_cancelled();

/// Limits the number of threads for as long as the result lives.
[[nodiscard]] std::shared_ptr<void> limit_threads(int threads);

/// A number below thread_slots() that no other running thread has.
std::size_t thread_slot();
std::size_t thread_slots();

}  // namespace risray
