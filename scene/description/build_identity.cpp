#include "scene/description/build_identity.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include <filesystem>

namespace risray {

const std::string& build_identity() {
    static const std::string identity = [] {
        Dl_info symbol;
        void* found = nullptr;
        dladdr1(reinterpret_cast<void*>(&build_identity), &symbol, &found, RTLD_DL_LINKMAP);
        const auto* object = static_cast<const link_map*>(found);
        const char* file = object != nullptr && *object->l_name != 0 ? object->l_name : "/proc/self/exe";
        std::error_code unknown;
        return fmt::format("{} {} {}", RISRAY_VERSION, std::filesystem::file_size(file, unknown),
                           std::filesystem::last_write_time(file, unknown).time_since_epoch().count());
    }();
    return identity;
}

}  // namespace risray
