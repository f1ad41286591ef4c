#pragma once

#include "scene/calibration/fit.hpp"
#include "scene/progress.hpp"
#include "scene/reading/scene_file.hpp"

namespace risray {

struct Misfit {
    double squares;   ///< summed over the residuals; dB^2
    double variance;  ///< of an independent one
};

/// Finds the values that suit a survey. It traces a few times, coarsely, and fits on the kept paths in between.
class ValueSearch {
public:
    ValueSearch(const SceneFile& file, const Survey& survey, const Unknowns& unknowns, double no_path_dbm,
                const Progress& progress);

    /// After one trace.
    Misfit first_fit();
    /// Goes all the way, and returns the levels of `given`, the scene before any change; dBm.
    std::vector<double> finish(const Scene& given);

    /// Of the calibrated scene, at its own tolerance.
    std::vector<double> levels() const;
    /// For each point, from a fit that has not seen its place.
    std::vector<double> held_out_levels(std::span<const int> places) const;

    const Values& values() const { return values_; }
    std::vector<FittedValue> described() const;
    /// From tracing the calibrated scene.
    const Messages& warnings() const { return warnings_; }

private:
    Scene coarse_scene(const Values& values) const;
    Progress stage(const std::string& name) const;
    LevelModel trace(const Values& values) const;
    void refit();
    double cost_of_leaving(std::size_t index) const;
    void leave_doubtful_values();
    void choose_the_height();
    void settle_the_offsets();
    void add_the_folds_own_height(const Fitter& fold, std::vector<double>& levels) const;

    const SceneFile& file_;
    const Survey& survey_;
    const Unknowns& unknowns_;
    const Progress& progress_;
    Fitter fitter_;
    Values values_;
    std::optional<LevelModel> model_;
    std::map<int, LevelModel> by_height_;  // in steps from the scene's own
    double height_deviation_ = NAN;
    std::map<std::size_t, std::string> remarks_;
    Messages warnings_;
};

}  // namespace risray
