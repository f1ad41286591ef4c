#include "scene/paths/wedge_fan.hpp"

namespace risray {
namespace {

constexpr double column_step = radians(1);  // around the edge
constexpr double cone_step = radians(2);    // between rows, in the angle from the edge
constexpr double row_step = 3;              // m, between rows
constexpr int max_rows = 400;
constexpr int max_run = 16;  // columns that share one volume

/// How far one ray gets, as distances from the edge's line, with any reflection unfolded.
struct Probe {
    double reach = infinity;
    Index facet = no_index;
    double reflected_reach = infinity;
};

struct Row {
    double along;
    double slope;  // of its rays: distance along the edge over distance from it
    std::vector<Probe> probes;
};

class Fan {
public:
    Fan(const Site& site, const Vec3& source, const LitWedge& lit, CandidateCollector& collector)
        : site_(site),
          lit_(lit),
          wedge_(site.wedges[lit.wedge]),
          collector_(collector),
          source_(
              wedge_.to_local(lit.mirror == no_index ? source : site.world.facets()[lit.mirror].plane.mirror(source))),
          reflects_(lit.mirror == no_index && site.limits.reflections_at_a_wedge() > 0),
          columns_(static_cast<int>(std::ceil(wedge_.opening / column_step))) {}

    void sweep() {
        const double distance = length(source_.xy());
        if (distance < tolerance::contact || Wedge::angle_of(source_.xy()) > wedge_.opening + tolerance::rounding)
            return;
        for (int column = 0; column <= columns_; ++column) outwards_.push_back(outward(column));
        Row lower = cast(lit_.from);
        while (lower.along < lit_.to) {
            const double fine = std::min(row_step, cone_step * distance * (1 + square(lower.slope)));
            const double left = lit_.to - lower.along;
            const double steps = std::ceil(left / std::max(fine, (lit_.to - lit_.from) / max_rows));
            Row upper = cast(steps > 1 ? lower.along + left / steps : lit_.to);
            add_direct(lower, upper);
            if (reflects_) add_reflected(lower, upper);
            lower = std::move(upper);
        }
        hand_over();
    }

private:
    Vec3 outward(double column) const {
        const double angle = wedge_.opening * column / columns_;
        return std::cos(angle) * wedge_.frame.x + std::sin(angle) * wedge_.frame.y;
    }

    Row cast(double along) const {
        Row row{along, (along - source_.z) / length(source_.xy()), std::vector<Probe>(columns_ + 1)};
        // The ends of an edge lie on other walls, so the rays start a little way in.
        const double inset = std::min(0.01, wedge_.length / 4);
        const Vec3 start = wedge_.at(std::clamp(along, inset, wedge_.length - inset)) + wedge_.clearance();
        const double sine = 1 / std::sqrt(1 + square(row.slope));
        const auto& panes = site_.world.panes();
        for (int column = 0; column <= columns_; ++column) {
            const Vec3 direction = sine * (outwards_[column] + row.slope * wedge_.frame.z);
            const RayHit hit = site_.rays.first_hit(
                start, direction, {panes[wedge_.panes[0]].facet, panes[wedge_.panes[1]].facet, no_index});
            if (hit.pane == no_index) continue;
            Probe& probe = row.probes[column] = {sine * hit.distance, panes[hit.pane].facet};
            if (!reflects_) continue;
            const Vec3 reflected = site_.world.facets()[probe.facet].plane.mirror_direction(direction);
            probe.reflected_reach = probe.reach + sine * site_.rays
                                                             .first_hit(start + hit.distance * direction, reflected,
                                                                        {probe.facet, no_index, no_index})
                                                             .distance;
        }
        return row;
    }

    static std::array<const Probe*, 4> corners(const Row& lower, const Row& upper, int column) {
        return {&lower.probes[column], &lower.probes[column + 1], &upper.probes[column], &upper.probes[column + 1]};
    }

    // Joins neighbouring columns of like reach. `reach_of` is negative for a column that is not wanted.
    template <class ReachOf>
    void add_runs(const Row& lower, const Row& upper, int first, int last, Index mirror, ReachOf reach_of) {
        while (first < last) {
            double nearest = reach_of(first);
            double farthest = nearest;
            int end = first + 1;
            for (; nearest >= 0 && end < std::min(last, first + max_run); ++end) {
                const double next = reach_of(end);
                if (next < 0 || std::max(farthest, next) > 1.25 * std::min(nearest, next) + 1) break;
                nearest = std::min(nearest, next);
                farthest = std::max(farthest, next);
            }
            if (nearest >= 0) add_volume(lower, upper, first, end, farthest, mirror);
            first = end;
        }
    }

    void add_direct(const Row& lower, const Row& upper) {
        add_runs(lower, upper, 0, columns_, no_index,
                 [&](int column) { return std::ranges::max(corners(lower, upper, column), {}, &Probe::reach)->reach; });
    }

    void add_reflected(const Row& lower, const Row& upper) {
        std::vector<std::pair<Index, int>> hits;
        for (const Row* row : {&lower, &upper}) {
            for (int column = 0; column <= columns_; ++column) {
                if (row->probes[column].facet != no_index) hits.emplace_back(row->probes[column].facet, column);
            }
        }
        std::ranges::sort(hits);
        for (auto first = hits.begin(); first != hits.end();) {
            const Index facet = first->first;
            const auto last = std::find_if(first, hits.end(), [&](const auto& hit) { return hit.first != facet; });
            add_runs(lower, upper, std::max(0, first->second - 1), std::min(columns_, (last - 1)->second + 1), facet,
                     [&](int column) {
                         double reach = -1;
                         for (const Probe* probe : corners(lower, upper, column)) {
                             if (probe->facet == facet) reach = std::max(reach, probe->reflected_reach);
                         }
                         return reach;
                     });
            first = last;
        }
    }

    // The rays between two rows and two columns, bounded by planes.
    void add_volume(const Row& lower, const Row& upper, int first, int last, double reach, Index mirror) {
        const Vec3& axis = wedge_.frame.z;
        const Vec3 middle = unit(outwards_[first] + outwards_[last]);
        const double widest = 1 / dot(middle, outwards_[first]);  // distance from the edge over distance along `middle`
        // A corner between two probes lies beyond both.
        const double depth = 1.05 * reach + std::min(row_step, upper.along - lower.along) + 0.01;
        SmallVector<Plane, 6> bounds{
            Plane::through(wedge_.at(lower.along), axis - std::min(lower.slope, widest * lower.slope) * middle),
            Plane::through(wedge_.at(upper.along), std::max(upper.slope, widest * upper.slope) * middle - axis),
            Plane::through(wedge_.start, cross(axis, outwards_[first])),
            Plane::through(wedge_.start, cross(outwards_[last], axis))};
        if (reach < infinity) bounds.push_back(Plane::through(wedge_.start, -middle).raised(-depth));
        if (mirror != no_index) {
            const Plane wall = site_.world.facets()[mirror].plane.facing(wedge_.at((lower.along + upper.along) / 2));
            for (Plane& bound : bounds)
                bound = {wall.mirror_direction(bound.normal),
                         bound.offset - 2 * wall.offset * dot(bound.normal, wall.normal)};
            bounds.push_back(wall);
        }
        for (Plane& bound : bounds) bound.offset -= tolerance::contact;
        collector_.targets().for_each_within(
            view(bounds), [&](Index batch, BatchMask reached) { found_.push_back({mirror, batch, reached}); });
    }

    void hand_over() {
        std::ranges::sort(found_, {}, [](const Found& f) { return std::pair(f.mirror, f.batch); });
        for (auto at = found_.begin(); at != found_.end();) {
            Found all = *at;
            for (; at != found_.end() && at->mirror == all.mirror && at->batch == all.batch; ++at)
                all.reached |= at->reached;
            Sequence sequence{wedge_mark + lit_.wedge};
            if (lit_.mirror != no_index) sequence.insert(sequence.begin(), lit_.mirror);
            if (all.mirror != no_index) sequence.push_back(all.mirror);
            collector_.add(sequence, all.batch, all.reached);
        }
    }

    struct Found {
        Index mirror;
        Index batch;
        BatchMask reached;
    };

    const Site& site_;
    const LitWedge& lit_;
    const Wedge& wedge_;
    CandidateCollector& collector_;
    Vec3 source_;  // or its image, in the wedge's frame
    bool reflects_;
    int columns_;
    std::vector<Vec3> outwards_;
    std::vector<Found> found_;
};

}  // namespace

void add_diffracted_candidates(const Site& site, const Vec3& source, const LitWedge& lit,
                               CandidateCollector& collector) {
    Fan(site, source, lit, collector).sweep();
}

}  // namespace risray
