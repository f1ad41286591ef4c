#pragma once

#include <chrono>
#include <filesystem>
#include <mutex>

#include "scene/description/diagnostics.hpp"
#include "scene/progress.hpp"

namespace risray {

/// Results go to standard output; warnings and progress go to standard error.
class Console {
public:
    /// `quiet` leaves out progress and notes, but never warnings. Of a team's processes, only the leader speaks.
    explicit Console(bool quiet, bool leads = true) : quiet_(quiet || !leads), leads_(leads) {}
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;
    ~Console() { clear_progress(); }

    void print(const std::string& result);
    void warn(const Messages& warnings);
    void note(const std::string& text);
    /// Names the file to open first.
    void wrote(const std::filesystem::path& folder, const std::string& file);
    /// Shows nothing for work that ends within a second.
    Progress progress();

private:
    using Clock = std::chrono::steady_clock;

    void clear_progress();

    bool quiet_;
    bool leads_;
    bool progress_shown_ = false;
    Clock::time_point next_update_ = Clock::now() + std::chrono::seconds(1);
    std::mutex mutex_;
};

}  // namespace risray
