// The one door to GDAL and PROJ. They are loaded when a scene first needs them, since that takes longer than tracing
// a room.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray::gdal {

using Handle = void*;
using Texts = const char* const*;
using Owned = std::unique_ptr<void, void (*)(Handle)>;

/// Throws std::runtime_error if GDAL is missing or too old.
void* symbol(const char* name);

/// A function of GDAL's C interface, which keeps its form from one release to the next.
template <class Signature>
class Function;

template <class Result, class... Arguments>
class Function<Result(Arguments...)> {
public:
    constexpr explicit Function(const char* name) : name_(name) {}

    auto* address() const {
        if (address_.load(std::memory_order_relaxed) == nullptr) address_ = symbol(name_);
        return reinterpret_cast<Result (*)(Arguments...)>(address_.load(std::memory_order_relaxed));
    }
    Result operator()(Arguments... arguments) const { return address()(arguments...); }

private:
    const char* name_;
    mutable std::atomic<void*> address_ = nullptr;
};

/// Frees a text that GDAL has made.
std::string take_text(char* text);

/// One job for GDAL, on one thread. While it lives, GDAL's messages and options are its own, and the network is shut.
/// Its files lie in a folder in memory, so no driver sees a path.
class Job {
public:
    /// Throws InputError at `where` if GDAL is not installed.
    explicit Job(Location where);
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    ~Job();

    void set_option(const char* key, const std::string& value);
    std::string path_of(const std::string& name) const { return folder_ + "/" + name; }
    /// The bytes must outlive the job.
    void add_file(const std::string& name, std::string_view bytes) const;
    std::string bytes_of(const std::string& name) const;

    /// Only these drivers see the file. Throws InputError if none reads it.
    Owned open(const std::string& name, std::vector<const char*> drivers, bool is_a_raster);

    /// Throws InputError with `action` and GDAL's cause, if it has reported a failure or `succeeded` is false.
    void check(const std::string& action, bool succeeded = true) const;
    /// Passes on GDAL's own warnings.
    void warn_of_doubts(Messages& warnings) const;

private:
    static void report(int severity, int number, const char* message);

    Location where_;
    std::string folder_;
    std::vector<std::pair<const char*, std::optional<std::string>>> options_;  // with their earlier values
    std::string failure_;
    Messages doubts_;
};

}  // namespace risray::gdal
