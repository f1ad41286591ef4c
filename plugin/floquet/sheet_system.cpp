#include "plugin/floquet/sheet_system.hpp"

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;

/// An order's TE and TM parts.
struct OrderLines {
    Mode mode;
    std::array<Line, 2> lines;

    OrderLines(const Substrate& substrate, Vec2 cosines)
        : mode(cosines), lines{substrate.line(cosines, Polarization::te), substrate.line(cosines, Polarization::tm)} {}

    Vec2 direction(int kind) const { return kind == 0 ? mode.te : mode.tm; }
};

auto along(const MatrixXcd& side, Index at, const CVec2& field) {
    return side.col(at) * field.x + side.col(at + 1) * field.y;
}

// In the yz plane TE and TM do not couple, and two systems of half the size cost a quarter.
MatrixXcd solve_by_polarization(const MatrixXcd& matrix, const MatrixXcd& right, Vec2 incidence, double& condition) {
    if (matrix.rows() == 0) return right;
    if (incidence.x != 0) return dense_solve(matrix, right, condition);
    MatrixXcd solution(right.rows(), right.cols());
    for (const Index component : {0, 1}) {
        const auto half = Eigen::seqN(component, matrix.rows() / 2, 2);
        solution(half, Eigen::all) = dense_solve(matrix(half, half), right(half, Eigen::all), condition);
    }
    return solution;
}

}  // namespace

SheetSystem::SheetSystem(Substrate substrate, double order_step, OrderRange orders, const Terms& terms)
    : substrate_(std::move(substrate)),
      step_(order_step),
      orders_(orders),
      on_fields_(MatrixXcd::Identity(index(orders.last + 1), index(orders.last + 1))),
      on_currents_(on_fields_) {
    for (int sheet = 0; sheet < substrate_.sheets(); ++sheet) {
        for (int p = 1 - orders.count(); p < orders.count(); ++p) {
            const auto [a, b, c] = terms(sheet, p);
            for (int order = orders.first + std::max(0, p); order <= orders.last + std::min(0, p); ++order) {
                const Index row = index(order, sheet);
                const Index column = index(order - p, sheet);
                on_fields_(row, column) = a;
                on_currents_(row, column) = b;
                on_currents_(row + 1, column + 1) = c;
            }
        }
    }
}

// E is the bare substrate's field, less the coupling times the currents.
MatrixXcd SheetSystem::matrix(Vec2 incidence) const {
    MatrixXcd result(on_fields_.rows(), on_fields_.cols());
    for (int order = orders_.first; order <= orders_.last; ++order) {
        const OrderLines own(substrate_, order_cosines(incidence, order, step_));
        for (int source = 0; source < substrate_.sheets(); ++source) {
            for (const int kind : {0, 1}) {
                auto column = result.col(index(order, source) + kind);
                column = along(on_currents_, index(order, source), Complex{1} * own.direction(kind));
                for (int sheet = 0; sheet < substrate_.sheets(); ++sheet) {
                    column += along(on_fields_, index(order, sheet),
                                    own.lines[kind].coupling(sheet, source) * own.direction(kind));
                }
            }
        }
    }
    return result;
}

void SheetSystem::freeze_outer_orders(Vec2 incidence, OrderRange kept, double& condition) {
    kept = {std::max(kept.first, orders_.first), std::min(kept.last, orders_.last)};
    std::vector<Index> inner;
    std::vector<Index> outer;
    for (Index i = 0; i < on_fields_.rows(); ++i)
        (i >= index(kept.first) && i < index(kept.last + 1) ? inner : outer).push_back(i);
    if (outer.empty()) return;
    const MatrixXcd full = matrix(incidence);
    const MatrixXcd elimination =
        solve_by_polarization(full(outer, outer).transpose(), full(inner, outer).transpose(), incidence, condition)
            .transpose();
    for (MatrixXcd* side : {&on_fields_, &on_currents_}) {
        MatrixXcd reduced = (*side)(inner, inner);
        subtract_product(reduced, elimination, MatrixXcd((*side)(outer, inner)));
        *side = std::move(reduced);
    }
    orders_ = kept;
}

Responses SheetSystem::solve(Vec2 incidence, OrderRange wanted, double& condition) const {
    const OrderLines incident(substrate_, incidence);
    MatrixXcd drive = MatrixXcd::Zero(on_fields_.rows(), 2);
    for (int sheet = 0; sheet < substrate_.sheets(); ++sheet) {
        for (const int kind : {0, 1})
            drive.col(kind) +=
                along(on_fields_, index(0, sheet), incident.lines[kind].lit[sheet] * incident.direction(kind));
    }
    const MatrixXcd currents = solve_by_polarization(matrix(incidence), drive, incidence, condition);

    const Matrix2 to_amplitudes = unit_fields(incident.mode).electric.inverse();
    Responses responses(static_cast<std::size_t>(substrate_.sides()) * wanted.count());
    for (int order = std::max(wanted.first, orders_.first); order <= std::min(wanted.last, orders_.last); ++order) {
        const OrderLines own(substrate_, order_cosines(incidence, order, step_));
        const OrderResponse fields = unit_fields(own.mode);
        for (int side = 0; side < substrate_.sides(); ++side) {
            const auto amplitude = [&](int kind, int driven) {
                Complex sum = order == 0 && kind == driven ? own.lines[kind].passage[side] : 0;
                for (int sheet = 0; sheet < substrate_.sheets(); ++sheet)
                    sum -= own.lines[kind].radiation[side][sheet] * currents(index(order, sheet) + kind, driven);
                return side == 0 ? sum : sum * own.lines[0].half_advance * incident.lines[0].half_advance;
            };
            const Matrix2 amplitudes =
                Matrix2{{amplitude(0, 0), amplitude(1, 0)}, {amplitude(0, 1), amplitude(1, 1)}} * to_amplitudes;
            responses[side * wanted.count() + order - wanted.first] = {fields.electric * amplitudes,
                                                                       fields.magnetic * amplitudes};
        }
    }
    return responses;
}

}  // namespace risray
