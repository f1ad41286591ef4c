#include "scene/cli/console.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>

namespace risray {

void Console::print(const std::string& result) {
    clear_progress();
    if (std::fwrite(result.data(), 1, result.size(), stdout) != result.size() || std::fflush(stdout) != 0) {
        throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
}

void Console::warn(const Messages& warnings) {
    clear_progress();
    if (!leads_) return;
    for (const std::string& line : warnings.lines()) fmt::print(stderr, "warning: {}\n", line);
}

void Console::note(const std::string& text) {
    clear_progress();
    if (!quiet_) fmt::print(stderr, "{}\n", text);
}

void Console::wrote(const std::filesystem::path& folder, const std::string& file) {
    note("wrote " + (folder / file).string());
}

Progress Console::progress() {
    if (quiet_) return no_progress;
    return [this, terminal = isatty(STDERR_FILENO) != 0](const std::string& stage, double share) {
        const std::unique_lock lock(mutex_, std::try_to_lock);
        if (!lock || Clock::now() < next_update_) return;
        next_update_ = Clock::now() + std::chrono::milliseconds(terminal ? 100 : 5000);
        fmt::print(stderr, "{}{}: {:.0f} %{}", terminal ? "\r\033[K" : "", stage, 100 * share, terminal ? "" : "\n");
        progress_shown_ = terminal;
    };
}

void Console::clear_progress() {
    if (progress_shown_) std::fputs("\r\033[K", stderr);
    progress_shown_ = false;
}

}  // namespace risray
