// Neighbouring receivers share most of their paths, so those that matter to one can be asked for at another.
#pragma once

#include <unordered_map>

#include "scene/paths/leg.hpp"
#include "scene/paths/targets.hpp"

namespace risray {

/// Names a path by all but its receiver and the walls that it passes. All rows from one source have the same name.
struct PathKey {
    StepsKey last_leg, path;

    /// `origin` is as origins_of gives it.
    static PathKey direct(Index origin, const Turns& turns) {
        const StepsKey leg = named(2 * origin, turns);
        return {leg, leg};
    }

    static StepsKey leg_from_face(Index face, const Turns& turns) { return named(2 * face + 1, turns); }

private:
    static StepsKey named(Index source, const Turns& turns) {
        const bool is_a_row = !turns.empty() && turns[0] == along_a_row;
        return (is_a_row ? StepsKey().then(along_a_row) : StepsKey::of(turns)).then(source);
    }
};

/// The receivers of one batch that each path with an edge or a tile is solved for.
class Shortlist {
public:
    Shortlist(std::size_t transmitters, std::size_t variants) : all_edges_(transmitters), all_by_tiles_(variants) {}

    static Shortlist of_every_path(std::size_t transmitters, std::size_t variants) {
        Shortlist all(transmitters, variants);
        all.all_edges_.assign(transmitters, every_slot);
        all.all_by_tiles_.assign(variants, every_slot);
        all.all_legs_from_tiles_ = every_slot;
        return all;
    }

    /// `variant` is no_index for a path that passes no tile.
    void add(const PathKey& path_key, Index variant, Index slot) {
        slots_[path_key.last_leg.hash] |= BatchMask{1} << slot;
        if (variant != no_index) slots_[path_key.path.then(variant).hash] |= BatchMask{1} << slot;
    }

    void add_all_edges(Index origin, Index slot) { all_edges_[origin] |= BatchMask{1} << slot; }

    void add_all_by_tiles(Index variant, Index slot) {
        all_by_tiles_[variant] |= BatchMask{1} << slot;
        all_legs_from_tiles_ |= BatchMask{1} << slot;
    }

    BatchMask with_all_edges(Index origin) const { return all_edges_[origin]; }
    BatchMask with_all_by_tiles(Index variant) const { return all_by_tiles_[variant]; }

    BatchMask with_direct(Index origin, const PathKey& path_key) const {
        return all_edges_[origin] | with(path_key.path);
    }
    BatchMask with_leg_from_a_tile(StepsKey leg) const { return all_legs_from_tiles_ | with(leg); }
    BatchMask with_path_by_a_tile(Index variant, const PathKey& path_key) const {
        return all_by_tiles_[variant] | with(path_key.path.then(variant));
    }

private:
    BatchMask with(StepsKey key) const {
        const auto found = slots_.find(key.hash);
        return found != slots_.end() ? found->second : 0;
    }

    std::unordered_map<std::uint64_t, BatchMask> slots_;
    std::vector<BatchMask> all_edges_, all_by_tiles_;
    BatchMask all_legs_from_tiles_ = 0;
};

}  // namespace risray
