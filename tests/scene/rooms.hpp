#pragma once

#include "tests/scene/scenes.hpp"

namespace risray::testing::rooms {

inline std::string box(double x, double y, double z, const std::string& material) {
    return fmt::format(
        "  - {{building: [[0, 0], [{0}, 0], [{0}, {1}], [0, {1}]], height: {2}, material: {3}, mask_inside: false}}\n"
        "  - {{polygon: [[0, 0, 0], [{0}, 0, 0], [{0}, {1}, 0], [0, {1}, 0]], material: {3}}}\n",
        x, y, z, material);
}

// An L of concrete, whose side arm is lit only by high orders.
inline const std::string corridor = R"(frequency: 28 GHz
geometry:
  - {building: [[0, 0], [10, 0], [10, 9], [7, 9], [7, 3], [0, 3]], height: 3, material: concrete, mask_inside: false}
  - {polygon: [[0, 0, 0], [10, 0, 0], [10, 9, 0], [7, 9, 0], [7, 3, 0], [0, 3, 0]], material: concrete}
)";
inline const std::string corridor_tile =
    "ris: [{position: [10, 1, 1.5], normal: [-1, 0, 0], size: 0.15, profile: {type: cotangent, from: tx, to: [7, 5, "
    "1.2]}}]\n";

}  // namespace risray::testing::rooms
