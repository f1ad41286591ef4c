#include "scene/paths/wedge_fan.hpp"

#include "scene/parallel.hpp"
#include "scene/paths/edge_ends.hpp"

namespace risray {
namespace {

// At the default tolerance.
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
    std::vector<Feeler> feelers;
};

// From where the source grazes a round body, rays also leave into it.
Span angles_of_the_fan(const Wedge& wedge, double source) {
    if (wedge.radius > 0 && source < wedge.opening - pi) return {0, 2 * pi - column_step};
    return {wedge.radius > 0 && source > pi ? wedge.opening - 2 * pi + column_step : 0, wedge.opening};
}

/// Where the rays of a fan go.
struct FanShape {
    const LitWedge& lit;
    const Wedge& wedge;
    Vec3 source;                 // or its image, in the wedge's frame
    double spacing;              // against that of the default tolerance
    std::vector<Vec3> outwards;  // by column

    FanShape(const Site& site, const LitWedge& lit_wedge)
        : lit(lit_wedge),
          wedge(site.wedges[lit.stretch.wedge]),
          source(wedge.to_local(lit.stretch.image)),
          spacing(std::clamp(1 / std::cbrt(site.propagation.effort()), 0.25, 3.0)) {
        const Span angles = angles_of_the_fan(wedge, Wedge::angle_of(source.xy()));
        const double columns = std::ceil((angles.to - angles.from) / (spacing * column_step));
        const Complex turn = std::polar(1.0, (angles.to - angles.from) / columns);
        for (Complex way = std::polar(1.0, angles.from); std::ssize(outwards) <= static_cast<int>(columns); way *= turn)
            outwards.push_back(way.real() * wedge.frame.x + way.imag() * wedge.frame.y);
    }

    /// Of the rays that leave at a place along the edge: their distance along it over that from it.
    double slope_at(double along) const { return (along - source.z) / length(source.xy()); }
};

class FanSweep {
public:
    FanSweep(const Site& site, const LitWedge& lit, Index number)
        : site_(site),
          fan_(site, lit),
          wedge_(fan_.wedge),
          allowance_(*lit.allowance),
          number_(number),
          columns_(static_cast<int>(fan_.outwards.size()) - 1) {}

    std::vector<FanSector> sweep() {
        const double distance = length(fan_.source.xy());
        const Span stretch = with_overhangs();
        Row lower = cast(stretch.from);
        while (lower.along < stretch.to) {
            const double fine =
                fan_.spacing * std::min(row_step, cone_step * distance * (1 + square(fan_.slope_at(lower.along))));
            const double left = stretch.to - lower.along;
            const double steps = std::ceil(left / std::max(fine, (stretch.to - stretch.from) / max_rows));
            Row upper = cast(steps > 1 ? lower.along + left / steps : stretch.to);
            add_direct(lower, upper);
            if (allowance_.reflection) add_reflected(lower, upper);
            lower = std::move(upper);
        }
        return std::move(sectors_);
    }

private:
    Span with_overhangs() const {
        const auto overhang = [&](double along, double end) {
            return along == end ? longest_overhang(site_.wavelength, fan_.source, end) : 0;
        };
        const WedgeSighting& lit = fan_.lit.stretch;
        return {lit.from - overhang(lit.from, 0), lit.to + overhang(lit.to, wedge_.length)};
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
        Row row{along, std::vector<Feeler>(columns_ + 1)};
        const double slope = fan_.slope_at(along);
        const Vec3 start = wedge_.well_within(along) + wedge_.clearance();
        const double sine = 1 / std::sqrt(1 + square(slope));
        const auto& panes = site_.world.panes();
        for (int column = 0; column <= columns_; ++column) {
            const Vec3 direction = sine * (fan_.outwards[column] + slope * wedge_.frame.z);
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
            if (nearest >= 0) {
                sectors_.push_back({number_, mirror, static_cast<float>(lower.along), static_cast<float>(upper.along),
                                    static_cast<float>(farthest), static_cast<std::uint16_t>(first),
                                    static_cast<std::uint16_t>(end)});
            }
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

    const Site& site_;
    FanShape fan_;
    const Wedge& wedge_;
    Allowance allowance_;
    Index number_;
    int columns_;
    std::vector<FanSector> sectors_;
};

// Half-spaces that hold its rays.
SmallVector<Plane, 6> bounds_of(const Site& site, const FanShape& fan, const FanSector& sector) {
    const Wedge& wedge = fan.wedge;
    const Vec3& axis = wedge.frame.z;
    const Vec3& first = fan.outwards[sector.first_column];
    const Vec3& last = fan.outwards[sector.last_column];
    const Vec3 middle = unit(first + last);
    const double widest = 1 / dot(middle, first);  // distance from the edge over distance along `middle`
    const double lower = fan.slope_at(sector.lower);
    const double upper = fan.slope_at(sector.upper);
    SmallVector<Plane, 6> bounds{
        Plane::through(wedge.at(sector.lower), axis - std::min(lower, widest * lower) * middle),
        Plane::through(wedge.at(sector.upper), std::max(upper, widest * upper) * middle - axis),
        Plane::through(wedge.start, cross(axis, first)), Plane::through(wedge.start, cross(last, axis))};
    // A corner between two feelers lies beyond both.
    const double depth =
        1.05 * sector.reach + std::min<double>(fan.spacing * row_step, sector.upper - sector.lower) + 0.01;
    if (depth < infinity) bounds.push_back(Plane::through(wedge.start, -middle).raised(-depth));
    if (sector.mirror != no_index) {
        const Plane wall = site.world.facets()[sector.mirror].plane.facing(wedge.at((sector.lower + sector.upper) / 2));
        for (Plane& bound : bounds)
            bound = {wall.mirror_direction(bound.normal),
                     bound.offset - 2 * wall.offset * dot(bound.normal, wall.normal)};
        bounds.push_back(wall);
    }
    for (Plane& bound : bounds) bound.offset -= tolerance::contact;
    return bounds;
}

void collect(const Site& site, const FanShape& fan, std::span<const FanSector> sectors, CandidateCollector& collector) {
    std::vector<std::tuple<Index, Index, BatchMask>> found;  // by mirror and batch
    for (const FanSector& sector : sectors) {
        collector.targets().for_each_within(view(bounds_of(site, fan, sector)), [&](Index batch, BatchMask reached) {
            found.emplace_back(sector.mirror, batch, reached);
        });
    }
    std::ranges::sort(found);
    for (auto at = found.begin(); at != found.end();) {
        auto [mirror, batch, reached] = *at;
        for (; at != found.end() && std::get<0>(*at) == mirror && std::get<1>(*at) == batch; ++at)
            reached |= std::get<2>(*at);
        Turns turns = fan.lit.before;
        turns.push_back(Step::diffraction(fan.lit.stretch.wedge));
        if (mirror != no_index) turns.push_back(Step::reflection(mirror));
        collector.add(turns, batch, reached);
    }
}

}  // namespace

std::vector<FanSector> sweep_fan(const Site& site, std::span<const LitWedge> lit, Index number) {
    return lit[number].allowance ? FanSweep(site, lit[number], number).sweep() : std::vector<FanSector>();
}

void add_diffracted_candidates(const Site& site, std::span<const LitWedge> lit, std::span<const FanSector> sectors,
                               std::span<CandidateCollector* const> collectors) {
    std::vector<std::span<const FanSector>> fans;
    for (auto first = sectors.begin(); first != sectors.end(); first = fans.back().end())
        fans.emplace_back(first, std::ranges::upper_bound(first, sectors.end(), first->lit, {}, &FanSector::lit));
    parallel_for(fans.size(), [&](std::size_t i) {
        const FanShape fan(site, lit[fans[i][0].lit]);
        for (CandidateCollector* collector : collectors) collect(site, fan, fans[i], *collector);
    });
}

}  // namespace risray
