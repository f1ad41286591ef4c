// What a study's maps say.
#pragma once

#include <cmath>

#include "scene/description/diagnostics.hpp"

namespace risray {

struct Percentiles {
    double fifth = NAN;
    double median = NAN;
};

/// Over the cells that count. Figures that do not apply are NaN.
struct RegionFigures {
    std::string name;
    bool keep_out = false;
    double area_m2 = 0;
    double coverage_fraction = 0;
    Percentiles power_dbm, sinr_db, rate_mbps;
    double coverage_gain = 0;     ///< over the baseline's coverage_fraction
    double median_gain_db = NAN;  ///< of the median power
    double worse_area_m2 = NAN;   ///< where the power fell by over 1 dB
    double ris_mean_dbm = NAN;    ///< what tiles send here; in a keep-out region, all of it is parasitic
    double ris_max_dbm = NAN;
    std::vector<float> quantiles;  ///< of the power, at 0, 1, ..., 100 %
    double median_error_db = NAN;  ///< of the cells above the floor
    double p95_error_db = NAN;
    double coverage_error = 0;  ///< how far coverage_fraction would move if every cell were off by its error, one way
};

struct Hardware {
    std::size_t tiles = 0;
    double area_m2 = 0;
    bool needs_gain = false;
    std::string description;
};

struct VariantFigures {
    std::string name;
    Hardware hardware;
    std::vector<RegionFigures> regions;  ///< the whole map first
};

struct StudyResults {
    std::vector<VariantFigures> variants;
    std::size_t baseline = 0;
    double threshold_dbm = 0;
    Messages warnings;

    /// The variant that covers the most of the map; the smaller area of tiles and then the fifth percentile break ties.
    std::size_t winner(bool without_gain = false) const;
};

}  // namespace risray
