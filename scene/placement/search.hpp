#pragma once

#include "scene/placement/options.hpp"
#include "scene/placement/selection.hpp"

namespace risray {

/// Picks among a placement's options by estimates, without a full map of any.
class PlacementSearch {
public:
    /// `baseline` has each transmitter's power. Throws InputError if there is nothing to gain or nothing to try.
    PlacementSearch(const Scene& scene, const PowerMap& baseline, const Progress& progress, const Team& team);

    /// Fills in what is chosen and why no more is, the ranking and the dropped positions.
    void run(bool exhaustive, PlacementResults& results) const;

private:
    Choices evaluate(const std::vector<std::size_t>& wanted, bool in_full) const;
    std::vector<std::size_t> finalists_of(const Choices& screened) const;
    double coverage(const Choices& choices, const std::vector<std::size_t>& chosen) const;
    std::string why_no_more(const Choices& judged, const std::vector<std::size_t>& chosen,
                            const std::string& kind) const;

    const Scene& scene_;
    const Placement& placement_;
    const PowerMap& baseline_;
    const Progress& progress_;
    const Team& team_;
    std::size_t counted_;  // cells of the region
    std::vector<std::uint32_t> uncovered_;
    PlacementOptions options_;
};

}  // namespace risray
