#pragma once

#include "scene/paths/hop.hpp"
#include "scene/paths/rows/rows.hpp"
#include "scene/paths/source_search.hpp"

namespace risray {

struct SearchOptions {
    Index group_size = 1;  ///< of the receivers, as in Targets
    bool only_by_tiles = false;
    Team team;  ///< whose processes all search now, each for its own receivers
};

/// Some receivers of one batch.
struct Selection {
    std::size_t batch;
    BatchMask slots = every_slot;
};

/// The receivers of a batch that some turns are to be tried for. Rows are asked for as {along_a_row}.
using SlotsFor = std::function<BatchMask(const Turns&)>;

/// For each transmitter, the first one in the same place. The sectors of a mast share its legs.
std::vector<Index> origins_of(const std::vector<Vec3>& transmitters);

/// The geometry of the exact paths from some transmitters to some receivers. Beams find the candidates once;
/// legs are then solved batch by batch, so that they never all have to be in memory.
class PathFinder {
public:
    /// Positions are the scene's own, not the World's.
    PathFinder(const Site& site, WallLoss loss, const std::vector<Vec3>& transmitters, std::vector<Vec3> receivers,
               const Progress& progress, const SearchOptions& options = {});

    const Site& site() const { return site_; }
    const Targets& receivers() const { return *receivers_; }
    bool only_by_tiles() const { return direct_.empty(); }
    const ExactSet& exact_from_transmitter(Index transmitter) const { return direct_.at(transmitter)->source->exact; }
    /// By key.
    std::span<const LitWedge> lit_by_transmitter(Index transmitter) const {
        return direct_.at(transmitter)->source->lit_wedges;
    }
    Index origin_of(Index transmitter) const { return origins_[transmitter]; }
    const ExactSet& exact_from_face(Index face) const { return outgoing_[face]->source->exact; }

    /// The paths that pass no tile. `slot` is the receiver's place in its batch.
    void for_each_direct_leg(Index transmitter, Selection receivers,
                             const std::function<void(Index slot, const Leg&)>& visit,
                             const SlotsFor& slots_for = {}) const;

    const std::vector<TileLeg>& incoming_legs(Index face, Index transmitter) const {
        return incoming_[face][transmitter];
    }

    /// Fewest turns first. Turns are not tried if `wanted` refuses the best trail that they can have.
    /// `turned_reach` is that of the tiles' shadows on the legs that turn, as in PlatePass.
    void for_each_outgoing_leg(Index face, Selection receivers, const std::function<bool(const Trail&)>& wanted,
                               const std::function<void(Index slot, const TileLeg&)>& visit, const SlotsFor& slots_for,
                               double turned_reach) const;

    /// From one face to another, if the site has two tiles in a row.
    std::vector<Hop> hops(Index from, Index to, bool in_pieces, const std::function<bool(const Trail&)>& wanted) const;

private:
    struct Search {
        std::shared_ptr<const TracedSource> source;
        Candidates candidates;
        std::vector<std::vector<Turns>> to_senders;  // only a face's: to each transmitter, and then to each face
    };

    using Kept = std::shared_ptr<const TracedSource>;
    /// What is kept of a source serves any targets.
    std::shared_ptr<const Search> find_or_search(const Fingerprint& source, const Fingerprint& targets,
                                                 const Team& team, const std::function<Search(Kept)>& search) const;
    Search search_from_transmitter(Index transmitter, const SourceSearch& search, Kept kept) const;
    Search search_from_face(Index face, const std::vector<Vec3>& senders, const SourceSearch& search, Kept kept) const;
    std::vector<TileLeg> legs_to_face(Index face, Index transmitter) const;
    TileLeg exact_tile_leg(Index face, const Turns& turns, const Vec3& antenna, const Rows& rows,
                           double reach = PlatePass::max_detour) const;
    Rows rows_from(Index face, const Vec3& antenna) const;
    std::vector<TileLeg> legs_along(const Rows& rows, Index face) const;

    const Site& site_;
    WallLoss loss_;
    std::vector<Vec3> transmitters_;
    std::vector<Index> origins_;
    std::shared_ptr<const Targets> receivers_;
    std::vector<std::shared_ptr<const Search>> direct_;        // by transmitter
    std::vector<std::shared_ptr<const Search>> outgoing_;      // by face
    std::vector<std::vector<std::vector<TileLeg>>> incoming_;  // by face and transmitter
};

}  // namespace risray
