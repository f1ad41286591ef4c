#pragma once

#include "scene/reading/land/map_file.hpp"

namespace risray {

/// Reads the lengths and counts in features' tags, and remembers those that it cannot.
class TagHeights {
public:
    /// In metres: "12", "12 m", "12,5", "40 ft" or 40'6". A bare number is in `unit`.
    /// Nothing if the tag is missing, unreadable or negative, as Microsoft's -1 for "unknown" is.
    std::optional<double> read(const MapFeature& feature, const std::string& key, double unit = 1);

    /// One warning for all that could not be read.
    void report(const Location& file, Messages& warnings) const;

private:
    std::size_t unreadable_ = 0;
    std::string first_;
};

}  // namespace risray
