#include "scene/fields/tile_warnings.hpp"

#include <fmt/core.h>

namespace risray {

void warn_about_tile(const Tile& tile, const TileState& state, Messages& warnings) {
    if (state.reflected_fraction > 1.005) {
        warnings.add(tile.where, fmt::format("tile '{}' returns {:.1f} % of the power of {}; only a surface with "
                                             "amplifiers can do that",
                                             tile.name, 100 * state.reflected_fraction, state.wave));
    }
    if (state.lacks_data) {
        warnings.add(
            tile.where,
            fmt::format("tile '{}' is lit from a direction that its table does not cover, so the nearest data stand in",
                        tile.name));
    }
    if (state.truncation_error > doubtful_truncation_error) {
        warnings.add(tile.where, fmt::format("the orders of tile '{}' do not settle for every wave that lights it; "
                                             "their power fractions may be off by {:.2f}",
                                             tile.name, state.truncation_error));
    }
}

}  // namespace risray
