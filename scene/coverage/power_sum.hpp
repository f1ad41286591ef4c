#pragma once

#include "scene/fields/field_solver.hpp"

namespace risray {

/// Azimuth from +x towards +y, and elevation above the horizon.
inline double azimuth_deg(const Vec3& direction) { return degrees(std::atan2(direction.y, direction.x)); }
inline double elevation_deg(const Vec3& direction) { return degrees(std::atan2(direction.z, length(direction.xy()))); }

/// The paths from one transmitter to one receiver, summed. Powers are gains.
class PowerSum {
public:
    void add(const Arrival& arrival) {
        const double gain = power(arrival.amplitude);
        field_[0] += arrival.amplitude[0];
        field_[1] += arrival.amplitude[1];
        if (arrival.tile != no_index) through_tiles_ += gain;
        add_length(gain, arrival.length, 0);
        if (gain <= strongest_) return;
        strongest_ = gain;
        departure_ = arrival.route->departure;
        source_direction_ = arrival.source_direction();
    }

    /// Pools the paths of another sample of the same cell, for the delay spread and the strongest path.
    void pool(const PowerSum& other) {
        if (other.incoherent_ > 0) add_length(other.incoherent_, other.mean_length_, other.spread_);
        if (other.strongest_ <= strongest_) return;
        strongest_ = other.strongest_;
        departure_ = other.departure_;
        source_direction_ = other.source_direction_;
    }

    double total(Combine combine) const { return combine == Combine::coherent ? power(field_) : incoherent_; }
    double phase_deg() const { return degrees(std::arg(field_[0])); }
    double through_tiles() const { return through_tiles_; }

    /// The root-mean-square spread, weighted by power. Like the two below, it needs a path.
    double delay_spread_ns() const { return std::sqrt(spread_ / incoherent_) / speed_of_light * 1e9; }
    /// Of the strongest path.
    const Vec3& departure() const { return departure_; }
    const Vec3& source_direction() const { return source_direction_; }

private:
    // West's update, which does not cancel as the mean square less the squared mean would.
    void add_length(double gain, double length, double spread) {
        const double before = incoherent_;
        incoherent_ += gain;
        const double share = gain / incoherent_;
        spread_ += spread + before * share * square(length - mean_length_);
        mean_length_ += share * (length - mean_length_);
    }

    Ports field_{};
    double incoherent_ = 0;
    double through_tiles_ = 0;
    double mean_length_ = 0;
    double spread_ = 0;
    double strongest_ = 0;
    Vec3 departure_;
    Vec3 source_direction_;
};

}  // namespace risray
