#pragma once

#include <bit>

#include "scene/paths/leg.hpp"

namespace risray {

/// The powers between which rays are wanted at one place.
struct Window {
    float low = 0;  ///< a weaker ray adds too little there, and plays roulette
    float high =
        std::numeric_limits<float>::infinity();  ///< a stronger one is too rare to be lost, and is sure to go on
};

/// A window for each side of each patch of wall, as in neutron transport. They spread the work over bright and dark
/// places alike.
class Windows {
public:
    /// Patches grow with the distance from the source, from the size of the room around it, which is 1 m or more.
    Windows(const Vec3& source, double room) : source_(source), smallest_(room) {}

    struct Patch {
        StepsKey key;
        int exponent;  ///< it lies in a cube whose side is this power of two; m
    };

    /// Both of its sides.
    Patch patch_at(Index facet, const Vec3& point) const {
        constexpr double off_round_numbers = 0.0137;
        constexpr double above_all = 0x1p30;  // so that truncation rounds down
        const Vec3 way = point - source_;
        const auto squared_side = static_cast<std::uint64_t>(std::max(square(smallest_), dot(way, way) / 64));
        const int exponent = static_cast<int>(std::bit_width(squared_side) - 1) / 2;
        const double scale = 1.0 / static_cast<double>(std::int64_t{1} << exponent);
        const auto step = [&](double metres) {
            return static_cast<std::int64_t>((metres + off_round_numbers) * scale + above_all);
        };
        std::uint64_t place = exponent;
        place = 1021 * (1021 * (1021 * place + step(point.x)) + step(point.y)) + step(point.z);
        return {StepsKey{place}.then(facet), exponent};
    }

    static StepsKey side_of(const Patch& patch, bool front) { return {patch.key.hash ^ (front ? 1U : 0U)}; }

    /// Where no scout has been, it is wide open.
    Window at(StepsKey side) const { return slots_.empty() ? Window{} : slots_[find(side)].window; }

    /// Makes room for so many sides, and forgets all.
    void reset(std::size_t sides) { slots_.assign(std::bit_ceil(2 * sides + 1), {}); }
    void set(StepsKey side, Window window) { slots_[find(side)] = {side, window}; }

private:
    struct Slot {
        StepsKey side;
        Window window;
    };

    std::size_t find(StepsKey side) const {
        std::size_t place = side.hash & (slots_.size() - 1);
        while (slots_[place].side != side && slots_[place].side != StepsKey{})
            place = (place + 1) & (slots_.size() - 1);
        return place;
    }

    Vec3 source_;
    double smallest_;
    std::vector<Slot> slots_;
};

}  // namespace risray
