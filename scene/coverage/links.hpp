#pragma once

#include "scene/description/scene.hpp"
#include "scene/progress.hpp"

namespace risray {

struct PathPoint {
    std::string kind;  ///< reflection, transmission or ris
    std::string name;
    Vec3 position;
};

/// One line of a link budget. A path's lines add up to its power.
struct BudgetLine {
    std::string label;
    double db = 0;
};

struct Path {
    double power_dbm = 0;
    double phase_deg = 0;
    double delay_ns = 0;
    std::vector<PathPoint> interactions;
    std::vector<BudgetLine> budget;
};

/// Powers are minus infinity where there is no path.
struct Link {
    std::string transmitter;
    std::string receiver;
    double coherent_dbm = 0;
    double incoherent_dbm = 0;
    double ris_dbm = 0;       ///< the power sum of the paths that pass a tile
    std::vector<Path> paths;  ///< strongest first
};

struct LinkResults {
    std::vector<Link> links;  ///< for each transmitter, each receiver
    Messages warnings;
};

/// Throws InputError if the scene has no transmitter or no receiver.
LinkResults compute_links(const Scene& scene, const Progress& progress = no_progress);

}  // namespace risray
