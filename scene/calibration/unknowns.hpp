// The values that a calibration may change, in forms on which levels depend smoothly.
#pragma once

#include "scene/calibration/calibration_results.hpp"
#include "scene/description/scene.hpp"
#include "scene/description/survey.hpp"

namespace risray {

/// One for each unknown.
using Values = std::vector<double>;

struct Unknown {
    /// In the order of `fitted_kinds`. Offsets and tilts are added. Roughness is the scattered share, and clutter is in
    /// dB/m. The others are logarithms of a factor on the scene's own.
    enum class Kind : std::uint8_t { offset, tilt, loss, roughness, vegetation, clutter, height };

    Kind kind;
    std::string subject;
    double start, low, high;
    double spread;  ///< how far from the start it is expected to lie, as a standard deviation
    bool is_asked_for;

    /// "the loss of 'brick'"
    std::string name() const;
};

class Unknowns {
public:
    /// Throws InputError for a kind that is not known.
    Unknowns(const Scene& scene, const Survey& survey, const CalibrationRequest& request);

    const Unknown& operator[](std::size_t index) const { return all_[index]; }
    std::size_t size() const { return all_.size(); }
    Values start() const;
    bool asks_for(Unknown::Kind kind) const;

    /// In lower case; those with the most area.
    const std::vector<std::string>& materials() const { return materials_; }
    /// materials().size() if it is not among them.
    std::size_t number_of(const Material& material) const;

    static std::size_t offset(std::size_t transmitter) { return transmitter; }
    std::size_t tilt(std::size_t transmitter) const { return scene_.transmitters.size() + transmitter; }
    std::size_t loss(std::size_t material) const { return 2 * scene_.transmitters.size() + material; }
    std::size_t roughness(std::size_t material) const { return loss(material) + materials_.size(); }
    std::size_t vegetation() const { return size() - 3; }
    std::size_t clutter() const { return size() - 2; }
    std::size_t height() const { return size() - 1; }

    Woodland woodland(const Values& values) const;
    Tuning tuning(const Values& values) const;
    /// As users know it. `deviation` is the standard one of the value.
    FittedValue described(std::size_t index, double value, double deviation) const;

private:
    double shown(std::size_t index, double value) const;

    const Scene& scene_;
    std::vector<std::string> materials_;
    std::vector<Unknown> all_;
};

}  // namespace risray
