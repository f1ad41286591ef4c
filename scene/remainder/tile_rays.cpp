#include "scene/remainder/tile_rays.hpp"

namespace risray {
namespace {

constexpr double fine_step = 0.025;
constexpr double coarse_step = 0.2;
constexpr double strong_share = 0.05;
constexpr double tile_cutoff = 1e-5;

}  // namespace

TileRays::TileRays(const FieldSolver& fields, const RayWalker& walker, Index face, const Surface& surface)
    : walker_(walker),
      paths_(fields.paths()),
      faces_(walker.site().faces_of(walker.site().faces[face].tile)),
      worth_(walker.site().propagation),
      fine_(surface, face != faces_[0], walker.site().wavelength, fine_step),
      coarse_(surface, face != faces_[0], walker.site().wavelength, coarse_step) {}

void TileRays::launch(const TileFeed& feed, Vec2 place, const PathLimits& limits, Dice& dice, const Sink& visit) const {
    const std::optional<TileFeed::Sample> in = feed.sample(place.x, dice);
    if (!in || !limits.allow(in->counts)) return;
    const IncomingWaves::Source* source = in->lighting;
    const bool finely = source != nullptr && source->share > strong_share &&
                        length(paths_.site().faces[faces_[0]].plate.size) < coarse_step * length(source->leg->image);
    const std::optional<LobeTable::Ray> out =
        (finely ? fine_ : coarse_).turn({in->direction, in->field}, place.y, dice);
    if (!out) return;
    const Index face = faces_[out->is_behind ? 1 : 0];
    const Plate& plate = paths_.site().faces[face].plate;
    const Flight ray{plate.at(in->point, Plate::mounting_gap),
                     plate.frame.to_world(out->direction),
                     plate.frame.to_world(out->field),
                     in->power,
                     in->travelled,
                     in->counts};
    walker_.walk(ray, {paths_.exact_from_face(face), limits, tile_cutoff, true}, dice, [&](const Track& track) {
        visit(track, source != nullptr && worth_.joins(track.ray.earlier, source->share, track.ray.trail));
    });
}

}  // namespace risray
