// The paths to each point of a survey, kept so that its level follows the unknowns without another trace.
#pragma once

#include "scene/calibration/unknowns.hpp"
#include "scene/geometry/shapes.hpp"

namespace risray {

/// What a path has met, or the mean of that over a group of paths, weighted by power.
struct Encounters {
    static constexpr int tilt_steps = 6;  ///< each way
    static constexpr double tilt_step_deg = 2.5;

    struct OfMaterial {
        float absorbed = 0;  ///< in passing through it, as the logarithm of a ratio of powers
        float mirrored = 0;  ///< how often
        float scattered = 0;
    };

    float length = 0;
    float foliage = 0;
    SmallVector<OfMaterial, 3> materials;
    std::vector<float> by_tilt;  ///< the gain at each further downtilt, over the present one; empty if none is fitted

    /// Moves this mean a share of the way to `other`.
    void blend(const Encounters& other, float share);
};

/// Paths that have met much the same.
struct PathGroup {
    double gain = 0;
    Encounters met;

    void add(double more, const Encounters& theirs);
};

/// The derivatives of a level in decibels, each with the index of its unknown.
using Slopes = std::vector<std::pair<std::size_t, double>>;

/// The levels of a survey's points. They are exact in value and slope where they were traced, and close nearby.
class LevelModel {
public:
    /// `groups` are by point, and have the gains that `traced` gives.
    LevelModel(const Unknowns& unknowns, const Scene& scene, const Survey& survey, Values traced,
               std::vector<std::vector<PathGroup>> groups);

    /// At some values, which must outlive it.
    class Levels {
    public:
        Levels(const LevelModel& model, const Values& values);

        /// Minus infinity for no path. `slopes` is replaced.
        double dbm(std::size_t point, Slopes& slopes) const;

    private:
        struct OfMaterial {
            double loss, mirrored, scattered;  // factors on those that were traced
        };

        double add_group(const PathGroup& group, std::size_t transmitter, Slopes& slopes) const;

        const LevelModel& model_;
        const Values& values_;
        std::vector<OfMaterial> materials_;
        Woodland woodland_, traced_woodland_;
    };

    /// Makes the levels at `values` equal to these.
    void anchor(const Values& values, std::span<const double> levels_dbm);

private:
    const Unknowns* unknowns_;
    const Scene* scene_;
    const Survey* survey_;
    Values traced_;
    std::vector<std::vector<PathGroup>> groups_;
};

}  // namespace risray
