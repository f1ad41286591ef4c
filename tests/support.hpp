#pragma once

#include <boost/test/unit_test.hpp>
#include <random>

#include "plugin/vectors.hpp"

/// An absolute tolerance, which suits decibels and power fractions.
#define CHECK_NEAR(value, expected, tolerance) \
    risray::testing::check_near((value), (expected), (tolerance), #value, __FILE__, __LINE__)

namespace risray::testing {

inline void check_near(double value, double expected, double tolerance, const char* text, const char* file, int line) {
    BOOST_CHECK_MESSAGE(std::abs(value - expected) <= tolerance, file << ":" << line << ": " << text << " is " << value
                                                                      << ", not " << expected << " +- " << tolerance);
}

inline double db(double power_ratio) { return 10 * std::log10(power_ratio); }

/// Seeded, and the same with every standard library.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}

    double between(double low, double high) { return low + (high - low) * static_cast<double>(engine_()) / 0x1p32; }

    /// A unit vector within `max_angle` of +z.
    Vec3 direction(double max_angle = pi) {
        const double z = between(std::cos(max_angle), 1);
        const double azimuth = between(0, 2 * pi);
        return {std::sqrt(1 - z * z) * std::cos(azimuth), std::sqrt(1 - z * z) * std::sin(azimuth), z};
    }

private:
    std::mt19937 engine_;
};

}  // namespace risray::testing
