#include "scene/remainder/edge_scatter.hpp"

#include <boost/container/static_vector.hpp>

#include "scene/fields/locking.hpp"

namespace risray {
namespace {

// A ray that is still on an exact path is strong, and its few diffracted rays would stand out as noise.
constexpr int rays_per_strong_landing = 16;
constexpr int rays_per_weak_landing = 3;
constexpr double least_cosine = 0.02;  // so that no ray that grazes a strip has a huge weight

bool lights_face(const Wedge& wedge, int face, double source_angle) {
    return face == 0 ? source_angle < pi : source_angle > wedge.opening - pi;
}

/// Half of the angles around an edge are drawn evenly, and half near the boundaries, where diffraction is strong.
class AngleLottery {
public:
    AngleLottery(double opening, double source, double width) : opening_(opening), width_(width) {
        for (const double angle : {source + pi, source - pi, pi - source, 2 * opening - pi - source}) {
            if (angle >= 0 && angle <= opening) boundaries_.push_back(angle);
        }
        if (boundaries_.empty()) boundaries_.push_back(opening / 2);
    }

    /// It may lie outside the opening.
    double draw(double place, Dice& dice) const {
        if (place < 0.5) return 2 * place * opening_;
        return boundaries_[static_cast<std::size_t>(dice.roll() * count())] + width_ * std::tan(pi * (2 * place - 1.5));
    }

    double density(double angle) const {
        double near = 0;
        for (const double boundary : boundaries_) near += width_ / (pi * (square(width_) + square(angle - boundary)));
        return (1 / opening_ + near / count()) / 2;
    }

private:
    double count() const { return static_cast<double>(boundaries_.size()); }

    double opening_, width_;
    boost::container::static_vector<double, 4> boundaries_;
};

// What is locked to a ray only moves that ray's power about, so it is left out, except for what it moves into the
// shadow.
Matrix2 scattered_part(const Diffraction& edge) {
    Matrix2 sum;
    for (const Diffraction::Term& term : edge.terms()) {
        const bool fills_the_shadow = &term == edge.terms().data() && edge.is_in_shadow();
        sum = sum + (fills_the_shadow ? 1 : unlocked(term.lock)) * term.matrix;
    }
    return sum;
}

// `ray` has just arrived at the edge. `caught` is the area across it that the edge's strips show.
void scatter(const Medium& medium, const Wedge& wedge, const Flight& ray, double caught, int count, Dice& dice,
             Pending& rays) {
    const double cosine = dot(ray.direction, wedge.frame.z);
    const double sine = std::sqrt(1 - square(cosine));
    // The distance that follows is not known yet. It matters only near the boundaries, and is taken to be the same.
    const double reduced = ray.travelled / 2;
    const double transition = std::sqrt(2 / (medium.wavenumber() * reduced)) / sine;
    const AngleLottery angles(wedge.opening, wedge.angle_towards(-ray.direction), std::min(2 * transition, 1.0));
    for (int i = 0; i < count; ++i) {
        const double angle = angles.draw((i + dice.roll()) / count, dice);
        if (!(angle > 0 && angle < wedge.opening)) continue;
        Flight& child = rays.emplace_back(ray);
        child.direction = wedge.frame.to_world(Vec3{sine * std::cos(angle), sine * std::sin(angle), cosine});
        const Diffraction edge =
            medium.diffraction({wedge, ray.direction, child.direction, ray.travelled, ray.travelled});
        const double cross_section = reduced * square(sine) * wedge.length / (count * angles.density(angle));
        child.field = std::sqrt(cross_section / caught) * edge.apply(scattered_part(edge), ray.field);
    }
}

}  // namespace

void add_diffracted_rays(const Medium& medium, const ExactSet& exact, const Flight& ray, const RayHit& hit, Dice& dice,
                         Pending& rays) {
    const Site& site = medium.site();
    const Vec3 point = ray.from + hit.distance * ray.direction;
    for (const auto [index, face] : site.edge_strips.on(hit.pane)) {
        const Wedge& wedge = site.wedges[index];
        const Vec3 local = wedge.to_local(point);
        if (local.z < 0 || local.z >= wedge.length || dot(local.xy(), local.xy()) > square(EdgeStrips::width(wedge)))
            continue;
        const Vec3 way = wedge.at(local.z) - ray.from;
        const double source_angle = wedge.angle_towards(-way);
        if (source_angle > wedge.opening || !lights_face(wedge, face, source_angle) ||
            length(across(way, wedge.frame.z)) < Wedge::clearance_length)
            continue;

        Flight arrived = ray;
        arrived.from = wedge.at(local.z) + wedge.clearance();
        Crossings none;
        if (!site.rays.passes({ray.from, arrived.from, {ray.facet, no_index}}, 0, none)) continue;
        arrived.direction = unit(way);
        arrived.field = turned(ray.field, ray.direction, arrived.direction);
        arrived.travelled += length(way);
        arrived.facet = no_index;
        exact.extend(arrived.trail, Step::diffraction(index));

        double caught = 0;
        for (const int lit : {0, 1}) {
            const double cosine = std::abs(dot(ray.direction, site.world.panes()[wedge.panes[lit]].plane.normal));
            if (lights_face(wedge, lit, source_angle))
                caught += site.edge_strips.area(index, lit) * std::max(cosine, least_cosine);
        }
        if (caught > 0)
            scatter(medium, wedge, arrived, caught, ray.trail.exact ? rays_per_strong_landing : rays_per_weak_landing,
                    dice, rays);
    }
}

}  // namespace risray
