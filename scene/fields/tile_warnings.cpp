#include "scene/fields/tile_warnings.hpp"

#include <fmt/core.h>

namespace risray {

void warn_about_tile(const Tile& tile, const TileState& state, Messages& warnings) {
    if (state.reflected_fraction > doubtful_reflected_fraction) {
        warnings.add(tile.where,
                     fmt::format("tile '{}' returns {:.1f} % of the power of {}, so these results need a surface with "
                                 "amplifiers; for one that can be bought without, use 'type: passive'",
                                 tile.name, 100 * state.reflected_fraction, state.wave));
    }
    if (state.lacks_data) {
        warnings.add(tile.where,
                     fmt::format("tile '{}' is lit from a direction that its table does not cover, so the nearest data "
                                 "stand in, and its beams may be wrong; add that incidence to the table",
                                 tile.name));
    }
    if (state.condition > doubtful_condition) {
        warnings.add(
            tile.where,
            fmt::format(
                "the system for the orders of tile '{}' is ill-conditioned (about {:.0e}), so rounding can make "
                "false beams, and no level by way of this tile can be trusted; use fewer cells, or 'type: passive'",
                tile.name, state.condition));
    } else if (state.truncation_error > doubtful_truncation_error) {
        const double share = std::min(state.truncation_error, 1.0);
        warnings.add(
            tile.where,
            fmt::format("the orders of tile '{}' do not settle for every wave that lights it, so up to {:.0f} % of "
                        "the power may be in the wrong beam, and the levels by way of this tile are doubtful; {}",
                        tile.name, 100 * share,
                        tile.surface->summary().cells.empty() && !tile.surface->summary().stack
                            ? "check them with 'type: passive', whose cells can be built"
                            : "use fewer cells, or cells with some 'resistance'"));
    }
}

}  // namespace risray
