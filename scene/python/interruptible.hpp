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

/// What the working threads and the caller's thread tell each other.
class Mailbox {
public:
    /// Throws once the work should stop.
    void post(const std::string& stage, double share) {
        const std::lock_guard lock(mutex_);
        if (closed_) throw std::runtime_error("stopped");
        latest_ = {stage, share};
    }

    std::optional<std::pair<std::string, double>> take() {
        const std::lock_guard lock(mutex_);
        return std::exchange(latest_, std::nullopt);
    }

    void close() {
        const std::lock_guard lock(mutex_);
        closed_ = true;
    }

private:
    std::mutex mutex_;
    std::optional<std::pair<std::string, double>> latest_;
    bool closed_ = false;
};

/// Runs `work(progress)` without the GIL. It needs a thread of its own, since only the caller's can hear Ctrl-C.
template <class Work>
auto interruptible(const Control& control, Work work) {
    Mailbox mailbox;
    auto result = std::async(std::launch::async, [&] {
        const std::shared_ptr<void> limit = control.threads > 0 ? limit_threads(control.threads) : nullptr;
        return work([&](const std::string& stage, double share) { mailbox.post(stage, share); });
    });
    const auto ends_soon = [&] {
        const nb::gil_scoped_release released;
        return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
    };
    try {
        for (bool ended = false; !ended;) {
            ended = ends_soon();
            if (PyErr_CheckSignals() != 0) throw nb::python_error();
            const auto latest = mailbox.take();
            if (latest && !control.progress.is_none()) control.progress(text(latest->first), latest->second);
        }
    } catch (...) {
        mailbox.close();
        while (!ends_soon()) {
        }
        throw;
    }
    return result.get();
}

}  // namespace risray::python
