#pragma once

#include "scene/rays/random_walk.hpp"
#include "scene/tallies/probe.hpp"
#include "scene/tallies/probe_rows.hpp"
#include "scene/tallies/skyline.hpp"

namespace risray {

/// Probes, in blocks of neighbours. What one gets of a ray does not depend on the others.
class Probes {
public:
    Probes(const Site& site, std::vector<Probe> probes);

    const Site& site() const { return site_; }
    std::size_t size() const { return probes_.size(); }
    const Probe& operator[](Index probe) const { return probes_[probe]; }

    std::size_t block_count() const { return members_.size() / row_width; }
    /// The probe in a lane of a block, or no_index.
    Index member(Index block, int lane) const { return members_[block * row_width + lane]; }
    /// Its block times the row's width, plus its lane.
    Index seat_of(Index probe) const { return seats_[probe]; }
    /// The antenna that all of them have, if they have the same.
    const Antenna* common_antenna() const { return common_antenna_; }

    /// Nothing if an antenna has none.
    std::optional<Fingerprint> digest() const;

    /// Finds the probes that rays pass. Each thread needs its own.
    class Finder {
    public:
        /// It leaves out the blocks that are `closed` now.
        Finder(const Probes& probes, const Medium& medium, std::span<const std::uint8_t> closed = {});

        /// Of a part of the ray, in metres. The densities are what absorption leaves.
        std::span<const Passage> passages(const Ray& ray, Span part = {0, infinity});

        /// Calls `visit(probe, density, distance)`.
        template <class Visit>
        void for_each_probe(const Ray& ray, Visit visit) {
            for (const Passage& passage : passages(ray)) {
                for (int lane = 0; lane < row_width; ++lane) {
                    if (passage.density[lane] > 0)
                        visit(probes_.member(passage.block, lane), passage.density[lane], passage.distance[lane]);
                }
            }
        }

    private:
        void find_blocks(const Track& track);
        void absorb(const Ray& ray, std::span<Passage> found) const;

        const Probes& probes_;
        const Medium& medium_;
        std::span<const std::uint8_t> closed_;
        bool tries_all_;  // of those that are open
        std::vector<Index> blocks_;
        std::vector<Passage> passages_;
    };

private:
    void lay_out(std::span<const ProbeVolume> volumes);
    void add_block(std::span<const ProbeVolume> volumes, std::span<const Index> members);

    const Site& site_;
    std::vector<Probe> probes_;
    const Antenna* common_antenna_;
    std::vector<Index> members_, seats_;
    std::vector<FloatRow> rows_;
    std::vector<Index> starts_{0};  // of each block's rows

    Box bounds_;
    float reach_ = 0;  // the largest radius, with room for rounding
    float band_width_ = 1, column_width_ = 1;
    int bands_ = 0, columns_ = 0;
    /// By band, then by column: the first block that reaches that column or a later one, and the one after the last
    /// that reaches it or an earlier one.
    std::vector<std::array<Index, 2>> squares_;
    std::optional<Skyline> skyline_;  // from the bounds' corner; only if the probes lie at different heights
};

}  // namespace risray
