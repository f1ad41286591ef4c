// Launched rays, in single precision. They have no phase along their way, so they need no more.
#pragma once

#include "scene/paths/lit_wedges.hpp"
#include "scene/rays/random.hpp"

namespace risray {

using ComplexFloat = std::complex<float>;

inline Float3 normalized(const Float3& v) { return 1 / std::sqrt(dot(v, v)) * v; }

/// One number for each of a ray's two fields. The second field lets one ray serve antennas of any polarization.
struct FieldPair {
    ComplexFloat first, second;
};

/// A ray's two fields, laid out so that the compiler takes four numbers at a time.
struct RayField {
    /// The first and the second field along the ray's `axis`, and then both along axis x direction.
    using Parts = std::array<float, 4>;
    Parts real, imaginary;

    static RayField of(const CVec2& first, const CVec2& second);
    ComplexFloat part(int number) const { return {real[number], imaginary[number]}; }

    float power() const {
        Parts squares;
        for (int i = 0; i < 4; ++i) squares[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
        return (squares[0] + squares[2]) + (squares[1] + squares[3]);
    }

    /// On the axis that has these components on the old two.
    RayField rotated(float cosine, float sine) const {
        const Parts sines{sine, sine, -sine, -sine};
        const RayField other = swapped();
        RayField result;
        for (int i = 0; i < 4; ++i) result.real[i] = cosine * real[i] + sines[i] * other.real[i];
        for (int i = 0; i < 4; ++i) result.imaginary[i] = cosine * imaginary[i] + sines[i] * other.imaginary[i];
        return result;
    }

    RayField times(float scale) const {
        RayField result;
        for (int i = 0; i < 4; ++i) result.real[i] = scale * real[i];
        for (int i = 0; i < 4; ++i) result.imaginary[i] = scale * imaginary[i];
        return result;
    }

    /// One factor along the axis, and one across it.
    RayField times(ComplexFloat along, ComplexFloat across) const {
        const Parts on_real{along.real(), along.real(), across.real(), across.real()};
        const Parts on_imaginary{along.imag(), along.imag(), across.imag(), across.imag()};
        RayField result;
        for (int i = 0; i < 4; ++i) result.real[i] = on_real[i] * real[i] - on_imaginary[i] * imaginary[i];
        for (int i = 0; i < 4; ++i) result.imaginary[i] = on_real[i] * imaginary[i] + on_imaginary[i] * real[i];
        return result;
    }

private:
    RayField swapped() const {
        return {{real[2], real[3], real[0], real[1]}, {imaginary[2], imaginary[3], imaginary[0], imaginary[1]}};
    }
};

/// One straight piece of a launched ray's way.
struct Ray {
    enum class Origin : std::uint8_t { launched, mirrored, scattered, passed, diffracted };

    Float3 from, direction;
    Float3 axis;       ///< a unit vector across it
    RayField field;    ///< its powers add up to 1
    float weight = 1;  ///< its power: the mean over all launches is a share of the source's
    /// If an edge has diffracted it from an exact leg: the power of the terms that are locked to that leg, over its
    /// own.
    float locked = 0;
    float travelled = 0;  ///< since its launch; m
    float foliage = 0;    ///< the part of that in vegetation; m
    Trail trail;
    IgnoredFacets leaves = no_facets;
    Index launch = 0;
    Index parent = no_index;
    Index bin = no_index;  ///< that it sets out in, of an ImportanceMap
    Origin origin = Origin::launched;
    float start = 0;        ///< a ray that goes through a wall sets out just short of it, and is beyond it from here; m
    float length = 0;       ///< to the next wall, or far beyond the scene; m
    Index pane = no_index;  ///< at its end

    Float3 at(float distance) const { return from + distance * direction; }

    CVec3 first_field() const {
        return Complex(field.part(0)) * in_double_precision(axis) +
               Complex(field.part(2)) * in_double_precision(cross(axis, direction));
    }

    /// What a port receives that has this field towards the ray.
    FieldPair received_by(const CVec3& port) const {
        const auto part_along = [&](const Float3& unit) { return ComplexFloat(dot(port, in_double_precision(unit))); };
        const RayField parts = field.times(part_along(axis), part_along(cross(axis, direction)));
        return {parts.part(0) + parts.part(2), parts.part(1) + parts.part(3)};
    }
};

/// What all the rays have in common that stem from one that was launched.
struct Launch {
    Vec3 from, direction;
    RandomStream random;
    const ExactSet* exact = nullptr;  ///< of its source
    float cutoff = 0;                 ///< the weight below which unguided rays play Russian roulette
    double travelled = 0;             ///< before the tile that it comes from; m
    Counts counts;                    ///< the same
    double lighting_share = 0;        ///< of that tile's power, if the wave that it is part of is solved for
    Index cell = 0;                   ///< of a LaunchDistribution
    double density = 1;               ///< its density there, against even directions
    /// If there is one, the launch only follows its leg, and is diffracted after `edge_distance`. Its weight is then
    /// that of a front 1 m wide.
    const LitWedge* edge = nullptr;
    double edge_distance = 0;  ///< m
    int rays = 1;              ///< so far
};

/// Some launches and all their rays. Each ray comes after its parent, and ray i is that of launch i.
struct RayTree {
    std::vector<Launch> launches;
    std::vector<Ray> rays;
    /// By launch, then by the source's antenna: how much of each of the two fields it sends.
    std::vector<FieldPair> sent;

    /// `fields` has one for each antenna, and the ray's power is theirs times `weight`. Nothing if they are all zero.
    void add(Launch launch, std::span<const CVec3> fields, double weight);

    /// Whether it only carries a field to the edge that its launch is aimed at. Other rays stand for its power.
    bool is_bound_for_an_edge(const Ray& ray) const {
        return launches[ray.launch].edge != nullptr && ray.trail.counts.diffractions == 0;
    }

    Counts counts(const Ray& ray) const { return launches[ray.launch].counts + ray.trail.counts; }

    /// The power that a port receives from one of the source's antennas.
    float power(const Ray& ray, const FieldPair& received, std::size_t antenna, std::size_t antennas) const {
        const FieldPair& own = sent[ray.launch * antennas + antenna];
        return ray.weight * std::norm(received.first * own.first + received.second * own.second);
    }
};

}  // namespace risray
