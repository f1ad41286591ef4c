#include "scene/rays/keller_cone.hpp"

#include <numeric>

#include "scene/fields/locking.hpp"

namespace risray {
namespace {

constexpr int angle_bins = ImportanceMap::directions;

bool lights_face(const Wedge& wedge, int face, double source_angle) {
    return face == 0 ? source_angle < pi : source_angle > wedge.opening - pi;
}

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

}  // namespace

std::optional<KellerCone> KellerCone::lit_by(const Medium& medium, const Ray& ray, Index edge, std::optional<int> face,
                                             double travelled) {
    const Site& site = medium.site();
    const Wedge& wedge = site.wedges[edge];
    KellerCone cone;
    cone.medium_ = &medium;
    cone.wedge_ = &wedge;
    cone.point_ = wedge.at(dot(in_double_precision(ray.at(ray.length)) - wedge.start, wedge.frame.z));
    const Vec3 way = cone.point_ - in_double_precision(ray.from);
    cone.distance_ = length(way);
    cone.arriving_ = way / cone.distance_;
    const Vec3 sideways = cross(wedge.frame.z, cone.arriving_);
    const double sine = length(sideways);
    const double source = wedge.angle_towards(-way);
    if (source > wedge.opening || (face && !lights_face(wedge, *face, source)) ||
        !(sine * cone.distance_ > Wedge::clearance_length))
        return std::nullopt;

    for (const int each : {0, 1}) {
        const Vec3& normal = site.world.panes()[wedge.panes[each]].plane.normal;
        if (lights_face(wedge, each, source))
            cone.caught_ +=
                site.edge_strips.width(edge, each) * std::abs(dot(in_double_precision(ray.direction), normal));
    }
    if (!(cone.caught_ > 0)) return std::nullopt;
    const Float3 phi = in_single_precision(sideways / sine);
    const Vec2 turn{dot(phi, ray.axis), dot(phi, cross(ray.axis, ray.direction))};
    cone.field_ =
        ray.field.rotated(static_cast<float>(turn.x / length(turn)), static_cast<float>(turn.y / length(turn)));

    // The distance that follows is not known yet. It matters only near the boundaries, and is taken to be the same. An
    // edge scatters what passes within about sqrt(wavelength L) / 6, which must stay under half of what its strips
    // catch.
    const double reduced =
        std::min((travelled + cone.distance_) / 2 * square(sine), square(3 * cone.caught_) / site.wavelength);
    cone.leg_ = 2 * reduced / square(sine);
    cone.width_ = std::sqrt(2 / (pi * medium.wavenumber() * reduced));
    cone.estimate_shares(source);
    return cone;
}

// At an angle x from a boundary, an edge scatters 1 / (2 pi k (x^2 + width^2)) metres of the wave's front per radian.
void KellerCone::estimate_shares(double source) {
    constexpr float anywhere = 0.1F;
    constexpr float typical_reflection = 0.5F;
    const double opening = wedge_->opening;
    const double scale = 1 / (2 * pi * medium_->wavenumber() * caught_);
    into_the_shadow_ = source < pi ? 1 : -1;
    boundary_ = source + into_the_shadow_ * pi;
    peak_end_ = std::atan(std::max(0.0, source < pi ? opening - boundary_ : boundary_) / width_);
    shares_.back() = static_cast<float>(scale * peak_end_ / width_);

    const auto step = static_cast<float>(opening / angle_bins);
    const auto blunt = static_cast<float>(square(3 * width_) + square(step) / 4);  // the locked parts are left out
    const Float3 boundaries = in_single_precision({boundary_, pi - source, 2 * opening - pi - source});
    for (int bin = 0; bin < angle_bins; ++bin) {
        const float angle = (static_cast<float>(bin) + 0.5F) * step;
        const auto tail = [&](float boundary) { return 1 / ((angle - boundary) * (angle - boundary) + blunt); };
        const float sum =
            anywhere + tail(boundaries.x) / 2 + typical_reflection * (tail(boundaries.y) + tail(boundaries.z));
        shares_[bin] = static_cast<float>(scale) * step * sum;
    }
}

bool KellerCone::is_at_the_edge(const RayHit& hit) const {
    const Pane& pane = medium_->site().world.panes()[hit.pane];
    const double margin = 3 * tolerance::single_precision(length(point_));
    return std::abs(pane.plane.height(point_)) < margin && pane.covers(point_, margin);
}

float KellerCone::estimated_share(float reflected, float passed) const {
    const float blocked = 1 - passed;
    const float tails = std::reduce(shares_.begin(), shares_.end() - 1);
    return blocked * shares_.back() + (blocked / 3 + reflected) * tails;
}

float KellerCone::sampled_share(RandomStream& random) const {
    constexpr float rays_per_share = 8;  // so that their sum seldom exceeds what the landed ray has
    const float whole = std::reduce(shares_.begin(), shares_.end());
    const float rays = std::ceil(rays_per_share * std::min(whole, 1.0F));
    Counts counts;
    std::ranges::transform(shares_, counts.begin(), [&](float share) { return share * rays / whole; });
    float share = 0;
    Rounding(random).draw_from(counts, rays,
                               [&](Index way) { share += draw(counts, way, random.uniform_float()).share; });
    return share;
}

Index KellerCone::bin_of(double angle) const {
    return static_cast<Index>(std::clamp(angle / wedge_->opening * angle_bins, 0.0, angle_bins - 1.0));
}

KellerCone::Sample KellerCone::draw(const Counts& counts, std::size_t way, float place) const {
    const double step = wedge_->opening / angle_bins;
    const double angle =
        std::clamp(way < angle_bins ? (static_cast<double>(way) + place) * step
                                    : boundary_ + into_the_shadow_ * width_ * std::tan(place * peak_end_),
                   tolerance::contact, wedge_->opening - tolerance::contact);
    const Index bin = way < angle_bins ? way : bin_of(angle);
    const double depth = into_the_shadow_ * (angle - boundary_);
    const bool is_in_the_peak = way == angle_bins || (depth > 0 && peak_end_ > 0);
    const double rays_per_radian =
        counts[bin] / step +
        (is_in_the_peak ? counts.back() * width_ / (peak_end_ * (square(depth) + square(width_))) : 0);

    const Frame& frame = wedge_->frame;
    const double cosine = dot(arriving_, frame.z);
    const double sine = std::sqrt(1 - square(cosine));
    const Vec2 outwards{std::cos(angle), std::sin(angle)};
    const Vec3 leaving = frame.to_world(Vec3{sine * outwards.x, sine * outwards.y, cosine});
    const Diffraction edge = medium_->diffraction({*wedge_, arriving_, leaving, leg_, leg_});
    const auto field_by = [&](const Matrix2& matrix) {
        return RayField::of(matrix * CVec2{field_.part(0), field_.part(2)},
                            matrix * CVec2{field_.part(1), field_.part(3)});
    };
    const RayField field = field_by(scattered_part(edge));
    float locked = 0;
    for (const Diffraction::Term& term : edge.terms())
        locked += term.lock > 0 ? field_by(term.lock * term.matrix).power() : 0;
    const float left = field.power();
    const float scale = left > 0 ? 1 / std::sqrt(left) : 0;
    return {
        in_single_precision(leaving), in_single_precision(frame.to_world(Vec3{-outwards.y, outwards.x, 0})),
        field.times(scale),           static_cast<float>(left * leg_ / 2 * square(sine) / (caught_ * rays_per_radian)),
        locked * scale * scale,       bin};
}

}  // namespace risray
