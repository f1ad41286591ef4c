// Impedance boundaries and stacks: sheets of any Z(y) on a substrate.
#include <algorithm>
#include <optional>
#include <stdexcept>

#include "plugin/floquet/fourier_series.hpp"
#include "plugin/floquet/sheet_system.hpp"

namespace risray {
namespace {

// |Z| / eta below which a cell is a short circuit. It stands for a metal sheet moved by 1/60 000 of a wavelength.
constexpr double short_circuit = 1e-4;
constexpr int max_truncation = 320;
constexpr int max_truncations_together = 480;  // over all sheets

/// Z(y) of one sheet: equal cells, or a smooth curve through samples.
class SheetProfile {
public:
    SheetProfile(std::vector<Complex> ohms, bool is_smooth) : ohms_(std::move(ohms)), values_(ohms_) {
        if (values_.empty() || values_.size() > (is_smooth ? max_impedance_samples : 128))
            throw std::invalid_argument(is_smooth ? "a period takes 1 to 4096 samples"
                                                  : "a period takes 1 to 128 cells");
        for (Complex& z : values_) {
            z /= free_space_impedance;
            if (!std::isfinite(std::abs(z))) throw std::invalid_argument("an impedance is not finite");
            if (!is_smooth && std::abs(z) < short_circuit) z = {0, short_circuit};
        }
        if (is_smooth) series_.emplace(values_);
    }

    std::vector<Complex> cells() const { return series_ ? std::vector<Complex>{} : ohms_; }
    bool is_uniform() const { return std::ranges::count(values_, values_[0]) == std::ssize(values_); }
    bool is_one_sided() const { return series_ && series_->is_one_sided(); }
    /// The least truncation that sees all of its detail.
    int detail() const {
        return series_ ? std::min(series_->bandwidth(1e-3), max_truncation / 2) : static_cast<int>(values_.size());
    }

    Complex impedance(double position) const {
        if (series_) return free_space_impedance * (*series_)(position);
        return ohms_[static_cast<std::size_t>((position - std::floor(position)) * static_cast<double>(ohms_.size())) %
                     ohms_.size()];
    }

    // Across a step E_x and J_y are continuous, so the products that converge are [1/Z] E_x and [Z] J_y.
    SheetTerms terms(int p) const {
        if (series_) return {p == 0 ? 1 : 0, series_->term(p), series_->term(p)};
        SheetTerms sum{0, p == 0 ? 1 : 0, 0};
        for (int cell = 0, count = static_cast<int>(values_.size()); cell < count; ++cell) {
            const Complex term = cell_term(cell, count, p);
            sum.a += term / values_[cell];
            sum.c += term * values_[cell];
        }
        return sum;
    }

    SheetProfile retuned(double ratio, Dispersion dispersion) const {
        std::vector<Complex> ohms = ohms_;
        for (Complex& z : ohms) z = at_frequency_ratio(z, ratio, dispersion);
        return {ohms, series_.has_value()};
    }

private:
    std::vector<Complex> ohms_;
    std::vector<Complex> values_;  // over eta
    std::optional<FourierSeries> series_;
};

class SheetModel final : public FloquetModel {
public:
    SheetModel(Substrate substrate, std::vector<SheetProfile> sheets, double order_step, Dispersion dispersion)
        : substrate_(std::move(substrate)), sheets_(std::move(sheets)), step_(order_step), dispersion_(dispersion) {
        if (step_ == 0 && !is_uniform()) throw std::invalid_argument("a sheet with unlike cells needs a 'period'");
        if (step_ != 0 && !(step_ >= 1.0 / 50 && step_ <= 1000))
            throw std::invalid_argument("the period must lie between 0.001 and 50 wavelengths");
        const auto is_too_fine = [&](const SheetProfile& sheet) {
            return std::max<double>(sheet.detail(), 2 / step_ + 8) > highest_truncation();
        };
        if (!is_uniform() && std::ranges::any_of(sheets_, is_too_fine))
            throw std::invalid_argument("so many sheets need fewer cells, or a shorter period");
    }

    double order_step() const override { return step_; }
    std::vector<Complex> cells() const override {
        return sheets_.empty() ? std::vector<Complex>{} : sheets_[0].cells();
    }
    Complex impedance(double position) const override { return sheets_.at(0).impedance(position); }

    std::shared_ptr<const FloquetModel> retuned(double ratio) const override {
        std::vector<SheetProfile> sheets;
        for (const SheetProfile& sheet : sheets_) sheets.push_back(sheet.retuned(ratio, dispersion_));
        return std::make_shared<SheetModel>(substrate_.retuned(ratio), std::move(sheets), step_ / ratio, dispersion_);
    }

    bool transmits() const override { return substrate_.transmits(); }
    std::shared_ptr<const FloquetModel> turned() const override {
        return std::make_shared<SheetModel>(substrate_.turned(), sheets_, step_, dispersion_);
    }

    LocalSolver around(Vec2 incidence, OrderRange orders, double tolerance, double spread) const override {
        const bool is_exact = is_uniform() || std::ranges::all_of(sheets_, &SheetProfile::is_one_sided);
        SheetSystem system = system_of(is_exact && !is_uniform() ? orders : OrderRange{});
        double condition = 1;
        if (is_exact) {
            system.solve(incidence, orders, condition);
            return solver_of(std::move(system), orders, 0, 0, condition);
        }
        // So many evanescent orders on each side follow the incidence; the rest are frozen.
        const int margin = std::min(8 + static_cast<int>(100 * spread), sheets_.size() > 1 ? 16 : 32);
        const auto solve_at = [&](int truncation) {
            condition = 1;
            system = system_of({-truncation, truncation});
            system.freeze_outer_orders(incidence, {orders.first - margin, orders.last + margin}, condition);
            return system.solve(incidence, orders, condition);
        };
        int truncation = std::max(20, orders.reach() + 8);
        for (const SheetProfile& sheet : sheets_) truncation = std::max(truncation, sheet.detail());
        Responses responses = solve_at(truncation);
        double error = 1;
        do {
            Responses finer = solve_at(truncation *= 2);
            error = largest_power_change(responses, finer, incidence);
            responses = std::move(finer);
        } while (error > tolerance && 2 * truncation <= highest_truncation());
        return solver_of(std::move(system), orders, truncation, error, condition);
    }

private:
    int highest_truncation() const { return std::min(max_truncation, max_truncations_together / substrate_.sheets()); }
    bool is_uniform() const { return std::ranges::all_of(sheets_, &SheetProfile::is_uniform); }

    SheetSystem system_of(OrderRange orders) const {
        return {substrate_, step_, orders, [&](int sheet, int p) { return sheets_[sheet].terms(p); }};
    }

    static LocalSolver solver_of(SheetSystem system, OrderRange orders, int truncation, double error,
                                 double condition) {
        return {[system = std::move(system), orders](Vec2 at) {
                    double as_at_the_centre = 1;
                    return system.solve(at, orders, as_at_the_centre);
                },
                truncation, condition > doubtful_condition ? 1 : error, condition};
    }

    Substrate substrate_;
    std::vector<SheetProfile> sheets_;
    double step_;
    Dispersion dispersion_;
};

}  // namespace

std::shared_ptr<const FloquetModel> stepped_model(std::vector<Complex> impedances, double order_step,
                                                  Dispersion dispersion) {
    return std::make_shared<SheetModel>(Substrate(), std::vector{SheetProfile(std::move(impedances), false)},
                                        order_step, dispersion);
}

std::shared_ptr<const FloquetModel> smooth_model(std::vector<Complex> samples, double order_step,
                                                 Dispersion dispersion) {
    return std::make_shared<SheetModel>(Substrate(), std::vector{SheetProfile(std::move(samples), true)}, order_step,
                                        dispersion);
}

std::shared_ptr<const FloquetModel> stack_model(const Stack& stack, double wavelength, double order_step,
                                                Dispersion dispersion) {
    std::vector<SheetProfile> sheets;
    for (const PatternedSheet& sheet : stack.sheets()) sheets.emplace_back(sheet.impedances, false);
    return std::make_shared<SheetModel>(Substrate(stack, wavelength), std::move(sheets), order_step, dispersion);
}

}  // namespace risray
