#include "plugin/copper.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/copper/copper_solver.hpp"
#include "plugin/synthesis/minimize.hpp"

namespace risray {
namespace {

using Shapes = std::vector<CopperShape>;

constexpr double widest_column = 0.3;  // wavelengths
constexpr int max_shapes = 48;
constexpr Vector2<int> max_orders{80, 320};
constexpr double drawing_grid = 1e-6;  // m

class CopperDesigner {
public:
    CopperDesigner(const DesignGoal& goal, double smallest_gap) : goal_(goal), aims_(goal) {
        const double wavelength = speed_of_light / goal.board->frequency;
        double index = 1.9;  // no lower, so that the pitch stays well under half a wavelength
        for (const auto& layer : goal.board->stack.layers) {
            if (const auto* dielectric = std::get_if<Dielectric>(&layer))
                index = std::max(index, std::sqrt(dielectric->permittivity));
        }
        const double period = wavelength / goal.steering.order_step();
        // Then no order along x leaves, or is guided by the board.
        const double pitch = wavelength / (index + 0.5 + std::abs(aims_.waves()[0].incidence.x));
        lattice_ = {{std::round(pitch / drawing_grid) * drawing_grid, period},
                    goal.cells * static_cast<int>(std::ceil(period / goal.cells / (widest_column * wavelength))),
                    2 * pi / wavelength};
        least_ = std::max({smallest_gap, pitch / max_orders.x, period / max_orders.y}) + drawing_grid;
        if (lattice_.columns * aims_.waves()[0].substrate.sheets() > max_shapes)
            throw std::invalid_argument(
                "a period would need over 48 shapes; steer further, or use fewer cells or sheets");
        if (std::min(pitch, column_width()) < 3 * least_)
            throw std::invalid_argument("the cells are too narrow for the smallest gap; use fewer, or a smaller gap");
    }

    Copper design(const Design& design) const {
        std::vector<CopperSolver> solvers = own_solvers(false);
        Shapes best;
        double least_missing = INFINITY;
        for (const double filling : {0.6, 0.3, 0.9, 0.15}) {
            Shapes shapes = like_the_cells(design, filling);
            const double missing = improve(solvers, shapes, 80);
            if (missing < least_missing) std::tie(least_missing, best) = std::pair(missing, shapes);
            if (least_missing < 1.002 - design.efficiency) break;
        }
        std::vector<CopperSolver> fine = own_solvers(true);
        improve(fine, best, 8);
        for (CopperShape& shape : best) {
            for (double* side : {&shape.length, &shape.width}) *side = std::round(*side / drawing_grid) * drawing_grid;
        }
        return judged(best, solvers[0], fine[0]);
    }

private:
    double column_width() const { return lattice_.cell.y / lattice_.columns; }

    CopperLattice lattice_for(const HeldWave& wave, bool is_fine) const {
        CopperLattice lattice = lattice_;
        lattice.wavenumber *= wave.frequency_ratio;
        lattice.incidence = wave.incidence;
        const auto highest = [&](double side) {
            return (is_fine ? 4 : 2) * std::max(12, static_cast<int>(side / least_ / 2));
        };
        lattice.detail = {{highest(lattice.cell.x), highest(lattice.cell.y)},
                          is_fine ? Vector2<int>{7, 4} : Vector2<int>{5, 2}};
        return lattice;
    }

    std::vector<CopperSolver> own_solvers(bool are_fine) const {
        std::vector<CopperSolver> solvers;
        for (const HeldWave& wave : aims_.waves()) {
            if (wave.frequency_ratio == 1 && wave.incidence == aims_.waves()[0].incidence)
                solvers.emplace_back(wave, lattice_for(wave, are_fine));
        }
        return solvers;
    }

    // Patches of every length or width, and strips. `filling` is the share of the other side that a patch takes.
    Shapes catalogue(double filling) const {
        constexpr int steps = 32;
        const Vec2 most{lattice_.cell.x - least_, column_width() - least_};
        Shapes shapes;
        for (int step = 0; step <= steps; ++step) {
            const double share = 1.0 * step / steps;
            const double width = std::lerp(least_, most.y, share);
            if (goal_.polarizations[0] == Polarization::tm) {
                shapes.push_back({0, 0, false, std::lerp(least_, most.x, std::sqrt(filling)), width});
                continue;
            }
            shapes.push_back(
                {0, 0, false, std::lerp(least_, most.x, std::sqrt(share)), std::lerp(least_, most.y, filling)});
            if (step % 4 == 0) shapes.push_back({0, 0, true, lattice_.cell.x, width});
        }
        return shapes;
    }

    // Each column gets the shape that has its cell's reactance when it fills the whole sheet.
    Shapes like_the_cells(const Design& design, double filling) const {
        const HeldWave& wave = aims_.waves()[0];
        CopperLattice uniform = lattice_for(wave, false);
        uniform.cell.y = column_width();
        uniform.detail.orders.y = 2 * std::max(8, uniform.detail.orders.y / uniform.columns);
        uniform.columns = 1;
        CopperSolver solver(wave, uniform);
        const auto angle_of = [](double reactance) { return std::atan(2 * reactance); };  // of its reflection in air
        Shapes chosen;
        for (int sheet = 0; sheet < wave.substrate.sheets(); ++sheet) {
            std::vector<std::pair<double, CopperShape>> offers;
            for (CopperShape shape : catalogue(filling)) {
                shape.sheet = sheet;
                solver.solve({&shape, 1});
                offers.emplace_back(angle_of(solver.equivalent_impedance(sheet).imag()), shape);
            }
            for (int column = 0; column < lattice_.columns; ++column) {
                const Complex cell = design.impedances[sheet * goal_.cells + column * goal_.cells / lattice_.columns];
                const double wanted = angle_of(cell.imag() / free_space_impedance);
                const auto distance = [&](const auto& offer) { return std::abs(std::sin(offer.first - wanted)); };
                chosen.emplace_back(std::ranges::min(offers, {}, distance).second).column = column;
            }
        }
        return chosen;
    }

    static Powers powers_of(const CopperSolver& solver) {
        return [&solver](Outlet outlet) { return solver.power_fraction(outlet); };
    }

    // Returns the mean shortfall that is left.
    double improve(std::vector<CopperSolver>& solvers, Shapes& shapes, int max_evaluations) const {
        const double unit = 0.3 / lattice_.wavenumber;  // a first step is about this long
        std::vector<Variable> sizes;
        for (const CopperShape& shape : shapes) {
            sizes.push_back(
                {shape.length / unit, least_ / unit, (lattice_.cell.x - (shape.is_strip ? 0 : least_)) / unit});
            sizes.push_back({shape.width / unit, least_ / unit, (column_width() - least_) / unit});
        }
        const auto resize = [&](std::span<const double> values) {
            for (std::size_t i = 0; i < shapes.size(); ++i) {
                if (!shapes[i].is_strip) shapes[i].length = unit * values[2 * i];
                shapes[i].width = unit * values[2 * i + 1];
            }
        };
        const auto shortfall = [&](std::span<const double> values, std::span<double> gradient) {
            resize(values);
            double sum = 0;
            std::vector<Vec2> slopes(shapes.size());
            Weights weights;
            for (CopperSolver& solver : solvers) {
                solver.solve(shapes);
                sum += aims_.shortfall(powers_of(solver), weights);
                if (!gradient.empty()) solver.add_gradient(weights, slopes);
            }
            const auto count = static_cast<double>(solvers.size());
            for (std::size_t i = 0; i < gradient.size(); ++i)
                gradient[i] = unit / count * (i % 2 == 0 ? slopes[i / 2].x : slopes[i / 2].y);
            return sum / count;
        };
        const Minimum found = minimize(shortfall, sizes, max_evaluations, 2e-4);
        resize(found.place);
        return found.value;
    }

    // Moving a pattern by s turns its order n by 2 pi n s / period.
    double shift_for(const CopperSolver& solver) const {
        const Steering& steering = goal_.steering;
        const HeldWave& wave = aims_.waves()[0];
        double phase = lattice_.wavenumber * steering.delay();
        if (goal_.is_phased) {
            const auto field_of = [&](Vec2 cosines) {
                return wave.polarization == Polarization::te ? Mode(cosines).te : Mode(cosines).tm;
            };
            const Vec2 leaving = order_cosines(wave.incidence, steering.wanted_order(), wave.order_step);
            Complex beam = dot(field_of(wave.incidence), field_of(leaving)) *
                           solver.amplitude({steering.wanted_order(), steering.crosses()}, wave.polarization);
            for (const Vec2 cosines : {wave.incidence, leaving})
                beam *= steering.crosses() ? wave.substrate.line(cosines, wave.polarization).half_advance : 1;
            phase += std::arg(beam);
        }
        return std::remainder(-steering.wanted_order() * phase / (2 * pi), 1) * lattice_.cell.y + 0.0;
    }

    Copper judged(const Shapes& shapes, CopperSolver& coarse, CopperSolver& fine) const {
        Copper copper{lattice_.cell.y, lattice_.cell.x, lattice_.columns, shapes};
        coarse.solve(shapes);
        fine.solve(shapes);
        if (fine.condition() > doubtful_condition)
            throw std::invalid_argument("its system is ill-conditioned; try a larger 'smallest_gap'");
        const HeldWave& own = aims_.waves()[0];
        const OrderRange orders = propagating_orders(own.incidence, own.order_step);
        for (int order = orders.first; order <= orders.last; ++order) {
            for (int side = 0; side < own.substrate.sides(); ++side) {
                const Outlet outlet{order, side == 1};
                (side == 0 ? copper.power_fractions : copper.transmitted_fractions)[order] =
                    fine.power_fraction(outlet);
                copper.error =
                    std::max(copper.error, std::abs(fine.power_fraction(outlet) - coarse.power_fraction(outlet)));
            }
        }
        copper.shift = shift_for(fine);
        copper.efficiency = copper.worst_efficiency = aims_.efficiency(powers_of(fine));
        for (const HeldWave& wave : std::span(aims_.waves()).subspan(1)) {
            CopperSolver solver(wave, lattice_for(wave, true));
            solver.solve(shapes);
            copper.worst_efficiency = std::min(copper.worst_efficiency, aims_.efficiency(powers_of(solver)));
        }
        Shapes etched = shapes;
        for (CopperShape& shape : etched) {
            for (double* side : {&shape.length, &shape.width})
                *side = std::max(*side - 2 * Copper::etching_error, *side / 2);
        }
        fine.solve(etched);
        copper.etched_efficiency = aims_.efficiency(powers_of(fine));
        return copper;
    }

    const DesignGoal& goal_;
    Aims aims_;
    CopperLattice lattice_;
    double least_;  // gap or side; m
};

}  // namespace

Copper design_copper(const DesignGoal& goal, const Design& design, double smallest_gap) {
    if (!goal.board) throw std::invalid_argument("copper needs a board to lie on");
    if (!goal.states.empty())
        throw std::invalid_argument(
            "free shapes would not keep to its states; give a switched board as a printed 'cell'");
    if (!(smallest_gap > 0)) throw std::invalid_argument("the smallest gap must be positive");
    if (design.impedances.size() != goal.cells * goal.board->stack.sheets().size())
        throw std::invalid_argument("the design is not this goal's");
    return CopperDesigner(goal, smallest_gap).design(design);
}

}  // namespace risray
