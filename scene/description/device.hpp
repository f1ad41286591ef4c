#pragma once

#include <optional>

#include "scene/description/antenna.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

struct Device {
    std::string name;
    Location where;
    Vec3 position;
    Antenna antenna;
    double power_dbm = 30;                  ///< transmitters only
    std::optional<double> noise_figure_db;  ///< receivers only; the scene's if empty
    Vec3 velocity;                          ///< m/s
    std::string route;                      ///< the name of the one that it lies on, if any
    double along_its_route = 0;             ///< m
};

/// Amplifies all that its donor antenna hears, with its own noise, and sends it on from its service antenna.
struct Repeater {
    Device donor;
    Device service;  ///< with the repeater's name and position; its power is the limit of the output
    double gain_db = 0;
};

}  // namespace risray
