// What a node of a lattice tells the cells around it about its exact paths.
#pragma once

#include "scene/sums/link_sums.hpp"

namespace risray {

/// Paths that a cell may take as their mean over its corners. Powers are gains.
struct WeakSum {
    float power = 0;
    float length_moment = 0, square_moment = 0;  ///< as in a Remainder
    float strongest = 0;
    Vector3<float> departure, source_direction;  ///< of the strongest

    void add(double gain, double length) {
        power += static_cast<float>(gain);
        length_moment += static_cast<float>(gain * length);
        square_moment += static_cast<float>(gain * length * length);
    }
};

struct PathNote {
    PathKey path_key;
    Index account;
    float power, length;
    /// To be solved in every cell around. Others are listed so as not to count twice if another corner has them solved.
    bool is_notable;
};

/// An account is a transmitter, and for paths by way of tiles its variant too.
struct NodeNotes {
    std::vector<PathNote> listed;   ///< paths with an edge or a tile
    std::vector<WeakSum> unlisted;  ///< by account
    bool is_dark = false;           ///< nothing at all arrives
};

/// Gathers the exact paths to one node.
class NoteTaker {
public:
    /// `spacing` is the lattice's; m.
    NoteTaker(const Site& site, double spacing) : site_(site), spacing_(spacing) {}

    void add(const Arrival& arrival);

    /// `allowed` has the error that each account can bear, as a gain.
    NodeNotes on_edges(std::span<const double> allowed) const;
    NodeNotes on_tiles(std::span<const double> allowed, std::size_t transmitters) const;

private:
    struct Met {
        PathKey path_key;
        Index variant, transmitter;
        double power, length;
        double peak;  // the most that it may bring between the nodes
        Vec3 departure, source_direction;
        SmallVector<LockedPart, 2> locked;
    };

    /// `account_of` gives no_index for a path that is to be left out.
    NodeNotes notes(const std::function<Index(const Met&)>& account_of, std::span<const double> allowed,
                    double notable_share) const;
    /// The most that a path can add to the sum of powers, with the rays that it is locked to.
    double weight_of(const Met& path) const;

    const Site& site_;
    double spacing_;
    std::vector<Met> paths_;
    std::unordered_map<std::uint64_t, double> ray_powers_;
};

}  // namespace risray
