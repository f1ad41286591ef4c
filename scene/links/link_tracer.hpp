#pragma once

#include "scene/sums/completion.hpp"
#include "scene/sums/repeaters.hpp"

namespace risray {

/// Finds the links from a scene's transmitters to its receivers. With `relays`, the last transmitters are their
/// service antennas, which get no links of their own.
class LinkTracer {
public:
    LinkTracer(const Scene& scene, const Site& site, const Variant& variant, std::span<const Relay> relays,
               const Progress& progress);

    void trace(LinkResults& results, bool lists_paths = true);
    /// Walls and tiles are solved anew at each frequency. Antennas keep their patterns, and the remainder its power.
    void add_responses(int points, LinkResults& results) const;

    const PowerSum& sum_of(Index transmitter, Index receiver) const { return sums_.at(0, receiver, transmitter); }

private:
    Link& link_of(LinkResults& results, std::size_t transmitter, std::size_t receiver) const {
        return results.links[transmitter * scene_.receivers.size() + receiver];
    }

    LinkSums sum_links(const FieldSolver& fields,
                       const std::function<void(std::size_t receiver, const Arrival&)>& visit,
                       const ProgressCallback& progress) const;
    void finish(Index from, Index to, DelayProfile profile, LinkResults& results) const;
    void compare_servers(Index receiver, LinkResults& results) const;
    void warn_about_errors(LinkResults& results) const;
    void warn_about_omissions(RemainderSolver& solver, const Probes& probes, LinkResults& results) const;

    const Scene& scene_;
    const Site& site_;
    const Progress& progress_;
    std::span<const Variant> variant_;
    std::span<const Relay> relays_;
    Index servers_;  // the transmitters that are no service antennas
    PathFinder paths_;
    FieldSolver fields_;
    LinkSums sums_;
};

}  // namespace risray
