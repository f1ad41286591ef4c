#pragma once

#include "scene/api/simulation.hpp"

namespace risray {

struct Options {
    std::string scene;
    ExternalModels models;
    std::string output;
    bool json = false;
    bool quiet = false;
    int threads = 0;  ///< 0 for all cores
    Team team;
    std::size_t max_paths = 8;
    bool csv = false;
    int response_points = 0;
    bool impulse_response = false;
    std::vector<std::string> plots;
    bool one_term = false;
    bool exhaustive = false;
    PatternRequest pattern;
    bool table = false;
    std::vector<double> table_incidences;
    SweepRequest sweep;
    std::string sweep_from, sweep_to;  ///< with units
    CalibrationRequest calibration;
};

void run_pattern(const Options& options);
void run_design(const Options& options);
void run_sweep(const Options& options);
void run_link(const Options& options);
void run_channel(const Options& options);
void run_route(const Options& options);
void run_map(const Options& options);
void run_study(const Options& options);
void run_place(const Options& options);
void run_calibrate(const Options& options);
void run_check(const Options& options);

}  // namespace risray
