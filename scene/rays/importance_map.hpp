// Weight windows from an adjoint solution, as in FW-CADIS (Wagner, Peplow and Mosher, 2014). Here earlier rays give
// that solution, as in path guiding. It changes the noise and the time, and never the mean.
#pragma once

#include <bit>

#include "scene/rays/ray.hpp"

namespace risray {

/// What became of one ray.
struct Observation {
    Index bin;
    float weight;
    float response;  ///< its own, and that of all its offspring
};

/// The mean response to a unit of weight.
class Importance {
public:
    /// Of the rays that it rests on.
    float count() const { return count_; }
    double mean() const { return weight_ > 0 ? response_ / weight_ : 0; }

    void add(const Observation& seen) { *this = {count_ + 1, weight_ + seen.weight, response_ + seen.response}; }
    void add(const Importance& other) {
        *this = {count_ + other.count_, weight_ + other.weight_, response_ + other.response_};
    }

    /// Earlier rays were aimed by poorer levels, so each round they count for less.
    Importance faded() const {
        constexpr float memory = 0.7F;
        return {memory * count_, memory * weight_, memory * response_};
    }

    /// Shrinkage: as if it had also seen so many rays with the mean of `wider`, which has seen some.
    Importance drawn_to(const Importance& wider, float rays) const {
        const double pooled = (count_ * mean() + rays * wider.mean()) / (count_ + rays);
        const double weight = weight_ + rays * wider.weight_ / wider.count_;
        return {count_ + rays, static_cast<float>(weight), static_cast<float>(pooled * weight)};
    }

    Importance() = default;

private:
    Importance(float count, float weight, float response) : count_(count), weight_(weight), response_(response) {}

    float count_ = 0, weight_ = 0, response_ = 0;
};

/// Cubes that grow with the distance from a source.
class Cubes {
public:
    struct Cube {
        std::uint64_t key;
        float side;  ///< m
    };

    /// `smallest` is 1 m or more.
    Cubes(const Vec3& source, double smallest)
        : source_(in_single_precision(source)), smallest_(static_cast<float>(smallest)) {}

    Cube around(const Float3& point) const {
        constexpr float above_all = 0x1p14F + 0.0137F;  // so that truncation rounds down, and off round numbers
        constexpr float sides_per_distance = 16;
        const Float3 way = point - source_;
        // A side is a power of two, so the bits of a float give the root and the inverse at once.
        const float squared_side =
            std::max(smallest_ * smallest_, dot(way, way) * (1 / (sides_per_distance * sides_per_distance)));
        const std::uint32_t exponent = ((std::bit_cast<std::uint32_t>(squared_side) >> 23U) + 127) / 2;
        const auto side = std::bit_cast<float>(exponent << 23U);
        const auto scale = std::bit_cast<float>((254 - exponent) << 23U);
        const auto step = [&](float metres) {
            return static_cast<std::uint64_t>(static_cast<int>(metres * scale + above_all));
        };
        return {(std::uint64_t{exponent} << 48U) + (step(point.x) << 32U) + (step(point.y) << 16U) + step(point.z),
                side};
    }

    /// Which of a cube's six faces a wall looks to.
    static unsigned facing(const Float3& normal) {
        const int axis = std::abs(normal.z) > 0.8F ? 2 : std::abs(normal.y) > std::abs(normal.x) ? 1 : 0;
        return 2 * axis + (normal[axis] > 0 ? 1 : 0);
    }

    /// One of 2^bits. Things that share one are taken together, which does little harm.
    static Index slot(const Cube& cube, std::uint64_t thing, int bits) {
        const std::uint64_t mixed = cube.key * 0xD1342543DE82EF95U + thing;
        return static_cast<Index>((mixed ^ mixed >> 32U) * 0x9E3779B97F4A7C15U >> (64 - bits));
    }

private:
    Float3 source_;
    float smallest_;
};

/// How many rays a unit of weight should become, by the place that they leave and by their direction.
class ImportanceMap {
public:
    static constexpr int directions = 16;  ///< bins of a place
    using Place = std::array<float, directions>;
    static constexpr Place unknown{-1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};

    ImportanceMap(const Cubes& cubes, int place_bits);

    const Cubes& cubes() const { return cubes_; }

    /// These two give a place's first bin.
    Index on_a_wall(const Cubes::Cube& cube, unsigned facing) const {
        return directions * Cubes::slot(cube, facing, place_bits_);
    }
    Index on_an_edge(const Cubes::Cube& cube, Index wedge) const {
        return directions * Cubes::slot(cube, 6 + std::uint64_t{wedge}, place_bits_);
    }

    /// On a wall, a direction's bin goes by its cosines along the wall: one sideways, and one upwards. Rays that are
    /// nearly level go the farthest, so their bins are narrow.
    static constexpr std::array<float, 5> sideways_bounds{-1, -0.75F, 0, 0.75F, 1};
    static constexpr std::array<float, 5> upward_bounds{-1, -0.2F, 0, 0.2F, 1};

    static Index bin_of(float sideways, float upwards) {
        const auto quarter = [](float value, float bound) {
            return static_cast<Index>(value >= -bound) + static_cast<Index>(value >= 0) +
                   static_cast<Index>(value >= bound);
        };
        return 4 * quarter(upwards, upward_bounds[3]) + quarter(sideways, sideways_bounds[3]);
    }

    /// Rays on exact paths count only by their offspring, so they have bins of their own.
    static Index for_exact_paths(Index bin) { return bin ^ directions; }

    /// The one that has this bin; `unknown` where no rays have been.
    const Place& place(Index bin) const { return places_[bin / directions].importances; }

    void add(std::span<const Observation> observations);
    /// Ends a round. `launched` is the mean response to a launch.
    void update(double launched);

private:
    struct alignas(64) Line {
        Place importances = unknown;
    };

    Cubes cubes_;
    int place_bits_;
    std::vector<Line> places_;
    std::vector<Importance> seen_;  // by bin
};

}  // namespace risray
