// The infinite surface, solved for its orders: the boundary condition E_t = Z(y) z x H_t, or a stack of sheets.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "plugin/floquet/modes.hpp"
#include "plugin/profile/paper_profiles.hpp"
#include "plugin/profile/stack.hpp"

namespace risray {

/// One order, as linear maps of the incident tangential electric field.
struct OrderResponse {
    Matrix2 electric;  ///< B_n
    Matrix2 magnetic;  ///< eta Y_n B_n, which stays finite where the order grazes
};

/// Those of an order whose TE electric and TM magnetic amplitudes are the two columns.
inline OrderResponse unit_fields(const Mode& mode) {
    const Complex one = 1;
    return {{one * mode.te, mode.w * mode.tm}, {mode.w * mode.te, one * mode.tm}};
}

/// One entry for each reflected order of an OrderRange. If the surface transmits, the same orders on its other side
/// follow, as their mirror images in it.
using Responses = std::vector<OrderResponse>;

/// A solver for incidences close to one direction, at a truncation that has settled there.
struct LocalSolver {
    std::function<Responses(Vec2 incidence)> solve;
    int truncation_order = 0;     ///< 0 where no order is dropped
    double truncation_error = 0;  ///< estimated error of the power fractions
    double condition = 1;         ///< estimated, of the dense systems that it solves
    /// The error under one incident tangential field, where that can be far less than the worst polarization's.
    std::function<double(const CVec2& incident)> own_error{};

    double error_under(const CVec2& incident) const {
        return own_error && squared_norm(incident) > 1e-200 ? own_error(incident) : truncation_error;
    }
};

class FloquetModel {
public:
    virtual ~FloquetModel() = default;

    /// Wavelength over period; 0 for a uniform surface.
    virtual double order_step() const = 0;

    /// Ohm, at y = position * period.
    virtual Complex impedance(double position) const = 0;
    /// Of a stepped profile; ohm.
    virtual std::vector<Complex> cells() const { return {}; }

    /// Raises the truncation, where there is one, until power fractions move by less than `tolerance`.
    /// `orders` must hold every order that propagates. `spread` is how far from `incidence` the solver will be used.
    virtual LocalSolver around(Vec2 incidence, OrderRange orders, double tolerance, double spread = 0) const = 0;

    /// The same surface, with its period kept, at `ratio` times the frequency.
    virtual std::shared_ptr<const FloquetModel> retuned(double ratio) const = 0;

    virtual bool transmits() const { return false; }
    /// Of one that does: its mirror image, whose front is this one's back.
    virtual std::shared_ptr<const FloquetModel> turned() const { return nullptr; }
};

std::shared_ptr<const FloquetModel> metal_model();

std::shared_ptr<const FloquetModel> rational_model(const RationalProfile& profile);

/// Equal cells from y = 0 towards +y; ohm.
std::shared_ptr<const FloquetModel> stepped_model(std::vector<Complex> impedances, double order_step,
                                                  Dispersion dispersion = Dispersion::none);

inline constexpr std::size_t max_impedance_samples = 4096;

/// The smooth curve through M samples at y = i period / M; ohm.
std::shared_ptr<const FloquetModel> smooth_model(std::vector<Complex> samples, double order_step,
                                                 Dispersion dispersion = Dispersion::none);

/// `order_step` may be 0 if every sheet is uniform.
std::shared_ptr<const FloquetModel> stack_model(const Stack& stack, double wavelength, double order_step,
                                                Dispersion dispersion = Dispersion::none);

/// Sends all the power through into one order, whatever the wave. No hardware does, but it is quick to solve.
std::shared_ptr<const FloquetModel> ideal_refractor(double order_step, int order);

/// An order's power flow along z over that of the incident wave, whose tangential field is `incident`.
double power_fraction(const OrderResponse& response, Vec2 incidence, const CVec2& incident);

/// The largest difference in any order's power fraction.
double power_change(const Responses& a, const Responses& b, Vec2 incidence, const CVec2& incident);
/// The same under TE or TM incidence.
double largest_power_change(const Responses& a, const Responses& b, Vec2 incidence);

}  // namespace risray
