// A path is legs, joined at tiles. Positions are relative to the World's origin.
#pragma once

#include <compare>

#include "scene/description/propagation.hpp"
#include "scene/geometry/box_tree.hpp"

namespace risray {

/// One thing that happens to a ray.
struct Step {
    enum class Kind : std::uint8_t { reflection, transmission, diffraction };

    Kind kind;
    Index place;  ///< a facet, or for a diffraction a wedge

    static Step reflection(Index facet) { return {Kind::reflection, facet}; }
    static Step transmission(Index facet) { return {Kind::transmission, facet}; }
    static Step diffraction(Index wedge) { return {Kind::diffraction, wedge}; }

    bool reflects() const { return kind == Kind::reflection; }
    bool transmits() const { return kind == Kind::transmission; }
    bool diffracts() const { return kind == Kind::diffraction; }
    Counts counts() const { return {reflects() ? 1 : 0, transmits() ? 1 : 0, diffracts() ? 1 : 0}; }

    auto operator<=>(const Step&) const = default;
};

/// The reflections and diffractions of a leg, in order. They fix its shape, and its transmissions follow from that.
using Turns = SmallVector<Step, 4>;

/// Stands for the turns of all legs over rows of edges.
inline constexpr Step along_a_row{Step::Kind::diffraction, no_index};

/// Names a list of steps by a hash, so that it can be extended and compared at once.
struct StepsKey {
    std::uint64_t hash = 0;

    // SplitMix64's finalizer.
    StepsKey then(std::uint64_t value) const {
        std::uint64_t mixed = hash + 0x9E3779B97F4A7C15U * (value + 1);
        mixed = (mixed ^ mixed >> 30U) * 0xBF58476D1CE4E5B9U;
        mixed = (mixed ^ mixed >> 27U) * 0x94D049BB133111EBU;
        return {mixed ^ mixed >> 31U};
    }
    StepsKey then(Step step) const { return then(4 * std::uint64_t{step.place} + static_cast<unsigned>(step.kind)); }

    static StepsKey of(const Turns& turns) {
        StepsKey key;
        for (const Step turn : turns) key = key.then(turn);
        return key;
    }

    auto operator<=>(const StepsKey&) const = default;
};

/// A step as one ray takes it.
struct Interaction {
    Step step;
    Index pane;  ///< for a wedge, that of its first face
    Vec3 point;
    Vec3 leaving;      ///< unit direction of travel
    double travelled;  ///< from the leg's start; m
};

/// An edge beside a taut string, unfolded into a plane in which every angle is small.
struct Screen {
    /// An edge whose detour is this squared, in radians of phase, leaves a passing wave as strong as it was.
    static constexpr double clear = 0.98;

    double along;  ///< the string; m
    double kink;   ///< of the string; rad
    double depth;  ///< of the edge under the string; m
    int side;      ///< 1 or -1: which of the string's sides is open
};

/// How far from a ray a detour takes 1 rad, at these distances from its two ends; m.
inline double fresnel_scale(double before, double after, double wavelength) {
    return std::sqrt(std::max(0.0, wavelength / pi * before * after / (before + after)));
}

struct ScreenRow {
    std::vector<Screen> screens;
    double length = 0;  ///< of the string; 0 if there is no row
};

/// The part of a leg that counts, where it hands over to another or fades out.
struct Share {
    double field = 1;                  ///< in the sum of fields
    double power = 1;                  ///< in the sum of powers
    double locked = std::sqrt(power);  ///< of the fields that add up within that sum
    double doubt = 0;                  ///< the error of `power`

    Share operator*(const Share& other) const {
        return {field * other.field, power * other.power, locked * other.locked,
                doubt * other.power + power * other.doubt};
    }
};

/// A part of a leg between two turns.
struct Straight {
    Vec3 from, direction;
    double travelled, length;
    const Interaction* first = nullptr;  ///< the turns at its ends
    const Interaction* last = nullptr;
};

/// A ray from one antenna or tile to another, by way of walls. It knows nothing of antennas, materials or frequency.
struct Leg {
    Vec3 start;
    Vec3 departure;  ///< unit direction of travel
    SmallVector<Interaction, 6> interactions;
    double length = 0;
    ScreenRow row;  ///< if there is one, it stands for all of the leg's edges
    Share share;

    bool is_a_row() const { return row.length > 0; }
    const Vec3& arrival() const { return interactions.empty() ? departure : interactions.back().leaving; }

    /// Null if it has none.
    const Interaction* first_edge() const {
        const auto found = std::ranges::find_if(interactions, &Step::diffracts, &Interaction::step);
        return found != interactions.end() ? &*found : nullptr;
    }

    Counts counts() const {
        Counts sum;
        for (const Interaction& interaction : interactions) sum = sum + interaction.step.counts();
        return sum;
    }

    SmallVector<Straight, 8> straights() const {
        SmallVector<Straight, 8> all{{start, departure, 0, length}};
        for (const Interaction& turn : interactions) {
            if (turn.step.transmits()) continue;
            all.back().length = turn.travelled - all.back().travelled;
            all.back().last = &turn;
            all.push_back({turn.point, turn.leaving, turn.travelled, length - turn.travelled, &turn});
        }
        return all;
    }

    /// The wavefront's radii of curvature at the end: across the last edge, and along it; m.
    std::array<double, 2> radii() const {
        double caustic = 0;
        for (const Interaction& interaction : interactions) {
            if (interaction.step.diffracts()) caustic = interaction.travelled;
        }
        return {length - caustic, length};
    }

    Vec3 end() const {
        if (interactions.empty()) return start + length * departure;
        return interactions.back().point + (length - interactions.back().travelled) * arrival();
    }

    Leg reversed() const {
        Leg back{end(), -arrival(), {interactions.rbegin(), interactions.rend()}, length, row, share};
        for (std::size_t i = 0; i < interactions.size(); ++i) {
            Interaction& interaction = back.interactions[i];
            interaction.leaving = -(i + 1 < interactions.size() ? back.interactions[i + 1].leaving : departure);
            interaction.travelled = length - interaction.travelled;
        }
        return back;
    }
};

}  // namespace risray
