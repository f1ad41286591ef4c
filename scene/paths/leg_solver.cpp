#include "scene/paths/leg_solver.hpp"

#include <utility>

#include "scene/paths/edge_ends.hpp"

namespace risray {
namespace {

// A bend beyond an end is in sight if that end is.
Vec3 on_the_wedge(const Wedge& wedge, const Vec3& bend) {
    const double along = wedge.to_local(bend).z;
    return along >= 0 && along <= wedge.length ? bend : wedge.well_within(along);
}

}  // namespace

LegSolver::LegSolver(const Site& site, const Vec3& source, const Turns& turns, int max_transmissions)
    : site_(site), turns_(turns), max_transmissions_(max_transmissions), images_{source} {
    for (std::size_t i = 0; i < turns.size(); ++i) {
        if (turns[i].diffracts()) {
            const Wedge& wedge = site.wedges[turns[i].place];
            edges_.push_back({i, wedge.start, wedge.frame});
            images_.push_back(Vec3(images_.back()));
            continue;
        }
        const Plane& plane = mirror_at(i);
        images_.push_back(plane.mirror(images_.back()));
        for (Edge& edge : edges_) {
            edge.start = plane.mirror(edge.start);
            for (Vec3* axis : {&edge.frame.x, &edge.frame.y, &edge.frame.z}) *axis = plane.mirror_direction(*axis);
        }
    }
}

// The length is convex in the places along the edges, so bending at each in turn finds its least.
// From each edge on, `images` become those of the point on it.
bool LegSolver::place_edges(const Vec3& target, Points& images, Share& share) const {
    constexpr int max_sweeps = 1000;
    SmallVector<double, 2> places(edges_.size());
    const auto point = [&](std::size_t i) { return edges_[i].start + places[i] * edges_[i].frame.z; };
    const auto ends_of = [&](std::size_t i, bool next_is_placed) {
        return std::pair(edges_[i].to_local(i > 0 ? point(i - 1) : images_.back()),
                         edges_[i].to_local(next_is_placed && i + 1 < edges_.size() ? point(i + 1) : target));
    };
    for (int sweep = 0; sweep < max_sweeps; ++sweep) {
        double moved = 0;
        for (std::size_t i = 0; i < edges_.size(); ++i) {
            const auto [from, to] = ends_of(i, sweep > 0);
            if (std::min(length(from.xy()), length(to.xy())) < tolerance::contact) return false;
            const double place = Wedge::place_of_bend(from, to);
            moved = std::max(moved, std::abs(place - std::exchange(places[i], place)));
        }
        if (edges_.size() == 1 || (sweep > 0 && moved < tolerance::hair)) break;
    }
    for (std::size_t i = 0; i < edges_.size(); ++i) {
        const Wedge& wedge = site_.wedges[turns_[edges_[i].turn].place];
        const auto [from, to] = ends_of(i, true);
        const double part = share_between_the_ends(site_, wedge, from, to);
        if (!(part > 0)) return false;
        share = share * Share{part, part, part};
        images[edges_[i].turn + 1] = wedge.at(places[i]);
    }
    for (std::size_t i = edges_[0].turn; i < turns_.size(); ++i) {
        if (turns_[i].reflects()) images[i + 1] = mirror_at(i).mirror(images[i]);
    }
    return true;
}

// Fills in the corners, with `travelled` counted back from the target, and the leg's length and departure.
bool LegSolver::trace_back(const Vec3& target, const Points& images, Corners& corners, Leg& leg) const {
    Vec3 next = target;
    double left = length(target - images.back());  // to the edge before, or to the source
    Vec3 direction = (target - images.back()) / left;
    leg.length = left;
    for (std::size_t i = turns_.size(); i-- > 0;) {
        if (turns_[i].diffracts()) {
            const Wedge& wedge = site_.wedges[turns_[i].place];
            next = images[i + 1];
            corners[i] = {turns_[i], wedge.panes[0], next, direction, leg.length};
            left = length(next - images[i]);
            leg.length += left;
            direction = (next - images[i]) / left;
            const bool leaves =
                wedge.is_open_towards(corners[i].leaving) || wedge.is_crept_round(direction, corners[i].leaving);
            if (!leaves || !wedge.is_open_towards(-direction)) return false;
            continue;
        }
        const Plane& plane = mirror_at(i);
        const double behind = plane.height(images[i + 1]);
        const double ahead = plane.height(next);
        if (behind * ahead >= 0) return false;
        const bool edge_after = i + 1 < turns_.size() && turns_[i + 1].diffracts();
        const bool edge_before = i > 0 && turns_[i - 1].diffracts();
        if ((edge_after && std::abs(ahead) <= 2 * Wedge::clearance_length) ||
            (edge_before && std::abs(behind) <= 2 * Wedge::clearance_length))
            return false;
        const double share = ahead / (ahead - behind);
        next += share * (images[i + 1] - next);
        left *= 1 - share;
        corners[i] = {turns_[i], site_.world.pane_at(turns_[i].place, next), next, direction, leg.length - left};
        if (corners[i].pane == no_index) return false;
        direction = plane.mirror_direction(direction);
    }
    leg.departure = direction;
    return true;
}

// A creeping wave goes round the body that its straight line goes through.
bool LegSolver::skip_round_body(const Interaction& turn, Segment& segment) const {
    if (!turn.step.diffracts()) return true;
    const Wedge& wedge = site_.wedges[turn.step.place];
    if (wedge.is_open_towards(turn.leaving)) return true;
    const Vec3 start = on_the_wedge(wedge, turn.point);
    const RayHit exit = site_.way_out_of_the_body(wedge, start, turn.leaving);
    if (!(exit.distance < length(segment.to - start))) return false;
    segment.from = start + exit.distance * turn.leaving;
    segment.ignored[0] = site_.world.panes()[exit.pane].facet;
    return true;
}

// The segments that are tested form one unbroken line, which passes just clear of each edge and ignores no wall but
// the mirrors at its ends. So it cannot get into a closed body unseen.
bool LegSolver::follow(const Vec3& target, const Corners& corners, Leg& leg) const {
    leg.start = images_[0];
    leg.interactions.clear();
    Segment segment{leg.start, {}};
    Crossings crossings;
    int transmissions_left = max_transmissions_;
    double travelled = 0;
    for (std::size_t i = 0; i <= corners.size(); ++i) {
        const bool last = i == corners.size();
        const bool to_an_edge = !last && turns_[i].diffracts();
        const double until = last ? leg.length : leg.length - corners[i].travelled;
        segment.to = last ? target : corners[i].point;
        if (to_an_edge) {
            const Wedge& wedge = site_.wedges[turns_[i].place];
            segment.to = on_the_wedge(wedge, segment.to) + wedge.clearance();
        }
        segment.ignored[1] = last || to_an_edge ? no_index : turns_[i].place;
        if (i > 0 && !skip_round_body(corners[i - 1], segment)) return false;
        if (!site_.rays.passes(segment, transmissions_left, crossings)) return false;
        transmissions_left -= static_cast<int>(crossings.size());
        for (const auto [pane, share] : crossings) {
            leg.interactions.push_back({Step::transmission(site_.world.panes()[pane].facet), pane,
                                        segment.from + share * (segment.to - segment.from), leg.arrival(),
                                        travelled + share * (until - travelled)});
        }
        if (last) break;
        leg.interactions.push_back(corners[i]);
        leg.interactions.back().travelled = travelled = until;
        segment = {segment.to, {}, {segment.ignored[1], no_index}};
    }
    return true;
}

bool LegSolver::solve(const Vec3& target, Leg& leg) const {
    Corners corners(turns_.size(), boost::container::default_init);
    leg.share = {};
    if (edges_.empty()) return trace_back(target, images_, corners, leg) && follow(target, corners, leg);
    Points images = images_;
    return place_edges(target, images, leg.share) && trace_back(target, images, corners, leg) &&
           follow(target, corners, leg);
}

}  // namespace risray
