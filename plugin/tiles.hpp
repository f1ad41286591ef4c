// The tiles that risray models. Each function throws std::invalid_argument for values that it cannot model.
#pragma once

#include <array>

#include "plugin/synthesis.hpp"

namespace risray {

struct Aperture {
    Vec2 size;             ///< along the tile's x and y; m
    double frequency = 0;  ///< Hz

    double wavelength() const { return speed_of_light / frequency; }
    double wavenumber() const { return 2 * pi / wavelength(); }
    /// Throws if it is not positive, or larger than 5000 wavelengths.
    const Aperture& checked() const;
};

/// A perfectly conducting plate.
std::shared_ptr<const Surface> metal_tile(const Aperture& aperture);

/// One of the paper's profiles: `paper_tile(aperture, optimal_profile(steering))`.
std::shared_ptr<const Surface> paper_tile(const Aperture& aperture, const RationalProfile& profile);

/// A locally periodic lens: each point has the profile that `design` gives for the angles to the steering's foci.
std::shared_ptr<const Surface> lens_tile(const Aperture& aperture, ProfileDesign design, const Steering& steering);

/// A `period` (m) of equal cells with these impedances (ohm), from the centre towards +y, or along
/// an `axis` that is turned from +y towards +x (rad).
std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, double period,
                                            const std::vector<Complex>& impedances,
                                            Dispersion dispersion = Dispersion::none, double axis = 0);

/// The same with the period and the axis that `steering` needs.
std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, const Steering& steering,
                                            const std::vector<Complex>& impedances,
                                            Dispersion dispersion = Dispersion::none);

/// How a profile is cut, as for RationalProfile::cut.
struct Cut {
    int cells = 8;
    int states = 8;
    Dispersion dispersion = Dispersion::none;
};

/// One of the paper's profiles in cells. If the steering focuses, it is a lens.
std::shared_ptr<const Surface> cut_tile(const Aperture& aperture, ProfileDesign design, const Steering& steering,
                                        const Cut& cut);

/// Any Z(y): the smooth periodic curve through M `samples` (ohm) at y = i period / M.
std::shared_ptr<const Surface> impedance_tile(const Aperture& aperture, double period,
                                              const std::vector<Complex>& samples,
                                              Dispersion dispersion = Dispersion::none, double axis = 0);

/// A stack whose sheets are all uniform needs no period.
std::shared_ptr<const Surface> stack_tile(const Aperture& aperture, std::optional<double> period, const Stack& stack,
                                          Dispersion dispersion = Dispersion::none, double axis = 0);

/// Cells that are optimized for `goal`. The summary has the design's figures. If the steering focuses, it is a lens
/// with the cells of its centre everywhere, stretched to the local period.
std::shared_ptr<const Surface> synthesized_tile(const Aperture& aperture, const DesignGoal& goal);

/// The reflection coefficients that an element can take. Metal has -1.
struct ElementStates {
    int count = 0;
    /// For a frequency (Hz) and an angle from the normal (rad). It throws for a frequency that it does not cover.
    std::function<Complex(int state, double frequency, double incidence)> reflection;
    double max_incidence = pi / 2;  ///< beyond this, `reflection` repeats its last values
    /// For the field along the tile's y, if that differs. `reflection` is then for the field along x.
    std::function<Complex(int state, double frequency, double incidence)> tm_reflection{};
};

struct ElementLayout {
    int columns = 0;          ///< towards +y
    int rows = 0;             ///< from the top (+x) down
    std::vector<int> states;  ///< row after row
    /// Of a printed cell's loads along y, if they are switched apart from those along x.
    std::vector<int> y_states{};
};

/// The states that best follow the phase that `steering` needs. Each `group` of so many columns (x) and rows (y) shares
/// one state.
ElementLayout steered_layout(const Aperture& aperture, const ElementStates& states, int columns, int rows,
                             const Steering& steering, Vector2<int> group = {1, 1});

/// A grid of antennas that each send back what they receive, times their state's reflection. They are not coupled.
std::shared_ptr<const Surface> element_tile(const Aperture& aperture, const ElementStates& states,
                                            const ElementLayout& layout, const std::optional<Steering>& steering = {});

/// The far field under one plane wave, on a grid of directions.
struct BistaticPattern {
    PlaneWave wave;
    double frequency = 0;        ///< Hz; 0 for one that holds at the tile's own frequency only
    std::vector<double> thetas;  ///< from the normal, rising; rad
    std::vector<double> phis;    ///< from +y towards +x, rising, within one turn
    /// By theta, then phi: the far field's parts along `ludwig_basis`; m.
    std::vector<CVec2> fields;
};

/// The co-polar and cross-polar unit vectors towards `direction`, by Ludwig's third definition: the wave's
/// tangential field, and z x that, carried there from the normal.
std::array<Vec3, 2> ludwig_basis(const PlaneWave& wave, const Vec3& direction);

/// A tile known by its far field alone. Each incidence needs a TE and a TM pattern.
std::shared_ptr<const Surface> table_tile(const Aperture& aperture, std::vector<BistaticPattern> patterns);

}  // namespace risray
