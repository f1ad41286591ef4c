#pragma once

#include <optional>

#include "scene/description/placed_device.hpp"
#include "scene/results/map_results.hpp"

namespace risray {

struct Candidate {
    PlacedDevice device;
    double coverage_fraction;  ///< estimated, with this one alone
    bool judged_in_full;       ///< with every path, and not only screened
};

struct DroppedPosition {
    Vec3 position;
    std::string cause;
};

/// Coverage is the share of the placement's region.
struct PlacementResults {
    std::string kind;  ///< tile, plate or access point
    std::vector<PlacedDevice> chosen;
    std::string stopped_because;  ///< empty if as many were chosen as were asked for
    bool needs_gain = false;      ///< a chosen surface amplifies
    double threshold_dbm = 0;
    double coverage_fraction = 0;  ///< from the full map of the placed scene
    double coverage_error = 0;
    double coverage_before = 0;  ///< without the chosen devices
    double coverage_without_tiles = 0;
    std::optional<double> coverage_with_own_tiles;  ///< if the scene had any
    std::vector<Candidate> ranking;                 ///< the best at each position, best first
    std::vector<DroppedPosition> dropped;
    /// The placed scene as YAML. Its file names start from the results' folder, or else from the current one.
    std::string scene_text;
    MapSettings settings;
    Messages warnings;
};

}  // namespace risray
