#pragma once

#include "scene/placement/placement_results.hpp"
#include "scene/progress.hpp"
#include "scene/reading/scene_file.hpp"
#include "scene/results/power_map.hpp"
#include "scene/team.hpp"

namespace risray {

struct PlacedScene {
    PlacementResults results;  ///< without the scene's text
    SceneFile file;
    PowerMap map;
};

/// Screens every candidate with one reflection and a sample of the cells, and then judges the best in full.
/// `exhaustive` judges all of them in full and tries every combination, which suits only small scenes.
PlacedScene place_devices(const SceneFile& file, bool exhaustive = false, const Progress& progress = no_progress,
                          const Team& team = {});

/// How many positions each cause dropped, the most first.
std::vector<std::pair<std::string, std::size_t>> count_causes(const std::vector<DroppedPosition>& dropped);

}  // namespace risray
