// Bounded least squares in decibels, with a pull towards the scene's own values.
#pragma once

#include "scene/calibration/path_groups.hpp"

namespace risray {

struct Fit {
    Values values;
    double cost = 0;  ///< in units of the residuals' variance, so that 4 more is two standard deviations
};

/// What a survey leaves open about one unknown.
struct Doubt {
    double deviation = NAN;   ///< with all others free
    double alone = NAN;       ///< with all others known
    std::size_t partner = 0;  ///< the unknown that it is most easily taken for
};

class Fitter {
public:
    /// A point without a path counts as `no_path_dbm`.
    Fitter(const Unknowns& unknowns, const Survey& survey, double no_path_dbm);

    std::vector<std::size_t> points;  ///< those that count; at first all
    std::vector<bool> is_free;        ///< by unknown; at first those that were asked for, but for the height
    double variance = 100;            ///< of an independent residual; dB^2

    Fit fit(const LevelModel& model, Values start) const;
    /// By unknown; NaN for one that is not free.
    std::vector<Doubt> doubts(const LevelModel& model, const Values& values) const;

    /// Neighbours err alike, so each tells less than an independent point would. Sets `variance` to match.
    void weigh_residuals(const LevelModel& model, const Values& values);

private:
    struct Normals;

    Normals normals(const LevelModel& model, const Values& values) const;

    const Unknowns& unknowns_;
    const Survey& survey_;
    double no_path_dbm_;
};

}  // namespace risray
