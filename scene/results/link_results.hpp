#pragma once

#include <array>
#include <optional>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

struct PathPoint {
    std::string kind;  ///< reflection, transmission, diffraction or ris
    std::string name;
    Vec3 position;
};

/// One line of a link budget. A path's lines add up to its power.
struct BudgetLine {
    std::string label;
    double db = 0;
};

/// Azimuth from +x towards +y, and elevation above the horizon.
struct Angles {
    double azimuth_deg = 0;
    double elevation_deg = 0;
};

struct Path {
    double power_dbm = 0;
    double phase_deg = 0;
    double delay_ns = 0;
    std::vector<PathPoint> interactions;
    std::vector<BudgetLine> budget;
    Angles departure;
    Angles arrival;  ///< where the wave comes from
    /// The complex gain into each port of the receiver, without the transmit power. An unused port has zero.
    std::array<Complex, 2> amplitude{};
    double doppler_hz = 0;  ///< from the velocities of its ends; positive while it shortens
};

/// The channel at one frequency of the band.
struct ResponsePoint {
    double frequency;
    double coherent_dbm;
    double phase_deg;  ///< at the first port
    double ris_dbm;
};

/// The remainder's power at about one delay.
struct RemainderTap {
    double delay_ns;
    double power_dbm;
    std::array<double, 2> gains;  ///< of power, into each port of the receiver
};

struct Quality {
    double noise_dbm;
    double snr_db;
    double sinr_db;    ///< with every other transmitter on the same channel
    double rate_mbps;  ///< Shannon's limit at that SINR
};

/// Powers are minus infinity where there is no path.
struct Link {
    std::string transmitter;
    std::string receiver;
    double coherent_dbm = 0;
    double incoherent_dbm = 0;
    double ris_dbm = 0;       ///< the power sum of the paths that pass a tile
    std::vector<Path> paths;  ///< the exact ones, strongest first
    double delay_spread_ns = 0;
    bool best_server = false;        ///< no transmitter is stronger at this receiver
    std::optional<Quality> quality;  ///< from the incoherent powers, if the scene has a bandwidth
    std::vector<ResponsePoint> response;
    /// The power of all the paths that are not listed. Every total includes it.
    double remainder_dbm = 0;
    std::vector<RemainderTap> remainder;  ///< by rising delay
    /// 19 of 20 results lie within so much of what listing every path would give.
    double error_db = 0;
    double coherent_error_db = 0;
    double repeater_dbm = -INFINITY;  ///< the part of the remainder that passes a repeater
    Vec3 transmitter_position, receiver_position;
    std::size_t path_count = 0;  ///< of the exact ones, whether they are listed or not
};

struct LinkResults {
    std::vector<Link> links;  ///< for each transmitter, each receiver
    Messages warnings;
};

/// Paths in the layout of Sionna's channel impulse response, with their delays not normalized.
/// The remainder's taps follow the exact paths, with random phases that are the same in every run.
struct ImpulseResponse {
    /// By receiver, its port, transmitter, its one port, path, and one time step. Zero where there is no path.
    std::vector<std::complex<float>> gains;
    std::array<std::size_t, 6> gains_shape;
    /// By receiver, transmitter and path; s. -1 where there is no path.
    std::vector<float> delays;
    std::array<std::size_t, 3> delays_shape;
};

}  // namespace risray
