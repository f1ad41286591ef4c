#include "scene/remainder/tile_rays.hpp"

namespace risray {
namespace {

constexpr double fine_step = 0.025;
constexpr double coarse_step = 0.2;
constexpr double strong_share = 0.05;
constexpr double tile_cutoff = 1e-5;

}  // namespace

TileRays::TileRays(const FieldSolver& fields, Index face, const Surface& surface)
    : paths_(fields.paths()),
      faces_(paths_.site().faces_of(paths_.site().faces[face].tile)),
      pruning_(paths_.site().propagation),
      fine_(surface, face != faces_[0], paths_.site().wavelength, fine_step),
      coarse_(surface, face != faces_[0], paths_.site().wavelength, coarse_step) {}

RaySource TileRays::source(const TileFeed& feed, const PathLimits& limits) const {
    constexpr double first_rays = 6000;
    constexpr double least_first_rays = 400;
    return {Purpose::from_a_tile,
            std::bind_front(&TileRays::emit, this, std::cref(feed), limits),
            {limits, true},
            nullptr,
            std::max(least_first_rays, first_rays / static_cast<double>(paths_.site().plates.size()))};
}

void TileRays::emit(const TileFeed& feed, const PathLimits& limits, Vec2 place, RandomStream random,
                    RayTree& tree) const {
    const std::optional<TileFeed::Sample> in = feed.sample(place.x, random);
    if (!in || !limits.allow(in->counts)) return;
    const IncomingWaves::Source* source = in->lighting;
    const bool finely = source != nullptr && source->share > strong_share &&
                        length(paths_.site().faces[faces_[0]].plate.size) < coarse_step * length(source->leg->image);
    const std::optional<LobeTable::Ray> out =
        (finely ? fine_ : coarse_).turn({in->direction, in->field}, place.y, random);
    if (!out) return;
    const Index face = faces_[out->is_behind ? 1 : 0];
    const Plate& plate = paths_.site().faces[face].plate;
    tree.add({.from = plate.at(in->point, Plate::mounting_gap),
              .direction = plate.frame.to_world(out->direction),
              .random = random,
              .exact = &paths_.exact_from_face(face),
              .cutoff = static_cast<float>(tile_cutoff * in->power),
              .travelled = in->travelled,
              .counts = in->counts,
              .lighting_share = source != nullptr ? source->share : 0},
             std::array{plate.frame.to_world(out->field)}, in->power);
}

}  // namespace risray
