#pragma once

#include "scene/description/bearings.hpp"
#include "scene/description/scene.hpp"
#include "scene/fields/arrival.hpp"
#include "scene/tallies/remainder.hpp"

namespace risray {

/// The paths from one transmitter to one receiver, summed. Powers are gains.
class PowerSum {
public:
    /// With its field times `shadow`. Its part in the sums of powers comes from the two below.
    void add(const Arrival& arrival, Complex shadow = 1) {
        const Ports amplitude = shadow * arrival.amplitude;
        const double gain = power(amplitude);
        field_ += amplitude;
        squared_doubt_ += square(std::norm(shadow) * arrival.doubt);
        add_length(gain, arrival.length, 0);
        keep_if_strongest(gain, arrival.legs[0]->departure, arrival.source_direction());
    }

    void keep_if_strongest(double gain, const Vec3& departure, const Vec3& source_direction) {
        if (gain <= strongest_) return;
        strongest_ = gain;
        departure_ = departure;
        source_direction_ = source_direction;
    }

    void add_mean(double gain) { mean_ += gain; }
    void add_through_tiles(double gain) { through_tiles_ += gain; }

    void add(const Remainder& remainder, bool by_tiles) {
        remainder_.add(remainder);
        if (!(remainder.power > 0)) return;
        if (by_tiles) remainder_through_tiles_ += remainder.power;
        const double length = remainder.length_moment / remainder.power;
        add_length(remainder.power, length, std::max(0.0, remainder.square_moment - remainder.length_moment * length));
    }

    /// Adds other exact paths to the same receiver.
    void merge(const PowerSum& other) {
        field_ += other.field_;
        mean_ += other.mean_;
        squared_doubt_ += other.squared_doubt_;
        through_tiles_ += other.through_tiles_;
        pool(other);
    }

    /// Pools the paths of another sample of the same cell, for the delay spread and the strongest path.
    void pool(const PowerSum& other) {
        add_length(other.weight_, other.mean_length_, other.spread_);
        keep_if_strongest(other.strongest_, other.departure_, other.source_direction_);
    }

    /// The remainder has no phase, so it adds its power to either sum.
    double total(Combine combine) const {
        return (combine == Combine::coherent ? power(field_) : std::max(0.0, mean_)) + remainder_.power;
    }

    /// Of that total, at 95 %. A sum of fields also lacks the remainder's own fading.
    double error(Combine combine) const {
        const double fading = remainder_.power * (2 * power(field_) + remainder_.power);
        return std::hypot(remainder_.error(), error_near_edges(),
                          combine == Combine::coherent ? 2 * std::sqrt(fading) : 0);
    }

    /// The sum of powers, with its delays and its error.
    Remainder without_phases() const {
        const double all = total(Combine::incoherent);
        const double second = power(field_) > 0 ? (all - remainder_.power) * std::norm(field_.y) / power(field_) : 0;
        const double variance = weight_ > 0 ? spread_ / weight_ : 0;
        return {all,
                remainder_.second_port + second,
                all * mean_length_,
                all * (square(mean_length_) + variance),
                remainder_.noise,
                std::hypot(remainder_.blur, error_near_edges())};
    }

    const Remainder& remainder() const { return remainder_; }
    double phase_deg() const { return degrees(std::arg(field_.x)); }
    double through_tiles() const { return through_tiles_ + remainder_through_tiles_; }
    double remainder_through_tiles() const { return remainder_through_tiles_; }

    /// The root-mean-square spread, weighted by power. It needs some.
    double delay_spread_ns() const { return std::sqrt(spread_ / weight_) / speed_of_light * 1e9; }

    bool has_exact_path() const { return strongest_ > 0; }
    /// Of the strongest exact path.
    const Vec3& departure() const { return departure_; }
    const Vec3& source_direction() const { return source_direction_; }

private:
    // Of the legs that fade out, and the cross term of the exact paths with what should be locked to them. Its factor
    // is fitted to furnished rooms.
    double error_near_edges() const {
        return std::sqrt(squared_doubt_ + square(0.6) * remainder_.locked * std::max(0.0, mean_));
    }

    // West's update, which does not cancel as the mean square less the squared mean would.
    void add_length(double gain, double length, double spread) {
        if (!(gain > 0)) return;
        const double before = weight_;
        weight_ += gain;
        const double share = gain / weight_;
        spread_ += spread + before * share * square(length - mean_length_);
        mean_length_ += share * (length - mean_length_);
    }

    Ports field_{};
    double mean_ = 0;
    double squared_doubt_ = 0;
    Remainder remainder_;
    double through_tiles_ = 0;
    double remainder_through_tiles_ = 0;
    double weight_ = 0;
    double mean_length_ = 0;
    double spread_ = 0;
    double strongest_ = 0;
    Vec3 departure_;
    Vec3 source_direction_;
};

}  // namespace risray
