#pragma once

#include "scene/maps/map_probes.hpp"
#include "scene/maps/weak_paths.hpp"
#include "scene/sums/repeaters.hpp"

namespace risray {

/// Fills the layers of each variant's map, band after band of cells.
///
/// The first band also traces a sample of the whole map, which says how many rays to launch and what the user's limits
/// leave out. Every process of a team has the same sample, and so the same rays.
class MapTracer {
public:
    /// `cells` are all that the team traces, and `maps` have their classes. `relays` has each variant's repeaters,
    /// whose service antennas are the scene's last transmitters.
    MapTracer(const Scene& scene, const Site& site, std::span<const Variant> variants,
              std::vector<std::vector<Relay>> relays, std::span<const Index> cells, std::vector<PowerMap>& maps,
              const Team& team);

    void trace_band(std::span<const Index> cells, const Progress& progress);

private:
    class Band;

    bool may_skip_weak_paths() const;
    std::vector<Index> own_watched_cells() const;
    LinkSums sum_watched(const FieldSolver& fields, const Band& band) const;
    void launch_rays(const FieldSolver& fields, LinkSums watched, const Progress& progress);
    void warn_about_omissions(RemainderSolver& solver, const LinkSums& watched);
    void trace_nodes(const FieldSolver& fields, const Band& band, std::size_t batch, WeakPaths& weak) const;
    void trace_cells(const FieldSolver& fields, const Band& band, std::size_t batch, const WeakPaths* weak);
    void complete(LinkSums& sums, Index slot, const Mix& mix) const;

    const Scene& scene_;
    const Site& site_;
    const MapGrid& grid_;
    std::span<const Variant> variants_;
    std::vector<std::vector<Relay>> relays_;
    std::span<const Index> cells_;
    std::vector<PowerMap>& maps_;
    Team team_;
    std::vector<const Antenna*> antennas_;
    Shortlist every_path_;
    std::vector<Index> watched_;
    double probe_radius_;
    bool has_begun_ = false;
    std::optional<MapProbes> probes_;
    std::optional<Completion> completion_;
};

}  // namespace risray
