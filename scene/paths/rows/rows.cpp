#include "scene/paths/rows/rows.hpp"

#include "scene/paths/edge_ends.hpp"
#include "scene/paths/rows/row_leg.hpp"

namespace risray {
namespace {

constexpr double whole_obstruction = -0.25;  // of the second edge, from which on only the row counts
constexpr double max_sideways_loss_db = 90;
constexpr double negligible_db = 15;  // how much weaker than the way over the top a way round is not looked for
constexpr double least_share = 1e-3;
constexpr double least_descent = 0.01;  // of the power of the straight one

// By the second edge, or by the first if that is a smooth one, which has no leg of its own.
Share share_of(const Site& site, const EdgeRow& row) {
    SmallVector<const RowEdge*, 12> ranked;
    for (const RowEdge& edge : row) ranked.push_back(&edge);
    std::ranges::stable_sort(ranked, std::greater(), [](const RowEdge* e) { return e->bends ? 1 : e->obstruction; });
    // The edges of one round body count as one, since a creeping wave passes them all.
    if (const Wedge* first = ranked.empty() ? nullptr : &site.wedges[ranked[0]->wedge];
        first != nullptr && first->radius > 0) {
        const auto is_on_it = [&](const RowEdge* edge) { return site.wedges[edge->wedge].surface == first->surface; };
        ranked.erase(std::remove_if(ranked.begin() + 1, ranked.end(), is_on_it), ranked.end());
    }
    const std::size_t deciding = !ranked.empty() && site.wedges[ranked[0]->wedge].is_smooth ? 0 : 1;
    if (ranked.size() <= deciding) return {0, 0};
    double opacity = 1;
    for (std::size_t i = 0; i < ranked.size() && (i <= deciding || ranked[i]->bends); ++i)
        opacity *= ranked[i]->opacity;
    const double weight = 1 - fade(ranked[deciding]->obstruction, -Screen::clear, whole_obstruction);
    return {weight * opacity, weight * square(opacity)};
}

// The plane through both points that is upright, or else the one that is level sideways.
Section section_between(const Vec3& from, const Vec3& to, bool is_upright) {
    const Vec3 along = unit(to - from);
    const Vec3 left = length(along.xy()) > 1e-6 ? unit(cross(Vec3{0, 0, 1}, along)) : Vec3{0, 1, 0};
    return {from, along, is_upright ? cross(along, left) : left, length(to - from)};
}

// From 1 at a corner to 0 a Fresnel zone away. There the string slips onto other edges, and its field jumps.
double nearness_of_a_corner(const Site& site, const Section& section, const EdgeRow& bends) {
    double nearness = 0;
    for (const RowEdge& bend : bends) {
        const Wedge& wedge = site.wedges[bend.wedge];
        const double along = section.place_of(bend.point).x;
        const double zone = Screen::clear * fresnel_scale(along, section.length - along, site.wavelength);
        for (const double end : {0.0, wedge.length}) {
            const double own = fade(std::abs(section.plane().height(wedge.at(end))), 0, zone + tolerance::contact);
            if (own > nearness && !wedge.is_gentle() && ends_in_the_open(site, wedge, end)) nearness = own;
        }
    }
    return nearness;
}

// At an oblique edge a leg bends off the row's section. From 0 within its Fresnel zone to 1 well outside, where the
// row may or may not stand for it.
double straying(const Plane& section, const Leg& leg, double wavelength) {
    const Interaction* bend = leg.first_edge();
    if (bend == nullptr) return 0;
    const double scale = fresnel_scale(bend->travelled, leg.length - bend->travelled, wavelength);
    return 1 - fade(std::abs(section.height(bend->point)), scale / 2, 3 * scale / 2);
}

// Rows stand in for the straight ray, for its diffraction with up to one reflection, and for its grazing reflections.
bool is_like_a_row(const Leg& leg) {
    constexpr double grazing = 0.95;  // the cosine of the turn
    const auto [reflections, transmissions, diffractions] = leg.counts();
    if (transmissions > 0 || reflections > 1 || diffractions > 1) return false;
    return reflections == 0 || diffractions == 1 || dot(leg.departure, leg.arrival()) > grazing;
}

}  // namespace

struct Rows::Finder {
    const Site& site;
    const WallLoss& loss;
    std::array<Vec3, 2> ends;
    bool in_streets;
    Found& rows;

    void find() const {
        const Section upright = section_between(ends[0], ends[1], true);
        const Section level = section_between(ends[0], ends[1], false);
        const Index obstacle = obstacle_in(upright);
        if (obstacle == no_index) {
            const TautString straight{{}, {{upright.length, 0}}};
            add(upright, straight, 1);
            for (const int side : {1, -1}) add(level, straight, side);
            return;
        }
        double max_loss_db = max_sideways_loss_db;
        if (const std::optional<TautString> over = is_shut_in() ? std::nullopt : pull_over(upright, obstacle)) {
            add(upright, *over, 1);
            max_loss_db = std::min(max_loss_db, rough_loss_db(*over, site.wavelength) + negligible_db);
        } else if (is_roofed(ends[0]) != is_roofed(ends[1])) {
            if (site.world.transmits()) add_from_outdoors(is_roofed(ends[0]) ? 0 : 1);
            return;
        }
        for (const int side : {1, -1}) {
            if (const std::optional<TautString> round = pull_taut(site, level, obstacle, {side, true, max_loss_db}))
                add(level, *round, side);
        }
    }

    Index obstacle_in(const Section& section) const {
        const RayHit hit = site.rays.first_hit(section.start, section.along, no_facets, section.length);
        return hit.distance < section.length ? hit.pane : no_index;
    }

    std::optional<TautString> pull_over(const Section& upright, Index obstacle) const {
        return pull_taut(site, upright, obstacle, {1, false, infinity});
    }

    // A string to a target indoors would fail only after all the roofs on the way. From the target it fails at once.
    bool is_shut_in() const {
        if (!is_roofed(ends[1]) || is_roofed(ends[0])) return false;
        const Section back = section_between(ends[1], ends[0], true);
        const Index obstacle = obstacle_in(back);
        return obstacle != no_index && !pull_over(back, obstacle);
    }

    bool is_roofed(const Vec3& end) const { return site.rays.first_hit(end, {0, 0, 1}).pane != no_index; }

    void add_from_outdoors(int indoors) const {
        const std::optional<Vec3> door = way_out(site, ends[indoors], ends[1 - indoors]);
        if (!door) return;
        const Section section = section_between(indoors == 0 ? *door : ends[0], indoors == 1 ? *door : ends[1], true);
        const Index obstacle = obstacle_in(section);
        if (obstacle == no_index) return;
        if (const std::optional<TautString> over = pull_over(section, obstacle)) add(section, *over, 1, indoors);
    }

    Descents descents_to(int end, const EdgeRow& bends, bool is_indoors) const {
        const auto from_this_end = [&](std::size_t i) -> const RowEdge& {
            return bends[end == 0 ? i : bends.size() - 1 - i];
        };
        if (bends.empty()) return {{ends[end]}};
        const Brink brink{site.wedges[from_this_end(0).wedge],
                          bends.size() > 1 ? from_this_end(1).point : ends[1 - end]};
        if (is_indoors) return descents_into_a_building(site, brink, ends[end]);
        return in_streets && site.propagation.limits.allow({.reflections = 1, .diffractions = 1})
                   ? descents_in_the_street(site, loss, brink, ends[end])
                   : Descents{straight_descent(brink, ends[end])};
    }

    void add(const Section& section, const TautString& string, int side, int indoor_end = -1) const {
        const std::optional<EdgeRow> row = edges_along(site, loss, section, string, side);
        if (!row) return;
        Claim claim{share_of(site, *row), section.plane()};
        for (const RowEdge& edge : *row) claim.wedges.push_back(edge.wedge);
        if (claim.share.power < least_share || std::ranges::count(rows.claims, claim.wedges, &Claim::wedges) > 0)
            return;
        EdgeRow bends;
        std::ranges::copy_if(*row, std::back_inserter(bends), &RowEdge::bends);
        const bool is_smooth = std::ranges::any_of(claim.wedges, [&](Index i) { return site.wedges[i].is_smooth; });
        const int edges = std::max(static_cast<int>(bends.size()), is_smooth ? 1 : 2);
        if (!site.propagation.limits.allow({.diffractions = edges})) return;
        if (indoor_end >= 0 && bends.size() < (is_smooth ? 1U : 2U)) return;

        claim.share.doubt = claim.share.power * nearness_of_a_corner(site, section, bends);
        const Descents ups = descents_to(0, bends, indoor_end == 0);
        const Descents downs = descents_to(1, bends, indoor_end == 1);
        for (const Descent& up : ups) {
            for (const Descent& down : downs) {
                if (bends.size() == 1 && !up.walls.empty() && !down.walls.empty()) continue;
                if (up.strength * down.strength >= least_descent)
                    add_leg(row_leg(site, *row, {ends[0], up}, {ends[1], down}), claim);
            }
        }
        if (indoor_end < 0) rows.claims.push_back(std::move(claim));
    }

    void add_leg(Leg leg, Claim& claim) const {
        const Counts counts = leg.counts();
        if (!site.propagation.limits.allow(counts)) return;
        if (counts.reflections == 1 && leg.interactions.size() == 2)
            claim.descents.push_back({leg.interactions[0].step, leg.interactions[1].step});
        leg.share = claim.share;
        if (counts.reflections == 0) leg.share.doubt /= 2;  // it only changes, where a reflection may be lost
        rows.legs.push_back(std::move(leg));
    }
};

Rows::Rows(const Site& site, const WallLoss& loss, const Vec3& source, const Vec3& target, bool in_streets)
    : loss_(&loss), ends_{source, target}, in_streets_(in_streets) {
    const bool may_have_rows = site.propagation.limits.allow({.diffractions = site.least_edges_in_a_row()});
    if (may_have_rows && !site.wedges.empty() && length(target - source) > site.wavelength) site_ = &site;
}

const Rows::Found& Rows::found() const {
    if (found_) return *found_;
    Found& rows = found_.emplace();
    if (site_ != nullptr) Finder{*site_, *loss_, ends_, in_streets_, rows}.find();
    return rows;
}

// For a leg that is like a row: whether it turns at this row's edges, or on their faces.
bool Rows::covers(const Claim& claim, const Leg& leg) const {
    if (leg.interactions.empty()) return true;
    const Step first = leg.interactions[0].step;
    if (leg.interactions.size() == 2)
        return std::ranges::count(claim.descents, std::array{first, leg.interactions[1].step}) > 0;
    return std::ranges::any_of(claim.wedges, [&](Index index) {
        const Wedge& wedge = site_->wedges[index];
        if (first.diffracts()) return are_in_line(wedge, site_->wedges[first.place]);
        const auto is_its_mirror = [&](Index pane) { return site_->world.panes()[pane].facet == first.place; };
        return std::ranges::any_of(wedge.panes, is_its_mirror);
    });
}

Share Rows::left_to(const Leg& leg) const {
    if (site_ == nullptr || !is_like_a_row(leg)) return {};
    Share left;
    for (const Claim& claim : found().claims) {
        if (!covers(claim, leg)) continue;
        const double doubt = straying(claim.section, leg, site_->wavelength) / 2;
        left = left * Share{.field = 1 - (1 - doubt) * claim.share.field,
                            .power = 1 - (1 - doubt) * claim.share.power,
                            .doubt = doubt * claim.share.power};
    }
    return left;
}

}  // namespace risray
