// What a study's maps say.
#pragma once

#include <cmath>
#include <optional>

#include "scene/results/map_results.hpp"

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
    double median_gain_db = NAN;  ///< of the median power, which no one cell need see
    double worse_area_m2 = NAN;   ///< where the power fell by over 1 dB
    double ris_mean_dbm = NAN;    ///< what tiles send here; in a keep-out region, all of it is parasitic
    double ris_max_dbm = NAN;
    std::vector<float> quantiles;  ///< of the power, at 0, 1, ..., 100 %
    double median_error_db = NAN;  ///< of the cells above the floor
    double p95_error_db = NAN;
    double coverage_error = 0;  ///< how far coverage_fraction would move if every cell were off by its error, one way
    double median_cell_gain_db = NAN;  ///< the median of each cell's own gain
    double better_area_m2 = NAN;       ///< where the power rose by 3 dB or more
};

/// One thing to mount.
struct Fitting {
    std::string kind;  ///< tile, plate, access point or repeater
    std::string name;
    Vec3 position;
    Vec3 facing;       ///< a unit vector; zero for an antenna that faces no way
    std::string wall;  ///< the object that it is on, if any
    std::string description;
    double sticks_out_m = NAN;  ///< a plate's front edge, from its wall
};

struct Hardware {
    std::size_t tiles = 0;  ///< with the plates
    double area_m2 = 0;
    bool needs_gain = false;  ///< a surface amplifies
    std::string description;
    std::size_t plates = 0;
    std::size_t transmitters = 0;
    std::size_t repeaters = 0;
    bool tracks = false;  ///< a tile is steered anew for each receiver
    /// Every tile and repeater, and the transmitters that the baseline lacks.
    std::vector<Fitting> fittings;
    std::vector<std::string> removed;  ///< the baseline's devices that it does without
};

/// The covered share of the whole map under other assumptions. It is estimated at a sample of the cells.
struct CoverageRange {
    static constexpr double roughness = 0.4;  ///< the scattering of rough walls, unless the scene has its own
    static constexpr double turn_deg = 1;
    static constexpr double shift_m = 0.05;

    double smooth_walls = NAN;
    double rough_walls = NAN;
    double turned = NAN;   ///< the worst of four ways for the tiles to be off by `turn_deg`; NaN without tiles
    double shifted = NAN;  ///< the same for `shift_m`
    std::size_t cells = 0;
};

struct FloorFigures {
    std::string name;
    double height = 0;                   ///< m
    std::vector<RegionFigures> regions;  ///< the whole map first; gains are over the baseline on this floor
};

struct VariantFigures {
    std::string name;
    Hardware hardware;
    std::vector<RegionFigures> regions;  ///< the whole map first; with floors, over all of them
    std::vector<FloorFigures> floors;    ///< if the study lists any
    std::optional<CoverageRange> range;  ///< for the recommended variant, its rival and the baseline
};

struct StudyResults {
    std::vector<VariantFigures> variants;
    std::size_t baseline = 0;
    double threshold_dbm = 0;
    Messages warnings;
    MapSettings settings;

    /// The variant that covers the most of the map; the smaller area of tiles and then the fifth percentile break ties.
    std::size_t winner(bool without_gain = false) const;
    /// The winner, and then the variants that are within the larger of their two errors of it.
    std::vector<std::size_t> tied() const;
    /// Of those, the one with the simplest hardware.
    std::size_t recommended() const;
    /// The best of the others, if there is one; not the baseline, and if possible not one that amplifies.
    std::optional<std::size_t> rival() const;
};

}  // namespace risray
