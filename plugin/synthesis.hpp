// Finds the reactances of a period's cells by optimizing through the mode-matching solver.
#pragma once

#include <limits>
#include <map>

#include "plugin/profile/paper_profiles.hpp"
#include "plugin/profile/stack.hpp"
#include "plugin/surface.hpp"

namespace risray {

/// A stack whose sheets are to be designed. They need no cells yet.
struct Board {
    Stack stack;
    double frequency = 0;  ///< of the design; Hz
};

struct DesignGoal {
    Steering steering;
    int cells = 8;
    double resistance = 0;  ///< of each cell; ohm
    double min_reactance = -std::numeric_limits<double>::infinity();
    double max_reactance = std::numeric_limits<double>::infinity();
    std::vector<double> states;  ///< if not empty, the only reactances allowed
    std::vector<Polarization> polarizations{Polarization::te};
    std::vector<double> frequency_ratios{1};   ///< to hold, as multiples of the design frequency
    std::vector<double> incidence_offsets{0};  ///< to hold, along the profile's axis; rad
    Dispersion dispersion = Dispersion::none;
    std::map<int, double> split;  ///< wanted shares of the power, by order; empty for all of it in the steered one
    std::map<int, double> caps;   ///< the largest power fraction allowed, by order
    double error = 0.03;          ///< of manufacture: the standard deviation of each reactance, as a share of it
    unsigned seed = 1;
    std::optional<Board> board{};  ///< without one, the cells are an impedance boundary
    /// As `split` and `caps`, for the orders across the tile from the source. The two splits are shares of one whole.
    std::map<int, double> transmitted_split{}, transmitted_caps{};
    bool is_phased = false;  ///< whether its tile is shifted so that the beam has the steering's phase, as in a panel
};

/// Efficiency is the power fraction in the wanted orders. All figures come from a converged truncation.
struct Design {
    std::vector<Complex> impedances;        ///< ohm; on a board, sheet after sheet
    std::map<int, double> power_fractions;  ///< at the design's frequency and angle, in its first polarization
    double efficiency = 0;                  ///< there
    double worst_efficiency = 0;            ///< over every frequency, angle and polarization to hold
    double error = 0;                       ///< the goal's
    Dispersion dispersion = Dispersion::none;
    double mean_with_error = 0;  ///< of `efficiency`, over 32 seeded draws of the manufacturing error
    double worst_with_error = 0;
    bool caps_hold = true;
    int truncation_order = 0;
    double truncation_error = 0;
    std::map<int, double> transmitted_fractions{};
};

/// The same goal gives the same design. Throws std::invalid_argument for a goal that cannot be met in principle,
/// such as power in an order that does not propagate.
Design synthesize(const DesignGoal& goal);

/// The 2^bits reactances whose reflection phases are evenly spaced, for a TE wave at the design's incidence.
std::vector<double> evenly_phased_states(int bits, const Steering& steering);

}  // namespace risray
