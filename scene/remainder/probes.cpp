#include "scene/remainder/probes.hpp"

#include <numeric>
#include <utility>

#include "scene/parallel.hpp"
#include "scene/remainder/volley.hpp"

namespace risray {

double room_around(const Site& site, const Vec3& point) {
    constexpr int directions = 40;
    std::array<double, directions> distances{};
    for (int i = 0; i < directions; ++i)
        distances[i] = site.rays.first_hit(point, spiral_direction(i, directions)).distance;
    std::ranges::sort(distances);
    return distances[directions * 3 / 10];
}

double probe_scale(const Propagation& propagation) {
    return std::clamp(std::pow(propagation.effort(), -0.25), 0.4, 1.5);
}

double probe_radius(const Site& site, const Vec3& point, double distance) {
    constexpr double share_of_the_room = 0.25;
    constexpr double share_of_the_distance = 0.0075;
    const double radius =
        std::max(share_of_the_room * std::min(room_around(site, point), distance), share_of_the_distance * distance);
    return std::clamp(radius, 0.2, 8.0) * probe_scale(site.propagation);
}

double probe_radius(const Site& site, const Vec3& point, const std::vector<Device>& transmitters) {
    double distance = infinity;
    for (const Device& transmitter : transmitters)
        distance = std::min(distance, length(transmitter.position - site.world.origin() - point));
    return probe_radius(site, point, distance);
}

Probe probe_at(const Site& site, const Vec3& position, const Antenna& antenna,
               const std::vector<Device>& transmitters) {
    const Vec3 centre = site.world.spot_at(position);
    return {centre, probe_radius(site, centre, transmitters), &antenna};
}

Probes::Probes(const Site& site, std::vector<Probe> probes)
    : site_(site), probes_(std::move(probes)), balls_(probes_.size()) {
    parallel_for(balls_.size(), [&](std::size_t i) { balls_[i] = ball_around(i); });
    sort_into_grid();
}

Probes::Ball Probes::ball_around(Index probe) const {
    Ball ball{probes_[probe].centre, probes_[probe].radius, probe};
    const Box near = Box{ball.centre, ball.centre}.padded(ball.radius);
    site_.world.tree().for_each(
        [&](const Box& box) { return ball.pane_count <= max_listed_panes && box.overlaps(near); },
        [&](Index index) {
            const Pane& pane = site_.world.panes()[index];
            if (std::abs(pane.plane.height(ball.centre)) > ball.radius || !pane.covers(ball.centre, ball.radius))
                return;
            if (ball.pane_count < max_listed_panes) ball.panes[ball.pane_count] = index;
            ++ball.pane_count;
        });
    const int directions = ball.pane_count > 0 ? 64 : 1;
    for (int i = 0; i < directions; ++i) {
        const Vec3 direction = spiral_direction(i, directions);
        const double free = ball.pane_count > max_listed_panes
                                ? std::min(ball.radius, site_.rays.first_hit(ball.centre, direction).distance)
                                : ball.radius * share_seen(ball, ball.centre + ball.radius * direction);
        const double inner = std::min(free, ball.radius / 2);
        ball.volume += 4 * pi / 3 / directions * free * free * free;
        ball.inner_volume += 4 * pi / 3 / directions * inner * inner * inner;
    }
    return ball;
}

void Probes::sort_into_grid() {
    if (balls_.empty()) return;
    for (const Ball& ball : balls_) {
        bounds_.add(Box{ball.centre, ball.centre}.padded(ball.radius));
        largest_radius_ = std::max(largest_radius_, ball.radius);
    }
    const Vec3 extent = bounds_.high - bounds_.low;
    spacing_ = std::max(largest_radius_, std::sqrt(extent.x * extent.y / static_cast<double>(balls_.size())));
    columns_ = static_cast<int>(extent.x / spacing_) + 1;
    rows_ = static_cast<int>(extent.y / spacing_) + 1;
    const auto square_of = [&](const Ball& ball) {
        const Vec3 place = (ball.centre - bounds_.low) / spacing_;
        return static_cast<int>(place.y) * columns_ + static_cast<int>(place.x);
    };
    std::ranges::stable_sort(balls_, {}, square_of);
    for (const Ball& ball : balls_) {
        const double radius = ball.radius + tolerance::single_precision(length(extent));
        hulls_.push_back({in_single_precision(ball.centre - bounds_.low), static_cast<float>(square(radius))});
    }
    starts_.assign(static_cast<std::size_t>(columns_) * rows_ + 1, 0);
    for (const Ball& ball : balls_) ++starts_[square_of(ball) + 1];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    if (extent.z < 3 * largest_radius_) return;
    skyline_.emplace(extent.xy(), 4 * spacing_);
    for (const Ball& ball : balls_)
        skyline_->add(Box{ball.centre - bounds_.low, ball.centre - bounds_.low}.padded(ball.radius));
}

// Of the way from the centre to `point`, up to the first pane.
double Probes::share_seen(const Ball& ball, const Vec3& point) const {
    if (Crossings none; ball.pane_count > max_listed_panes)
        return site_.rays.passes({ball.centre, point}, 0, none) ? 1 : 0;
    double seen = 1;
    for (const Index index : std::span(ball.panes).first(ball.pane_count)) {
        const Pane& pane = site_.world.panes()[index];
        const double start = pane.plane.height(ball.centre);
        const double end = pane.plane.height(point);
        if (start * end >= 0) continue;
        const double share = start / (start - end);
        if (share < seen && pane.covers(ball.centre + share * (point - ball.centre))) seen = share;
    }
    return seen;
}

// One random point of the chord says whether the centre sees it.
void Probes::pass(const Ball& ball, const Track& track, std::vector<Passage>& passages) const {
    const Flight& ray = track.ray;
    const Vec3 offset = ball.centre - ray.from;
    const double nearest = dot(offset, ray.direction);
    const double squared_miss = dot(offset, offset) - square(nearest);
    if (squared_miss >= square(ball.radius)) return;
    double distance = 0;
    const auto chord_in = [&](double radius) {
        if (squared_miss >= square(radius)) return 0.0;
        const double half = std::sqrt(square(radius) - squared_miss);
        const double from = std::max(track.start, nearest - half);
        const double chord = std::min(track.length, nearest + half) - from;
        distance = from + track.chance * chord;
        return chord > 0 && (ball.pane_count == 0 || share_seen(ball, ray.from + distance * ray.direction) == 1) ? chord
                                                                                                                 : 0;
    };
    const double inner = chord_in(ball.radius / 2);
    const double outer = chord_in(ball.radius);
    if (inner + outer == 0) return;
    const double left = track.absorption != nullptr ? track.absorption->gain(track.exposure_at(distance)) : 1;
    passages.push_back({ball.probe, left * outer / ball.volume, left * inner / ball.inner_volume, distance});
}

void Probes::find_passages(const Track& track, std::vector<Passage>& passages) const {
    passages.clear();
    if (balls_.empty()) return;
    const Vec3 from = track.ray.from - bounds_.low;
    const Vec3& direction = track.ray.direction;
    Span span{0, track.length};
    for (int axis = 3; axis-- > 0;) {
        span = span_between(span, from[axis], direction[axis], 0, (bounds_.high - bounds_.low)[axis]);
        if (span.from > span.to) return;
    }
    if (skyline_) span = skyline_->trimmed(span, from, direction);
    // The squares along one axis that hold a centre within reach of a part of the track.
    const auto squares = [&](int axis, Span part, int count) {
        const double one = from[axis] + part.from * direction[axis];
        const double other = from[axis] + part.to * direction[axis];
        return std::pair(std::max(0, static_cast<int>((std::min(one, other) - largest_radius_) / spacing_)),
                         std::min(count - 1, static_cast<int>((std::max(one, other) + largest_radius_) / spacing_)));
    };
    // Most balls are missed. They are sifted out first, without a branch.
    const Vector3<float> entry = in_single_precision(from + span.from * direction);
    const Vector3<float> heading = in_single_precision(direction);
    std::array<Index, 64> near;
    std::size_t count = 0;
    const auto pass_near_ones = [&] {
        for (const Index i : std::span(near).first(std::exchange(count, 0))) pass(balls_[i], track, passages);
    };
    const auto [first_row, last_row] = squares(1, span, rows_);
    for (int row = first_row; row <= last_row; ++row) {
        const Span part = span_between(span, from.y, direction.y, row * spacing_ - largest_radius_,
                                       (row + 1) * spacing_ + largest_radius_);
        if (part.from > part.to) continue;
        const auto [first, last] = squares(0, part, columns_);
        for (Index i = starts_[row * columns_ + first]; i < starts_[row * columns_ + last + 1]; ++i) {
            if (count == near.size()) pass_near_ones();
            const auto& [centre, squared_radius] = hulls_[i];
            const Vector3<float> miss = cross(centre - entry, heading);
            near[count] = i;
            count += dot(miss, miss) < squared_radius ? 1 : 0;
        }
    }
    pass_near_ones();
}

}  // namespace risray
