#pragma once

#include <string>

#include "plugin/risray.h"
#include "plugin/tiles.hpp"

namespace risray {

/// Someone's implementation of the C interface.
struct ExternalLibrary {
    std::string name;  ///< for messages
    decltype(&risray_tile_create) create = nullptr;
    decltype(&risray_tile_destroy) destroy = nullptr;
    decltype(&risray_tile_orders) orders = nullptr;
    decltype(&risray_tile_evaluate) evaluate = nullptr;
    decltype(&risray_tile_nearest_distance) nearest_distance = nullptr;
};

using ExternalParameters = std::map<std::string, std::vector<double>>;

struct ExternalModel {
    ExternalLibrary library;
    std::string kind;
    ExternalParameters parameters;
};

/// A steering reaches the model as the parameters `from` and `to`, with `focus` and `delay` where they apply.
/// What the model refuses throws std::invalid_argument; its other failures throw std::runtime_error.
std::shared_ptr<const Surface> external_tile(const Aperture& aperture, ExternalModel model,
                                             const std::optional<Steering>& steering);

}  // namespace risray
