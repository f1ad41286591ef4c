// The one door to GDAL. It is loaded when a scene first needs it, since that takes longer than tracing a room.
#pragma once

#include <functional>
#include <string_view>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// Valid only during the call that it is given to.
class GdalFeature {
public:
    explicit GdalFeature(void* handle) : handle_(handle) {}

    /// Empty if it has no such value.
    std::string field(const char* name) const;
    /// Its lines and rings, with curves as short sides.
    std::vector<std::vector<Vec3>> lines() const;

private:
    void* handle_;
};

struct GdalSource {
    const char* driver;
    const char* extension;
    std::vector<std::pair<const char*, const char*>> options;
};

/// Only that driver sees the bytes, and it sees no path. Throws InputError.
void read_features(std::string_view bytes, const GdalSource& source, const Location& file, Messages& warnings,
                   const std::function<void(const GdalFeature&)>& visit);

}  // namespace risray
