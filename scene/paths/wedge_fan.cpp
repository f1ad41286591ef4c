#include "scene/paths/wedge_fan.hpp"

namespace risray {
namespace {

constexpr double column_step = radians(1);  // around the edge
constexpr double cone_step = radians(2);    // between rows, in the angle from the edge
constexpr double row_step = 3;              // m, between rows
constexpr int max_rows = 400;
constexpr int max_run = 16;  // columns that share one volume

/// How far one ray gets, as distances from the edge's line, with any reflection unfolded.
struct Feeler {
    double reach = infinity;
    Index facet = no_index;
    double reflected_reach = infinity;
};

struct Row {
    double along;
    double slope;  // of its rays: distance along the edge over distance from it
    std::vector<Feeler> feelers;
};

// From where the source grazes a round body, rays also leave into it.
Span angles_of_the_fan(const Wedge& wedge, double source) {
    if (wedge.radius > 0 && source < wedge.opening - pi) return {0, 2 * pi - column_step};
    return {wedge.radius > 0 && source > pi ? wedge.opening - 2 * pi + column_step : 0, wedge.opening};
}

class Fan {
public:
    Fan(const Site& site, const LitWedge& lit, std::span<CandidateCollector* const> collectors)
        : site_(site),
          lit_(lit),
          allowance_(*lit.allowance),
          wedge_(site.wedges[lit.stretch.wedge]),
          collectors_(collectors),
          source_(wedge_.to_local(lit.stretch.image)),
          angles_(angles_of_the_fan(wedge_, Wedge::angle_of(source_.xy()))),
          columns_(static_cast<int>(std::ceil((angles_.to - angles_.from) / column_step))) {}

    void sweep() {
        const double distance = length(source_.xy());
        for (int column = 0; column <= columns_; ++column) outwards_.push_back(outward(column));
        Row lower = cast(lit_.stretch.from);
        while (lower.along < lit_.stretch.to) {
            const double fine = std::min(row_step, cone_step * distance * (1 + square(lower.slope)));
            const double left = lit_.stretch.to - lower.along;
            const double steps = std::ceil(left / std::max(fine, (lit_.stretch.to - lit_.stretch.from) / max_rows));
            Row upper = cast(steps > 1 ? lower.along + left / steps : lit_.stretch.to);
            add_direct(lower, upper);
            if (allowance_.reflection) add_reflected(lower, upper);
            lower = std::move(upper);
        }
        hand_over();
    }

private:
    Vec3 outward(double column) const {
        const double angle = std::lerp(angles_.from, angles_.to, column / columns_);
        return std::cos(angle) * wedge_.frame.x + std::sin(angle) * wedge_.frame.y;
    }

    // How far a ray from `point` gets that meets `wall` first, through as many walls as it may pass.
    double reach_beyond(Vec3 point, const Vec3& direction, RayHit wall) const {
        double reach = wall.distance;
        for (int passed = 0; passed < allowance_.transmissions && wall.pane != no_index; ++passed) {
            const Index facet = site_.world.panes()[wall.pane].facet;
            if (!site_.world.facets()[facet].transmits) break;
            point += wall.distance * direction;
            wall = site_.rays.first_hit(point, direction, {facet, no_index});
            reach += wall.distance;
        }
        return reach;
    }

    RayHit first_hit(const Vec3& start, const Vec3& direction) const {
        const auto facet_of = [&](Index pane) { return site_.world.panes()[pane].facet; };
        const bool creeps = wedge_.radius > 0 && !wedge_.is_open_towards(direction);
        const RayHit exit =
            creeps ? site_.way_out_of_the_body(wedge_, start - wedge_.clearance(), direction) : RayHit{};
        if (exit.pane == no_index)
            return site_.rays.first_hit(start, direction, {facet_of(wedge_.panes[0]), facet_of(wedge_.panes[1])});
        const RayHit hit = site_.rays.first_hit(start - wedge_.clearance() + exit.distance * direction, direction,
                                                {facet_of(exit.pane), no_index});
        return {hit.pane, exit.distance + hit.distance};
    }

    Row cast(double along) const {
        Row row{along, (along - source_.z) / length(source_.xy()), std::vector<Feeler>(columns_ + 1)};
        // The ends of an edge lie on other walls, so the rays start a little way in.
        const double inset = std::min(0.01, wedge_.length / 4);
        const Vec3 start = wedge_.at(std::clamp(along, inset, wedge_.length - inset)) + wedge_.clearance();
        const double sine = 1 / std::sqrt(1 + square(row.slope));
        const auto& panes = site_.world.panes();
        for (int column = 0; column <= columns_; ++column) {
            const Vec3 direction = sine * (outwards_[column] + row.slope * wedge_.frame.z);
            const RayHit hit = first_hit(start, direction);
            if (hit.pane == no_index) continue;
            Feeler& feeler = row.feelers[column] = {sine * reach_beyond(start, direction, hit), panes[hit.pane].facet};
            if (!allowance_.reflection) continue;
            const Vec3 point = start + hit.distance * direction;
            const Vec3 reflected = site_.world.facets()[feeler.facet].plane.mirror_direction(direction);
            const RayHit next = site_.rays.first_hit(point, reflected, {feeler.facet, no_index});
            feeler.reflected_reach = sine * (hit.distance + reach_beyond(point, reflected, next));
        }
        return row;
    }

    static std::array<const Feeler*, 4> corners(const Row& lower, const Row& upper, int column) {
        return {&lower.feelers[column], &lower.feelers[column + 1], &upper.feelers[column], &upper.feelers[column + 1]};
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
        add_runs(lower, upper, 0, columns_, no_index, [&](int column) {
            return std::ranges::max(corners(lower, upper, column), {}, &Feeler::reach)->reach;
        });
    }

    void add_reflected(const Row& lower, const Row& upper) {
        std::vector<std::pair<Index, int>> hits;
        for (const Row* row : {&lower, &upper}) {
            for (int column = 0; column <= columns_; ++column) {
                if (row->feelers[column].facet != no_index) hits.emplace_back(row->feelers[column].facet, column);
            }
        }
        std::ranges::sort(hits);
        for (auto first = hits.begin(); first != hits.end();) {
            const Index facet = first->first;
            const auto last = std::find_if(first, hits.end(), [&](const auto& hit) { return hit.first != facet; });
            add_runs(lower, upper, std::max(0, first->second - 1), std::min(columns_, (last - 1)->second + 1), facet,
                     [&](int column) {
                         double reach = -1;
                         for (const Feeler* feeler : corners(lower, upper, column)) {
                             if (feeler->facet == facet) reach = std::max(reach, feeler->reflected_reach);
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
        // A corner between two feelers lies beyond both.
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
        for (CandidateCollector* collector : collectors_) {
            collector->targets().for_each_within(view(bounds), [&](Index batch, BatchMask reached) {
                found_.push_back({collector, mirror, batch, reached});
            });
        }
    }

    void hand_over() {
        const auto address = [](const Found& found) { return std::tuple(found.collector, found.mirror, found.batch); };
        std::ranges::sort(found_, {}, address);
        for (auto at = found_.begin(); at != found_.end();) {
            Found all = *at;
            for (; at != found_.end() && address(*at) == address(all); ++at) all.reached |= at->reached;
            Turns turns = lit_.before;
            turns.push_back(Step::diffraction(lit_.stretch.wedge));
            if (all.mirror != no_index) turns.push_back(Step::reflection(all.mirror));
            all.collector->add(turns, all.batch, all.reached);
        }
    }

    struct Found {
        CandidateCollector* collector;
        Index mirror;
        Index batch;
        BatchMask reached;
    };

    const Site& site_;
    const LitWedge& lit_;
    Allowance allowance_;
    const Wedge& wedge_;
    std::span<CandidateCollector* const> collectors_;
    Vec3 source_;  // or its image, in the wedge's frame
    Span angles_;
    int columns_;
    std::vector<Vec3> outwards_;
    std::vector<Found> found_;
};

}  // namespace

void add_diffracted_candidates(const Site& site, const LitWedge& lit, std::span<CandidateCollector* const> collectors) {
    if (lit.allowance) Fan(site, lit, collectors).sweep();
}

}  // namespace risray
