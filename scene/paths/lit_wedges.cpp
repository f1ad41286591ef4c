#include "scene/paths/lit_wedges.hpp"

#include <map>
#include <mutex>

#include "scene/paths/beam_tracer.hpp"

namespace risray {
namespace {

class WedgeSearch final : public BeamVisitor {
public:
    explicit WedgeSearch(const Site& site) : site_(site) {}

    bool wants(const Beam& /*beam*/, const View& /*empty_view*/) override { return true; }

    void visit(const Beam& beam, const View& view) override {
        std::vector<LitWedge> seen;
        site_.wedge_tree.for_each(
            {}, [&](const Box& box) { return view.may_see(box); },
            [&](Index index) {
                const Wedge& wedge = site_.wedges[index];
                const auto on_the_mirror = [&](Index pane) { return site_.world.panes()[pane].facet == beam.facet; };
                if (std::ranges::any_of(wedge.panes, on_the_mirror)) return;
                const Span span =
                    view.visible_span(wedge.start + wedge.clearance(), wedge.at(wedge.length) + wedge.clearance());
                if (span.from < span.to)
                    seen.push_back({index, beam.facet, span.from * wedge.length, span.to * wedge.length});
            });
        const std::lock_guard lock(mutex_);
        for (const LitWedge& lit : seen) {
            LitWedge& known = lit_.try_emplace({lit.mirror, lit.wedge}, lit).first->second;
            known.from = std::min(known.from, lit.from);
            known.to = std::max(known.to, lit.to);
        }
    }

    std::vector<LitWedge> result() const {
        constexpr double margin = 0.01;  // m; the view was of a line just off the edge
        std::vector<LitWedge> all;
        for (const auto& [key, lit] : lit_) {
            all.push_back({lit.wedge, lit.mirror, std::max(0.0, lit.from - margin),
                           std::min(site_.wedges[lit.wedge].length, lit.to + margin)});
        }
        return all;
    }

private:
    const Site& site_;
    std::mutex mutex_;
    std::map<std::pair<Index, Index>, LitWedge> lit_;
};

}  // namespace

std::vector<LitWedge> find_lit_wedges(const Site& site, const Vec3& source) {
    WedgeSearch search(site);
    trace_beams(site.world, beams_all_around(source), {site.limits.reflections_at_a_wedge(), 0}, search, [](double) {});
    return search.result();
}

}  // namespace risray
