#include "scene/maps/weak_paths.hpp"

#include "scene/checks/validity.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/noise.hpp"

namespace risray {
namespace {

constexpr double widest_stride = 6;         // beyond which the nodes cost nothing any more
constexpr std::size_t fewest_cells = 1000;  // a smaller map spends its time on rays

int stride_for(const MapGrid& grid, double spacing) {
    if (grid.cell_count() < fewest_cells) return 0;
    return static_cast<int>(std::min(std::round(spacing / grid.cell), widest_stride));
}

// Of a tile that does not focus; m.
double least_beam_width(const Site& site, const Vec3& position) {
    double least = infinity;
    for (const Plate& plate : site.plates) {
        const double distance = length(position - site.world.origin() - plate.centre);
        for (const double side : {plate.size.x, plate.size.y})
            least = std::min(least, std::max(side, site.wavelength * distance / side));
    }
    return least;
}

// So that beams are as wide as the lattice in most of the map.
int stride_for_tiles(const MapGrid& grid, const Site& site, std::span<const Index> sample, int at_most) {
    if (site.plates.empty() || sample.empty()) return 0;
    std::vector<double> widths;
    for (const Index cell : sample) widths.push_back(least_beam_width(site, grid.middle(cell)));
    std::ranges::sort(widths);
    return static_cast<int>(std::min<double>(at_most, widths[widths.size() / 5] / grid.cell + 1e-6));
}

bool may_focus(const Tile& tile) {
    const std::optional<Steering>& steering = tile.recipe.steering;
    const SurfaceSummary& summary = tile.surface->summary();
    return !tile.panel.empty() || (steering ? steering->foci().has_value() : !summary.impedance && !summary.stack);
}

std::vector<double> milliwatts_at(const Scene& scene, const LinkSums& sums, Index variant, Index slot) {
    std::vector<double> levels;
    for (Index from = 0; const Device& transmitter : scene.transmitters)
        levels.push_back(from_db(transmitter.power_dbm) * sums.at(variant, slot, from++).total(Combine::incoherent));
    return levels;
}

/// By account, what each corner of a receiver has of the paths that it has not solved.
class Unsolved {
public:
    Unsolved(const std::vector<NodeNotes>& nodes, const Mix& corners,
             const std::function<bool(const PathNote&)>& solves)
        : corners_(corners) {
        for (const PointShare& corner : corners) {
            SmallVector<WeakSum, 4>& sums =
                sums_.emplace_back(nodes[corner.point].unlisted.begin(), nodes[corner.point].unlisted.end());
            for (const PathNote& note : nodes[corner.point].listed) {
                if (!note.is_notable && !solves(note)) sums[note.account].add(note.power, note.length);
            }
        }
    }

    // A path may come and go between the corners, so part of the mean is uncertain even where they agree.
    void add_to(PowerSum& sum, Index account, bool by_tiles) const {
        constexpr double least_blur = 0.3;
        for (std::size_t i = 0; i < sums_.size(); ++i) {
            const WeakSum& own = sums_[i][account];
            sum.keep_if_strongest(corners_[i].share * own.strongest, in_double_precision(own.departure),
                                  in_double_precision(own.source_direction));
        }
        auto [mean, spread] = blend_of(corners_, [&](std::size_t i) {
            const WeakSum& own = sums_[i][account];
            return Remainder{own.power, 0, own.length_moment, own.square_moment};
        });
        if (!(mean.power > 0)) return;
        mean.noise = std::hypot(spread, least_blur * mean.power);
        sum.add(mean, by_tiles);
    }

private:
    const Mix& corners_;
    SmallVector<SmallVector<WeakSum, 4>, 4> sums_;
};

}  // namespace

WeakPaths::WeakPaths(const Scene& scene, const Site& site, std::span<const Variant> variants, const PowerMap& map,
                     double spacing, std::span<const Index> sample)
    : scene_(scene),
      site_(site),
      variants_(variants),
      origins_(origins_of(positions(scene.transmitters))),
      edges_{{map, site, stride_for(map.grid, spacing)}},
      by_tiles_{{map, site, stride_for_tiles(map.grid, site, sample, edges_.lattice.stride())}} {
    for (const Variant& variant : variants) may_focus_.push_back(std::ranges::any_of(variant.tiles, may_focus));
}

// A transmitter that is weaker than two others counts only as a part of the interference.
double WeakPaths::least_yardstick(std::vector<double> levels) const {
    std::ranges::sort(levels, std::greater());
    const double interference = levels.size() > 1 && scene_.repeaters.empty() ? levels[1] : 0;
    return std::max(from_db(floor_dbm(scene_)), interference);
}

// A sum can bear the tolerance, or the error that its remainder has anyway.
std::vector<double> WeakPaths::allowed_errors(const LinkSums& sums, Index variant, Index slot, double least) const {
    const double tolerance = relative_tolerance(scene_.propagation);
    std::vector<double> allowed;
    for (Index from = 0; const Device& transmitter : scene_.transmitters) {
        const PowerSum& sum = sums.at(variant, slot, from++);
        const double yardstick = std::max(sum.total(Combine::incoherent), least / from_db(transmitter.power_dbm));
        allowed.push_back(std::max(tolerance * yardstick, std::min(sum.remainder().error(), yardstick)));
    }
    return allowed;
}

// Without its edges, a node of the tiles alone bears less error than it might, and never more.
void WeakPaths::list_for_node(Index cell, Index slot, Shortlist& shortlist) const {
    if (edges_.lattice.node_at(cell) != no_index) {
        for (const Index origin : origins_) shortlist.add_all_edges(origin, slot);
    }
    if (by_tiles_.lattice.node_at(cell) != no_index) {
        for (Index variant = 0; variant < variants_.size(); ++variant) shortlist.add_all_by_tiles(variant, slot);
    }
}

void WeakPaths::take_notes(Index cell, const NoteTaker& paths, const LinkSums& sums, Index slot) {
    const std::vector<double> bare = milliwatts_at(scene_, sums, no_index, slot);
    const double least = least_yardstick(bare);
    if (const Index node = edges_.lattice.node_at(cell); node != no_index) {
        edges_.nodes[node] = paths.on_edges(allowed_errors(sums, no_index, slot, least));
        edges_.nodes[node].is_dark = std::ranges::max(bare) == 0;
    }
    const Index node = by_tiles_.lattice.node_at(cell);
    if (node == no_index) return;
    std::vector<double> allowed;
    for (Index variant = 0; variant < variants_.size(); ++variant) {
        std::vector<double> own = allowed_errors(sums, variant, slot, least);
        // The best server's power by way of tiles is a layer too, so its stronger side lobes are kept.
        constexpr double finest = 1.0 / 30;
        constexpr double over_that_power = 5;
        const std::vector<double> levels = milliwatts_at(scene_, sums, variant, slot);
        const Index server = std::ranges::max_element(levels) - levels.begin();
        own[server] = std::clamp(over_that_power * sums.at(variant, slot, server).through_tiles(), finest * own[server],
                                 own[server]);
        allowed.insert(allowed.end(), own.begin(), own.end());
    }
    by_tiles_.nodes[node] = paths.on_tiles(allowed, scene_.transmitters.size());
}

WeakPaths::Plan::Plan(const WeakPaths& notes)
    : notes_(notes), shortlist_(notes.scene_.transmitters.size(), notes.variants_.size()) {}

void WeakPaths::Plan::add(Index cell, std::size_t sample, Index slot) {
    const CellLattice& coarse = notes_.edges_.lattice;
    const CellLattice& fine = notes_.by_tiles_.lattice;
    Receiver& receiver = receivers_.emplace_back(Receiver{slot, coarse.corners_seen(cell, sample)});
    receiver.for_tiles = fine.stride() == coarse.stride() ? receiver.for_edges : fine.corners_seen(cell, sample);
    list_edges(receiver);
    list_paths_by_tiles(receiver, notes_.scene_.map->sample(cell, sample));
}

void WeakPaths::Plan::list_edges(const Receiver& receiver) {
    const std::vector<NodeNotes>& nodes = notes_.edges_.nodes;
    const auto is_dark = [&](const PointShare& corner) { return nodes[corner.point].is_dark; };
    if (receiver.for_edges.empty() || std::ranges::any_of(receiver.for_edges, is_dark)) {
        for (const Index origin : notes_.origins_) shortlist_.add_all_edges(origin, receiver.slot);
        return;
    }
    for (const PointShare& corner : receiver.for_edges) {
        for (const PathNote& note : nodes[corner.point].listed) {
            if (note.is_notable) shortlist_.add(note.path_key, no_index, receiver.slot);
        }
    }
}

void WeakPaths::Plan::list_paths_by_tiles(const Receiver& receiver, const Vec3& position) {
    const bool may_miss_a_beam = receiver.for_tiles.empty() ||
                                 least_beam_width(notes_.site_, position) < 0.999 * notes_.by_tiles_.lattice.spacing();
    for (Index variant = 0; variant < notes_.variants_.size(); ++variant) {
        if (may_miss_a_beam || notes_.may_focus_[variant]) shortlist_.add_all_by_tiles(variant, receiver.slot);
    }
    for (const PointShare& corner : receiver.for_tiles) {
        for (const PathNote& note : notes_.by_tiles_.nodes[corner.point].listed) {
            if (note.is_notable) shortlist_.add(note.path_key, note.account / notes_.origins_.size(), receiver.slot);
        }
    }
}

void WeakPaths::Plan::add_the_unsolved(LinkSums& sums) const {
    const std::vector<Index>& origins = notes_.origins_;
    for (const Receiver& receiver : receivers_) {
        const Index slot = receiver.slot;
        const Unsolved edges(notes_.edges_.nodes, receiver.for_edges, [&](const PathNote& note) {
            return has_bit(shortlist_.with_direct(origins[note.account], note.path_key), slot);
        });
        const Unsolved by_tiles(notes_.by_tiles_.nodes, receiver.for_tiles, [&](const PathNote& note) {
            return has_bit(shortlist_.with_path_by_a_tile(note.account / origins.size(), note.path_key), slot);
        });
        for (Index variant = 0; variant < notes_.variants_.size(); ++variant) {
            for (Index from = 0; PowerSum & sum : sums.of(variant, slot)) {
                if (!has_bit(shortlist_.with_all_edges(origins[from]), slot)) edges.add_to(sum, from, false);
                if (!has_bit(shortlist_.with_all_by_tiles(variant), slot))
                    by_tiles.add_to(sum, variant * origins.size() + from, true);
                ++from;
            }
        }
    }
}

}  // namespace risray
