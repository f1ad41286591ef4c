#include "plugin/cell/coupling.hpp"

#include <stdexcept>

namespace risray {

Vector2<int> Coupling::period_for(const CellLattice& lattice, Vector2<int> cells) {
    constexpr double least_gap = 16;  // wavelengths
    const auto side = [&](int count, double step) {
        const double least = count + std::max(std::min(count, 80) + 0.0, std::min(least_gap * step, 128.0));
        for (int power = 8;; power *= 2) {
            for (const int factor : {4, 5, 6}) {
                if (factor * power >= least && factor * power % Strips::lanes == 0) return factor * power;
            }
        }
    };
    return {side(cells.x, lattice.step().x), side(cells.y, lattice.step().y)};
}

// Rows of cells run towards -x and columns towards +y, so term (i, j) is the scan (i, -j) over the period.
// The table has a spectrum for each entry of S, and then for each of 1 - S* S with all ports counted.
CellHost::Table Coupling::solve(const ReducedCell& cell, Vector2<int> period, const CellHost& host) {
    const int loads = cell.lattice().loads();
    const std::size_t terms = static_cast<std::size_t>(period.x) * period.y;
    CellHost::Table table(2 * terms * loads * loads);
    const auto store = [&](int i, int j, const Eigen::MatrixXcd& scattering) {
        const Eigen::MatrixXcd columns = scattering.leftCols(loads);
        const Eigen::MatrixXcd loss = Eigen::MatrixXcd::Identity(loads, loads) - columns.adjoint().lazyProduct(columns);
        for (int pair = 0; pair < loads * loads; ++pair) {
            const std::size_t at = pair * terms + static_cast<std::size_t>(j % period.y) * period.x + i % period.x;
            table[at] = scattering(pair / loads, pair % loads);
            table[at + table.size() / 2] = loss(pair / loads, pair % loads);
        }
    };
    host.for_each(period.x / 2 + 1, [&](std::size_t row) {
        const int i = static_cast<int>(row);
        const bool is_its_own_reverse = 2 * i % period.x == 0;
        std::vector<double> vs(is_its_own_reverse ? period.y / 2 + 1 : period.y);
        for (int j = 0; j < std::ssize(vs); ++j) vs[j] = -j * cell.lattice().step().y / period.y;
        for (int j = 0; ScanResponse & response : cell.scans(i * cell.lattice().step().x / period.x, vs)) {
            Eigen::MatrixXcd& own = response.scattering;
            if (is_its_own_reverse && 2 * j % period.y == 0) {
                auto ports = own.topLeftCorner(loads, loads);
                ports = Eigen::MatrixXcd(ports + ports.transpose()) / 2;
            }
            store(i, j, own);
            store(period.x - i, period.y - j++, own.transpose());
        }
    });
    return table;
}

Coupling::Coupling(Vector2<int> cells, Vector2<int> period, int loads, const CellHost::Table& table)
    : scattering_(loads, cells, period, table.data()),
      loss_(loads, cells, period, &table[table.size() / 2]),
      self_(loads) {
    const Eigen::Map<const Eigen::MatrixXcd> spectra(table.data(), Eigen::Index{period.x} * period.y,
                                                     Eigen::Index{loads} * loads);
    for (int load = 0; load < loads; ++load) self_[load] = spectra.col(load * loads + load).mean();
}

Strips Coupling::packed(const Eigen::ArrayXXcd& waves) const {
    Strips strips = scattering_.zeros();
    const Complex* next = waves.data();
    for (int load = 0; load < scattering_.layers; ++load) {
        for (int row = 0; row < scattering_.cells.x; ++row) {
            for (int column = 0; column < scattering_.cells.y; ++column) strips.set(load, row, column, *next++);
        }
    }
    return strips;
}

Eigen::ArrayXXcd Coupling::unpacked(const Strips& strips) const {
    Eigen::ArrayXXcd waves(scattering_.cells.x * scattering_.cells.y, scattering_.layers);
    Complex* next = waves.data();
    for (int load = 0; load < scattering_.layers; ++load) {
        for (int row = 0; row < scattering_.cells.x; ++row) {
            for (int column = 0; column < scattering_.cells.y; ++column) *next++ = strips.get(load, row, column);
        }
    }
    return waves;
}

Eigen::ArrayXXcd Coupling::convolved(const Convolution& convolution, const Eigen::MatrixXcd& waves) const {
    const double scale = waves.norm() + 1e-150;
    return scale * unpacked(convolution * packed(waves / scale));
}

// Each corner's wave shows a quarter of the offsets.
Eigen::MatrixXcd Coupling::kernel(int from) const {
    const auto [rows, columns] = scattering_.cells;
    Eigen::MatrixXcd offsets((2 * rows - 1) * (2 * columns - 1), scattering_.layers);
    for (int corner = 0; corner < 4; ++corner) {
        const int top = corner / 2 * (rows - 1);
        const int left = corner % 2 * (columns - 1);
        Strips wave = scattering_.zeros();
        wave.set(from, top, left, 1);
        const Eigen::ArrayXXcd received = unpacked(scattering_ * wave);
        for (int row = 0; row < rows; ++row) {
            offsets.middleRows((row - top + rows - 1) * (2 * columns - 1) + columns - 1 - left, columns) =
                received.middleRows(Eigen::Index{row} * columns, columns);
        }
    }
    return offsets;
}

Eigen::MatrixXcd Coupling::operator*(const Eigen::MatrixXcd& sent) const { return convolved(scattering_, sent); }

double Coupling::dielectric_loss(const Eigen::MatrixXcd& sent) const {
    return (sent.conjugate().array() * convolved(loss_, sent)).sum().real();
}

// Each row is divided by its diagonal, 1 - self reflection (Jacobi's preconditioner).
Eigen::MatrixXcd Coupling::solve(const Eigen::MatrixXcd& reflections, const Eigen::MatrixXcd& incident,
                                 double tolerance, const Eigen::MatrixXcd& guess) const {
    const Eigen::ArrayXXcd diagonal = (1 - reflections.array().rowwise() * self_.array()).inverse();
    const Eigen::ArrayXXcd factors = reflections.array() * diagonal;
    const double scale = incident.norm() + 1e-150;
    Strips solution = guess.size() > 0 ? packed(guess / scale) : scattering_.zeros();
    if (!scattering_.solve(packed(diagonal), packed(factors), packed(factors * incident.array() / scale), tolerance,
                           solution))
        throw std::invalid_argument("the cells' coupling does not converge; give the states some resistance");
    return scale * unpacked(solution);
}

}  // namespace risray
