#pragma once

#include "scene/maps/estimates.hpp"
#include "scene/placement/mounts.hpp"

namespace risray {

/// Every way to place one device: a mount, and for a tile a transmitter and a point to steer to.
class PlacementOptions {
public:
    struct Option {
        std::size_t mount;
        std::size_t transmitter = 0;
        Vec3 target;
    };

    /// `uncovered` are some cells of `baseline` that lack coverage. Throws InputError if there are too many positions.
    PlacementOptions(const Scene& scene, const PowerMap& baseline, std::span<const std::uint32_t> uncovered);

    std::size_t size() const { return options_.size(); }
    const Option& operator[](std::size_t option) const { return options_[option]; }
    const std::vector<DroppedPosition>& dropped() const { return mounts_.dropped; }

    PlacedDevice device(std::size_t option) const;
    bool overlap(std::size_t one, std::size_t other) const;

    /// Options with equal numbers can be estimated together, since they share their geometry.
    std::size_t group(std::size_t option) const;

    /// What each of one group sends to the cells. For tiles that is by transmitter, with an empty list for one that
    /// screening leaves out; an access point has one list. Nothing for a profile that cannot be built.
    std::vector<PointPowers> powers(std::span<const std::size_t> options, std::span<const std::uint32_t> cells,
                                    bool in_full) const;

private:
    std::vector<Option> steerings_at(std::size_t mount, std::span<const Vec3> cells, const char*& fault) const;
    std::optional<Tile> tile_for(const Option& option, bool in_full) const;

    const Scene& scene_;
    const Placement& placement_;
    Site site_;
    Mounts mounts_;
    std::vector<Option> options_;
};

}  // namespace risray
