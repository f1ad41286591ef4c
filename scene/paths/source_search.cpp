#include "scene/paths/source_search.hpp"

#include <atomic>

#include "scene/sharing.hpp"

namespace risray {

std::shared_ptr<const TracedSource> SourceSearch::run(const std::string& name, std::vector<Beam> beams,
                                                      std::shared_ptr<const TracedSource> kept,
                                                      std::span<CandidateCollector* const> collectors) const {
    if (kept) {
        add_candidates(site.world, kept->bundles, collectors);
        add_diffracted_candidates(site, kept->lit_wedges, kept->sectors, collectors);
        return kept;
    }
    TracedSource traced{trace_beams(site, std::move(beams), loss, collectors, bytes_to_keep / 2,
                                    [&](double share) { progress("beams from " + name, share); })};
    constexpr std::size_t fans_at_once = 2048;  // which bounds the memory for those that are not kept
    const std::span<const LitWedge> lit = traced.lit_wedges;
    std::atomic<std::size_t> done = 0;
    for (std::size_t first = 0; first < lit.size(); first += fans_at_once) {
        const std::size_t count = std::min(fans_at_once, lit.size() - first);
        const std::vector<FanSector> sectors = gathered<FanSector>(team, count, [&](std::size_t i) {
            progress("edges from " + name,
                     static_cast<double>(std::min(done += team.size, lit.size())) / static_cast<double>(lit.size()));
            return sweep_fan(site, lit, first + i);
        });
        add_diffracted_candidates(site, lit, sectors, collectors);
        if (traced.bundles.empty() ||
            (traced.sectors.size() + sectors.size()) * sizeof(FanSector) > bytes_to_keep / 2) {
            traced.bundles = std::vector<Bundle>();
            traced.sectors = std::vector<FanSector>();
        } else {
            traced.sectors.insert(traced.sectors.end(), sectors.begin(), sectors.end());
        }
    }
    return std::make_shared<const TracedSource>(std::move(traced));
}

}  // namespace risray
