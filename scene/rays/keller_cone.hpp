#pragma once

#include "scene/fields/medium.hpp"
#include "scene/rays/importance_map.hpp"

namespace risray {

/// The rays that an edge diffracts, for a ray that lands on a strip beside it and so stands in for the wave there.
class KellerCone {
public:
    /// How many rays to draw, on average: evenly in each bin of the angle around the edge, and last in the peak just
    /// inside the shadow. Both ways may give the same angle, and are weighed by the balance heuristic.
    using Counts = std::array<float, ImportanceMap::directions + 1>;

    struct Sample {
        Float3 direction, axis;
        RayField field;
        float share;   ///< of the landed ray's weight
        float locked;  ///< as in a Ray
        Index bin;
    };

    /// Nothing if the ray does not light the edge, or the `face` that it has landed on. `travelled` is from its
    /// antenna; m.
    static std::optional<KellerCone> lit_by(const Medium& medium, const Ray& ray, Index edge, std::optional<int> face,
                                            double travelled);

    /// Just off the edge.
    Vec3 start() const { return point_ + wedge_->clearance(); }
    /// From the ray's start; m.
    double distance() const { return distance_; }
    /// The width across the ray that the edge's strips show; m.
    double caught() const { return caught_; }
    /// Roughly, the share of the ray's weight that leaves in each way.
    const Counts& shares() const { return shares_; }
    /// The bin that the peak lies in.
    Index bin_of_the_peak() const { return bin_of(boundary_ + into_the_shadow_ * width_); }

    /// Whether a rough ray towards start() has only met the padding of the panes there.
    bool is_at_the_edge(const RayHit& hit) const;

    /// The share of the ray's weight that the edge scatters, on a wall that reflects and passes these shares.
    float estimated_share(float reflected, float passed) const;
    /// The same from a few random rays, so that its mean is just what the edge gives.
    float sampled_share(RandomStream& random) const;

    /// From one of the ways, at a place in [0, 1).
    Sample draw(const Counts& counts, std::size_t way, float place) const;

private:
    KellerCone() = default;

    Index bin_of(double angle) const;
    void estimate_shares(double source);

    const Medium* medium_ = nullptr;
    const Wedge* wedge_ = nullptr;
    Vec3 point_, arriving_;
    double distance_ = 0;
    RayField field_;  // along phi and beta
    double caught_ = 0;
    double leg_ = 0;       // the length taken for both legs; m
    double boundary_ = 0;  // of the shadow; rad
    double into_the_shadow_ = 1;
    double width_ = 0;     // of the peak; rad
    double peak_end_ = 0;  // the arctangent of the shadow's angle over that width
    Counts shares_{};
};

}  // namespace risray
