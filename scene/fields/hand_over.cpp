#include "scene/fields/hand_over.hpp"

#include "scene/fields/leg_wave.hpp"
#include "scene/fields/tile_locks.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// The tile's patches are up to this share of it, and those on a piece's rim reach beyond it.
constexpr double patch_share = 1.0 / 16;

class HandOver {
public:
    HandOver(const Medium& medium, const LitTile& giver, const IncomingWaves::Source& source, Index from, Index to)
        : medium_(medium), site_(medium.site()), giver_(giver), source_(source), from_(from), to_(to) {}

    HandedWave along(const Hop& hop) const {
        const Leg& first = source_.leg->parts[0].leg;
        const Step passage = passage_over(site_.faces[giver_.incoming.face()], site_.faces[from_]);
        HandedWave handed{source_.transmitter, site_.faces[from_].tile, &first, {hop[0].leg.turns}};
        handed.path_key = source_.path_key.then(giver_.group)
                              .then(site_.faces[from_].is_back ? 1 : 0)
                              .then(StepsKey::of(hop[0].leg.turns).hash);
        handed.is_by_a_panel = !giver_.tile.panel.empty();
        handed.lock = source_.lock * lock_to_reflections(medium_, hop[0].leg);
        TileLeg& whole = handed.leg;
        whole.turns.push_back(passage);
        whole.turns.insert(whole.turns.end(), source_.leg->turns.begin(), source_.leg->turns.end());
        whole.length = source_.leg->length;
        for (const HopPiece& piece : hop) {
            whole.image += piece.leg.image / static_cast<double>(hop.size());
            const double lift =
                Plate::mounting_gap * dot(piece.leg.parts[0].leg.departure, site_.faces[from_].plate.frame.z);
            whole.length += (piece.leg.length + lift) / static_cast<double>(hop.size());
            for (const LegPart& part : piece.leg.parts) add(piece, part, handed);
        }
        return handed;
    }

private:
    void add(const HopPiece& piece, const LegPart& part, HandedWave& handed) const {
        if (!giver_.incoming.joins(source_, part.trail)) return;
        const Vec2 size = giver_.tile.size();
        const double overhang = piece.of_the_source.empty() ? 0 : patch_share / 2 * std::max(size.x, size.y);
        const WideSource sender{
            [&](const Vec3& direction, double distance) { return sent(piece, part, direction, distance); },
            piece.half_size + overhang + Plate::mounting_gap};
        const Plate& target = site_.faces[to_].plate;
        handed.waves.push_back(leg_wave(medium_, target, piece.leg, part, sender));
        handed.is_rough |= handed.waves.back().pattern.variation() >= WideSource::max_variation ||
                           distance_to_tile(piece.leg.image, target.size) < 10 * site_.wavelength;
        Trail& trail = handed.leg.parts.emplace_back(part).trail;
        trail.counts = trail.counts + source_.leg->parts[0].trail.counts;
    }

    CVec3 sent(const HopPiece& piece, const LegPart& part, const Vec3& direction, double distance) const {
        const Plate& plate = site_.plates[site_.faces[from_].tile];
        const Vec3 point = plate.to_local(part.leg.start + distance * direction);
        const Vec3 first = any_perpendicular(direction);
        const Vec3 second = cross(direction, first);
        const std::array probes{Wave{point, to_complex(plate.frame.to_local(first)), piece.of_the_source},
                                Wave{point, to_complex(plate.frame.to_local(second)), piece.of_the_source}};
        CVec3 field;
        for (std::size_t i = 0; i < source_.leg->parts.size(); ++i) {
            std::array<Complex, 2> received;
            giver_.lighting[source_.first_wave + i]->receive(probes, received);
            field += received[0] * first + received[1] * second;
        }
        return distance * lag(-medium_.wavenumber() * distance) * field;
    }

    const Medium& medium_;
    const Site& site_;
    const LitTile& giver_;
    const IncomingWaves::Source& source_;
    Index from_, to_;
};

}  // namespace

std::vector<HandedWave> hand_over(const PathFinder& paths, const Medium& medium, std::span<const LitTile> givers,
                                  Index face) {
    const Site& site = paths.site();
    std::vector<HandedWave> all;
    for (const LitTile& giver : givers) {
        const Index tile = site.faces[giver.incoming.face()].tile;
        if (tile == site.faces[face].tile || giver.tile.recipe.tracks) continue;
        const std::vector<IncomingWaves::Source>& sources = giver.incoming.sources();
        const auto wanted = [&](const Trail& trail) { return giver.incoming.joins_any(trail); };
        for (const Index from : site.faces_of(tile)) {
            const std::vector<Hop> hops = paths.hops(from, face, !giver.tile.surface->summary().is_one_piece, wanted);
            const std::size_t first = all.size();
            all.resize(first + hops.size() * sources.size());
            parallel_for(all.size() - first, [&](std::size_t i) {
                all[first + i] =
                    HandOver(medium, giver, sources[i % sources.size()], from, face).along(hops[i / sources.size()]);
            });
            std::erase_if(all, [](const HandedWave& handed) { return handed.waves.empty(); });
        }
    }
    return all;
}

}  // namespace risray
