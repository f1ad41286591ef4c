#include "plugin/cell/scan.hpp"

#include <algorithm>

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

Stack stack_of(const PrintedCell& cell) {
    Stack stack{{PatternedSheet{}}, true};
    stack.layers.insert(stack.layers.end(), cell.board.begin(), cell.board.end());
    return stack;
}

Eigen::Matrix2cd as_eigen(const Matrix2& matrix) {
    return Eigen::Matrix2cd{{matrix.x.x, matrix.y.x}, {matrix.x.y, matrix.y.y}};
}

}  // namespace

ScanSystem ScanSystem::projected(const MatrixXcd& basis) const {
    const MatrixXcd rows = basis.transpose();
    return {product(rows, product(matrix, basis)), product(rows, spectra)};
}

Index ScanResponse::port_of(Vector2<int> order) const {
    const auto found = std::ranges::find(orders, order);
    return found == orders.end() ? -1 : scattering.rows() - 2 * (orders.end() - found);
}

std::vector<Matrix2> ScanResponse::reflections(const MatrixXcd& loads) const {
    const Index count = loads.cols();
    const Index wave = port_of({});
    std::vector<Matrix2> found;
    for (Index state = 0; state < loads.rows(); ++state) {
        const MatrixXcd sent = loads.row(state).asDiagonal() * scattering.topRows(count);
        double condition = 1;
        const MatrixXcd both = scattering.block(wave, wave, 2, 2) +
                               product(scattering.block(wave, 0, 2, count),
                                       dense_solve(MatrixXcd::Identity(count, count) - sent.leftCols(count),
                                                   sent.middleCols(wave, 2), condition));
        found.push_back({{both(0, 0), both(1, 0)}, {both(0, 1), both(1, 1)}});
    }
    return found;
}

CellLattice::CellLattice(const PrintedCell& cell, double frequency)
    : substrate_(stack_of(cell), speed_of_light / frequency),
      loads_(static_cast<int>(cell.loads.size())),
      wavenumber_(2 * pi * frequency / speed_of_light),
      step_{speed_of_light / frequency / cell.pitch.x, speed_of_light / frequency / cell.pitch.y},
      area_(square(wavenumber_) * cell.pitch.x * cell.pitch.y) {
    double index = 1;  // no guided wave is slower
    for (const Dielectric& layer : cell.board) index = std::max(index, std::sqrt(layer.permittivity));
    const auto highest = [&](double step) { return static_cast<int>(std::min(std::ceil(index / step), 100.0)); };
    low_ = {highest(step_.x), highest(step_.y)};
    if (std::max(low_.x, low_.y) > 4)
        throw std::invalid_argument("a cell's pitch is limited to 4 wavelengths in its board");
}

ScanSystem CellLattice::system(const CellMesh& mesh, Vec2 scan) const {
    MomentMethod method(substrate_, {scan.x, step_.x, mesh.highest_order(0), low_.x + 2},
                        {scan.y, step_.y, mesh.highest_order(1), low_.y + 2});
    method.leave_out(low_);
    const std::array terms = mesh.terms(method.x().cosines(), method.y().cosines());
    ScanSystem found{method.matrix(terms, mesh.unknowns()) / area_,
                     MatrixXcd::Zero(mesh.unknowns(), 2 * low_orders() + loads_)};
    found.spectra.topRightCorner(loads_, loads_).setIdentity();
    for (int number = 0; number < low_orders(); ++number) {
        const Index i = mesh.highest_order(0) + low_order(number).x;
        const Index j = mesh.highest_order(1) + low_order(number).y;
        for (const CurrentTerms& own : terms) {
            for (const auto& [along_x, columns, first] : own.groups) {
                for (Index at = first; const Index column : columns) {
                    found.spectra.block(at, 2 * number + own.component, along_x.cols(), 1) =
                        own.along_y(j, column) * along_x.row(i).transpose();
                    at += along_x.cols();
                }
            }
        }
    }
    return found;
}

ScanSystem CellLattice::reversed(const ScanSystem& system) const {
    ScanSystem other{system.matrix.transpose(), system.spectra};
    for (Index number = 0; number < low_orders(); ++number)
        other.spectra.middleCols(2 * number, 2) =
            system.spectra.middleCols(2 * (low_orders() - 1 - number), 2).conjugate();
    return other;
}

// With F for the spectra, the low orders add F* G F^T to the matrix, and S = direct - 2 (F U)^T Z^-1 (F* U), where U
// turns a port's wave into a field or a voltage.
ScanResponse CellLattice::respond(const ScanSystem& system, Vec2 scan, const Eigen::VectorXcd& references) const {
    const Vec2 own = folded(scan);
    const Vector2<int> shift{static_cast<int>(std::lround((scan.x - own.x) / step_.x)),
                             static_cast<int>(std::lround((scan.y - own.y) / step_.y))};
    ScanResponse response;
    const Index most_ports = system.spectra.cols();
    MatrixXcd weighted(system.spectra.rows(), most_ports);
    MatrixXcd feeds = MatrixXcd::Zero(most_ports, most_ports);
    MatrixXcd direct = MatrixXcd::Identity(most_ports, most_ports);
    weighted.rightCols(loads_) = -system.spectra.rightCols(loads_) * references.asDiagonal();
    feeds.bottomLeftCorner(loads_, loads_).diagonal() = references.real().cwiseSqrt();
    Index ports = loads_;
    for (Index number = 0; number < low_orders(); ++number) {
        const Vector2<int> order = low_order(static_cast<int>(number));
        const Vec2 cosines = own + Vec2{order.x * step_.x, order.y * step_.y};
        const Mode mode(cosines);
        const Line te = substrate_.line(cosines, Polarization::te);
        const Line tm = substrate_.line(cosines, Polarization::tm);
        weighted.middleCols(2 * number, 2) =
            system.spectra.middleCols(2 * number, 2)
                .conjugate()
                .lazyProduct(as_eigen(-1 / area_ * mode.scaling(te.coupling(0, 0), tm.coupling(0, 0))));
        if (!propagates(cosines)) continue;
        feeds.block<2, 2>(2 * number, ports) =
            as_eigen(std::sqrt(mode.w / area_) * mode.scaling(te.radiation[0][0], tm.radiation[0][0]));
        direct.block<2, 2>(ports, ports) = as_eigen(mode.scaling(te.passage[0], tm.passage[0]));
        response.orders.push_back(order - shift);
        ports += 2;
    }
    MatrixXcd matrix = system.matrix;
    subtract_product(matrix, weighted, system.spectra.transpose());
    double condition = 1;
    response.currents = dense_solve(matrix, product(system.spectra.conjugate(), 2 * feeds.leftCols(ports)), condition);
    response.scattering = direct.topLeftCorner(ports, ports);
    subtract_product(response.scattering, product(system.spectra, feeds.leftCols(ports)).transpose(),
                     response.currents);
    return response;
}

}  // namespace risray
