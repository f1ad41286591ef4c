// Most of a map's time would go to paths with an edge or a tile that add nearly nothing. So a fine map solves them all
// only at the nodes of a lattice. A cell solves those that matter at a corner, and takes the mean of the others.
#pragma once

#include "scene/maps/cell_lattice.hpp"
#include "scene/maps/path_notes.hpp"

namespace risray {

class WeakPaths {
public:
    /// `spacing` is the widest that the lattice may be, or 0 for none; m. `sample` has cells all over the map.
    WeakPaths(const Scene& scene, const Site& site, std::span<const Variant> variants, const PowerMap& map,
              double spacing, std::span<const Index> sample);

    bool has_nodes() const { return edges_.lattice.size() > 0; }
    NoteTaker note_taker() const { return {site_, edges_.lattice.spacing()}; }

    /// Calls `visit(cell)` for the nodes that a cell needs.
    template <class Visit>
    void for_each_node_around(Index cell, Visit visit) const {
        for (const Book* book : {&edges_, &by_tiles_}) std::ranges::for_each(book->lattice.cells_around(cell), visit);
    }

    /// Lists all the paths that a node takes notes on.
    void list_for_node(Index cell, Index slot, Shortlist& shortlist) const;
    /// `sums` are whole at the node's `slot`, with their remainders. Threads may take notes at different nodes.
    void take_notes(Index cell, const NoteTaker& paths, const LinkSums& sums, Index slot);

    /// What the receivers of one batch are to solve, and what they then lack.
    class Plan {
    public:
        explicit Plan(const WeakPaths& notes);

        void add(Index cell, std::size_t sample, Index slot);
        const Shortlist& shortlist() const { return shortlist_; }
        void add_the_unsolved(LinkSums& sums) const;

    private:
        struct Receiver {
            Index slot;
            Mix for_edges, for_tiles;
        };

        void list_edges(const Receiver& receiver);
        void list_paths_by_tiles(const Receiver& receiver, const Vec3& position);

        const WeakPaths& notes_;
        Shortlist shortlist_;
        std::vector<Receiver> receivers_;
    };

private:
    struct Book {
        CellLattice lattice;
        std::vector<NodeNotes> nodes = std::vector<NodeNotes>(lattice.size());
    };

    /// The level that no error need be judged against less than, given each transmitter's; mW.
    double least_yardstick(std::vector<double> levels) const;
    /// By transmitter, as gains.
    std::vector<double> allowed_errors(const LinkSums& sums, Index variant, Index slot, double least) const;

    const Scene& scene_;
    const Site& site_;
    std::span<const Variant> variants_;
    std::vector<Index> origins_;   // by transmitter
    std::vector<bool> may_focus_;  // by variant
    Book edges_, by_tiles_;
};

}  // namespace risray
