#include "plugin/tile/grating.hpp"

#include <algorithm>
#include <stdexcept>

namespace risray {
namespace {

Vec2 to_profile(Vec2 v, Vec2 axis) { return {cross(v, axis), dot(v, axis)}; }

}  // namespace

OrderRange Grating::propagating(Vec2 incidence, double spread) const {
    const double step = model->order_step();
    const OrderRange orders = propagating_orders(to_profile(incidence, axis), step, spread);
    const int reach = step > 0 ? static_cast<int>(2 / step) : 0;  // none beyond this propagates for any incidence
    return {std::max(orders.first, -reach), std::min(orders.last, reach)};
}

LocalSolver Grating::around(Vec2 incidence, OrderRange orders, double tolerance, double spread) const {
    LocalSolver solver = model->around(to_profile(incidence, axis), orders, tolerance, spread);
    if (axis == Vec2{0, 1}) return solver;
    const Matrix2 into{{axis.y, axis.x}, {-axis.x, axis.y}};
    if (solver.own_error)
        solver.own_error = [error = std::move(solver.own_error), into](const CVec2& field) {
            return error(into * field);
        };
    solver.solve = [solve = std::move(solver.solve), axis = axis, into, back = into.transposed()](Vec2 at) {
        Responses responses = solve(to_profile(at, axis));
        for (OrderResponse& response : responses)
            response = {back * response.electric * into, back * response.magnetic * into};
        return responses;
    };
    return solver;
}

Grating Grating::facing(const Vec3& source) const {
    if (source.z > 0) return *this;
    if (!model->transmits()) throw std::invalid_argument("the source must be in front of the tile");
    return {model->turned(), axis, offset};
}

LocalSurface Grating::lit_by(const Wave& wave, Vec2 size) const {
    const Vec3& source = wave.origin;
    const double spread = std::min(2.0, length(size) / 2 / distance_to_tile(source, size));
    const Vec2 incidence = -unit(source).xy();
    const OrderRange orders = propagating(incidence, spread);
    LocalSolver solver = facing(source).around(incidence, orders, link_tolerance, spread);
    return {orders,
            [solve = std::move(solver.solve)](Vec2 /*point*/, Vec2 at) { return solve(at); },
            [slope = shift(1), offset = offset](Vec2 point) { return AddedPath{offset + dot(slope, point), slope}; },
            solver.error_under(wave.tangential_field()),
            solver.condition,
            model->transmits()};
}

}  // namespace risray
