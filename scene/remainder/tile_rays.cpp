#include "scene/remainder/tile_rays.hpp"

namespace risray {
namespace {

constexpr double fine_step = 0.025;
constexpr double coarse_step = 0.2;
constexpr double strong_share = 0.05;
constexpr double tile_cutoff = 1e-5;

}  // namespace

TileRays::TileRays(const FieldSolver& fields, const RayWalker& walker, Index tile, const Surface& surface)
    : walker_(walker),
      plate_(walker.site().plates[tile]),
      exact_(fields.paths().exact_from_tile(tile)),
      worth_(walker.site().propagation),
      fine_(surface, walker.site().wavelength, fine_step),
      coarse_(surface, walker.site().wavelength, coarse_step) {}

void TileRays::launch(const TileFeed& feed, Vec2 place, const PathLimits& limits, Dice& dice, const Sink& visit) const {
    const std::optional<TileFeed::Sample> in = feed.sample(place.x, dice);
    if (!in || !limits.allow(in->counts)) return;
    const IncomingWaves::Source* source = in->lighting;
    const bool finely = source != nullptr && source->share > strong_share &&
                        length(plate_.size) < coarse_step * length(source->leg->image);
    const std::optional<LobeTable::Ray> out =
        (finely ? fine_ : coarse_).turn({in->direction, in->field}, place.y, dice);
    if (!out) return;
    const Flight ray{plate_.at(in->point, Plate::mounting_gap),
                     plate_.frame.to_world(out->direction),
                     plate_.frame.to_world(out->field),
                     in->power,
                     in->travelled,
                     in->counts};
    walker_.walk(ray, {exact_, limits, tile_cutoff, true}, dice, [&](const Track& track) {
        visit(track, source != nullptr && worth_.joins(track.ray.earlier, source->share, track.ray.trail));
    });
}

}  // namespace risray
