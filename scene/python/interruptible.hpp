#pragma once

#include <nanobind/nanobind.h>

#include <future>
#include <mutex>

#include "scene/parallel.hpp"
#include "scene/python/conversions.hpp"

namespace risray::python {

/// How a long call runs.
struct Control {
    int threads = 0;      ///< 0 for all cores
    nb::object progress;  ///< a callable, or None
};

/// The latest of some values that working threads send to the caller's.
template <class Value>
class Mailbox {
public:
    void post(Value value) {
        const std::lock_guard lock(mutex_);
        latest_ = std::move(value);
    }

    std::optional<Value> take() {
        const std::lock_guard lock(mutex_);
        return std::exchange(latest_, std::nullopt);
    }

private:
    std::mutex mutex_;
    std::optional<Value> latest_;
};

inline Control quietly() { return {0, nb::none()}; }

/// Runs `work(progress)` without the GIL. It needs a thread of its own, since only the caller's can hear Ctrl-C.
/// That one calls `poll` meanwhile, with the GIL.
template <class Work>
auto interruptible(const Control& control, Work work, const std::function<void()>& poll = {}) {
    Mailbox<std::pair<std::string, double>> stages;
    std::stop_source stop;  // NOLINT(misc-const-correctness): request_stop is not const in every library
    auto result = std::async(std::launch::async, [&] {
        const std::shared_ptr<void> limit = control.threads > 0 ? limit_threads(control.threads) : nullptr;
        const CancellationScope scope(stop.get_token());
        return work([&](const std::string& stage, double share) {
            throw_if_cancelled();
            stages.post({stage, share});
        });
    });
    const auto ends_soon = [&] {
        const nb::gil_scoped_release released;
        return result.wait_for(std::chrono::milliseconds(poll ? 5 : 50)) == std::future_status::ready;
    };
    try {
        for (bool ended = false; !ended;) {
            ended = ends_soon();
            if (PyErr_CheckSignals() != 0) throw nb::python_error();
            const auto latest = stages.take();
            if (latest && !control.progress.is_none()) control.progress(text(latest->first), latest->second);
            if (poll) poll();
        }
    } catch (...) {
        stop.request_stop();
        while (!ends_soon()) {
        }
        throw;
    }
    return result.get();
}

}  // namespace risray::python
