#include "scene/reading/gdal/library.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include "scene/reading/text/strings.hpp"

namespace risray::gdal {
namespace {

using Reporter = void (*)(int severity, int number, const char* message);
using Fetcher = void* (*)(const char* url, Texts, void*, void*, void*, void*, void*);

const Function<void()> register_drivers{"GDALAllRegister"};
const Function<void(int)> allow_proj_a_network{"OSRSetPROJEnableNetwork"};
const Function<int(Fetcher, void*)> push_fetcher{"CPLHTTPPushFetchCallback"};
const Function<int()> pop_fetcher{"CPLHTTPPopFetchCallback"};
const Function<void(const char*, const char*)> set_own_option{"CPLSetThreadLocalConfigOption"};
const Function<const char*(const char*, const char*)> own_option{"CPLGetThreadLocalConfigOption"};
const Function<void(Reporter, void*)> push_reporter{"CPLPushErrorHandlerEx"};
const Function<void()> pop_reporter{"CPLPopErrorHandler"};
const Function<void*()> reporter_data{"CPLGetErrorHandlerUserData"};
const Function<void*(std::size_t, std::size_t)> allocate{"CPLCalloc"};
const Function<void(void*)> release{"VSIFree"};
const Function<int(const char*, long)> make_folder{"VSIMkdir"};
const Function<int(const char*)> remove_folder{"VSIRmdirRecursive"};
const Function<Handle(const char*, const char*, std::uint64_t, int)> file_in_memory{"VSIFileFromMemBuffer"};
const Function<const char*(const char*, std::uint64_t*, int)> buffer_of{"VSIGetMemFileBuffer"};
const Function<int(Handle)> close_file{"VSIFCloseL"};
const Function<Handle(const char*, unsigned, Texts, Texts, Texts)> open_dataset{"GDALOpenEx"};
const Function<void(Handle)> close_dataset{"GDALClose"};

// By its file's own number, which rises with each release; 30 is that of GDAL 3.4.
Handle load() {
    for (int version = 60; version >= 30; --version) {
        if (Handle library = dlopen(fmt::format("libgdal.so.{}", version).c_str(), RTLD_LAZY | RTLD_LOCAL))
            return library;
    }
    if (Handle library = dlopen("libgdal.so", RTLD_LAZY | RTLD_LOCAL)) return library;
    throw std::runtime_error("this needs GDAL 3.4 or later; install it, as with 'apt install gdal-bin'");
}

// A CPLHTTPResult that says "failed", in its first member. A file may name a URL, as for its coordinate system.
void* refuse_to_fetch(const char* /*url*/, Texts /*options*/, void* /*progress*/, void* /*its data*/, void* /*writer*/,
                      void* /*its data*/, void* /*ours*/) {
    constexpr std::size_t ample = 256;
    auto* status = static_cast<int*>(allocate(1, ample));
    *status = 1;
    return status;
}

}  // namespace

void* symbol(const char* name) {
    static Handle const library = load();
    if (void* found = dlsym(library, name)) return found;
    throw std::runtime_error(fmt::format("the installed GDAL has no {}; version 3.4 or later is needed", name));
}

std::string take_text(char* text) {
    const Owned owner(text, release.address());
    return text != nullptr ? text : "";
}

Job::Job(Location where) : where_(std::move(where)) {
    try {
        [[maybe_unused]] static const bool is_ready = (allow_proj_a_network(0), register_drivers(), true);
    } catch (const std::runtime_error& error) {
        throw InputError(where_, error.what());
    }
    static std::atomic<unsigned> count;
    folder_ = fmt::format("/vsimem/risray-{}-{}", static_cast<const void*>(&count), ++count);
    push_reporter(&report, this);
    push_fetcher(&refuse_to_fetch, nullptr);
    make_folder(folder_.c_str(), 0);
    set_option("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
    set_option("GDAL_PAM_ENABLED", "NO");
}

Job::~Job() {
    remove_folder(folder_.c_str());
    for (const auto& [key, earlier] : options_) set_own_option(key, earlier ? earlier->c_str() : nullptr);
    pop_fetcher();
    pop_reporter();
}

void Job::set_option(const char* key, const std::string& value) {
    const char* earlier = own_option(key, nullptr);
    options_.emplace(options_.begin(), key, earlier != nullptr ? std::optional<std::string>(earlier) : std::nullopt);
    set_own_option(key, value.c_str());
}

void Job::add_file(const std::string& name, std::string_view bytes) const {
    close_file(file_in_memory(path_of(name).c_str(), bytes.data(), bytes.size(), 0));
}

std::string Job::bytes_of(const std::string& name) const {
    std::uint64_t size = 0;
    const char* bytes = buffer_of(path_of(name).c_str(), &size, 0);
    check("write " + name, bytes != nullptr);
    return {bytes, size};
}

Owned Job::open(const std::string& name, std::vector<const char*> drivers, bool is_a_raster) {
    constexpr unsigned rasters = 0x02;
    constexpr unsigned vectors = 0x04;
    drivers.push_back(nullptr);
    Owned dataset(
        open_dataset(path_of(name).c_str(), is_a_raster ? rasters : vectors, drivers.data(), nullptr, nullptr),
        close_dataset.address());
    if (!dataset) check(fmt::format("read this as {}", drivers[0]), false);
    return dataset;
}

void Job::check(const std::string& action, bool succeeded) const {
    if (succeeded && failure_.empty()) return;
    throw InputError(where_,
                     fmt::format("GDAL cannot {}: {}", action, failure_.empty() ? "it gives no cause" : failure_));
}

void Job::warn_of_doubts(Messages& warnings) const {
    for (const std::string& doubt : doubts_.lines()) {
        if (doubt.find("closed ring") == std::string::npos && doubt.find("features with id") == std::string::npos)
            warnings.add(where_, "a part of the file may be missing, so check the plan; GDAL says: " + doubt);
    }
}

void Job::report(int severity, int /*number*/, const char* message) {
    constexpr int warning = 2;
    Job& job = *static_cast<Job*>(reporter_data());
    std::string text = message;
    for (std::size_t at = text.find(job.folder_); at != std::string::npos; at = text.find(job.folder_))
        text.erase(at, job.folder_.size() + 1);
    if (severity == warning) job.doubts_.add(printable(text, 200));
    if (severity > warning && job.failure_.empty()) job.failure_ = printable(text, 200);
}

}  // namespace risray::gdal
