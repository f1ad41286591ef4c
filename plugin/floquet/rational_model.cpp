// Z = eta (a + b psi) / (c + d psi). With the denominator multiplied out, each order couples only to the one
// before it. Counting m in the steering direction, and with f_m = (c + a Y_m) B_m:
//
//     f_m = -(d + b Y_{m-1}) B_{m-1} + [m = 0] (a Y_0 - c) + [m = 1] (b Y_0 - d).
#include <algorithm>

#include "plugin/floquet/floquet_model.hpp"

namespace risray {
namespace {

constexpr int paper_truncation = 30;

class Recurrence {
public:
    Recurrence(const RationalProfile& profile, double step, Vec2 incidence)
        : profile_(profile), incidence_(incidence), sign_(profile.steering.wanted_order()), step_(step) {
        const Matrix2 admittance = Mode(incidence).admittance();
        specular_source_ = profile.a * admittance - profile.c * Matrix2::identity();
        steered_source_ = profile.b * admittance - profile.d * Matrix2::identity();
    }

    // Exact Fourier coefficients: nothing lies on the far side of order 0, so no truncation is needed.
    Responses solve_one_sided(OrderRange orders) const {
        Responses responses(orders.count());
        Matrix2 f = specular_source_;
        for (int m = 0; orders.contains(sign_ * m); ++m) {
            responses[sign_ * m - orders.first] = response(m, f);
            f = transfer(m) * f;
            if (m == 0) f = f + steered_source_;
        }
        return responses;
    }

    // The paper's method, for a profile with a pole. At 2N + 1 samples offset by half a step,
    // psi^(2N + 1) = -1, so order N feeds order -N with its sign turned and the recurrence closes in a ring.
    Responses solve_ring(OrderRange orders, int truncation) const {
        Responses responses(orders.count());
        std::vector<Matrix2> transfers;
        Matrix2 loop = Matrix2::identity();
        Matrix2 driven;
        const int count = 2 * truncation + 1;
        const auto order_at = [&](int place) { return place <= truncation ? place : place - count; };
        for (int place = 0; place < count; ++place) {
            transfers.push_back((place == truncation ? -1.0 : 1.0) * transfer(order_at(place)));
            loop = transfers.back() * loop;
            driven = place == 0 ? steered_source_ : transfers.back() * driven;
        }
        Matrix2 f = (Matrix2::identity() - loop).inverse() * (driven + specular_source_);
        for (int place = 0; place < count; ++place) {
            const int m = order_at(place);
            if (orders.contains(sign_ * m)) responses[sign_ * m - orders.first] = response(m, f);
            f = transfers[place] * f;
            if (place == 0) f = f + steered_source_;
        }
        return responses;
    }

private:
    Mode mode(int m) const { return Mode(order_cosines(incidence_, sign_ * m, step_)); }

    OrderResponse response(int m, const Matrix2& f) const {
        const Mode order = mode(m);
        const Complex te = 1.0 / (profile_.c + profile_.a * order.w);
        const Complex tm = 1.0 / (profile_.c * order.w + profile_.a);
        return {order.scaling(te, order.w * tm) * f, order.scaling(order.w * te, tm) * f};
    }

    // Takes f_m to f_{m+1}.
    Matrix2 transfer(int m) const {
        const Mode order = mode(m);
        const auto& [steering, a, b, c, d] = profile_;
        return order.scaling(-(d + b * order.w) / (c + a * order.w), -(d * order.w + b) / (c * order.w + a));
    }

    const RationalProfile& profile_;
    Vec2 incidence_;
    int sign_;
    double step_;
    Matrix2 specular_source_;
    Matrix2 steered_source_;
};

class RationalModel final : public FloquetModel {
public:
    RationalModel(const RationalProfile& profile, double step) : profile_(profile), step_(step) {}

    double order_step() const override { return step_; }
    Complex impedance(double position) const override { return profile_.impedance(position); }

    std::shared_ptr<const FloquetModel> retuned(double ratio) const override {
        return std::make_shared<RationalModel>(profile_, step_ / ratio);
    }

    LocalSolver around(Vec2 incidence, OrderRange orders, double tolerance, double /*spread*/) const override {
        if (!profile_.is_reactive()) {
            return {[profile = profile_, step = step_, orders](Vec2 at) {
                return Recurrence(profile, step, at).solve_one_sided(orders);
            }};
        }
        // The pole keeps the shares from settling as N grows, so N stays the paper's wherever that is enough.
        const int truncation = std::max(paper_truncation, static_cast<int>(2 / order_step()) + 2);
        LocalSolver solver{[profile = profile_, step = step_, orders, truncation](Vec2 at) {
                               return Recurrence(profile, step, at).solve_ring(orders, truncation);
                           },
                           truncation};
        if (tolerance >= 1) return solver;
        const Responses coarse = solver.solve(incidence);
        const Responses fine = Recurrence(profile_, step_, incidence).solve_ring(orders, 2 * truncation);
        solver.truncation_error = largest_power_change(coarse, fine, incidence);
        solver.own_error = std::bind_front(power_change, coarse, fine, incidence);
        return solver;
    }

private:
    RationalProfile profile_;
    double step_;
};

}  // namespace

std::shared_ptr<const FloquetModel> rational_model(const RationalProfile& profile) {
    return std::make_shared<RationalModel>(profile, profile.steering.order_step());
}

}  // namespace risray
