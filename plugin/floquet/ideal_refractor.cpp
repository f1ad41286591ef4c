#include "plugin/floquet/floquet_model.hpp"

namespace risray {
namespace {

class IdealRefractor final : public FloquetModel {
public:
    IdealRefractor(double step, int order) : step_(step), order_(order) {}

    double order_step() const override { return step_; }
    Complex impedance(double /*position*/) const override { return free_space_impedance; }
    bool transmits() const override { return true; }
    std::shared_ptr<const FloquetModel> turned() const override { return retuned(1); }
    std::shared_ptr<const FloquetModel> retuned(double ratio) const override {
        return ideal_refractor(step_ / ratio, order_);
    }

    LocalSolver around(Vec2 /*incidence*/, OrderRange orders, double /*tolerance*/, double /*spread*/) const override {
        return {[step = step_, order = order_, orders](Vec2 incidence) {
            constexpr double least_cosine = 0.1;  // which keeps the field of a grazing order finite
            Responses responses(2 * static_cast<std::size_t>(orders.count()));
            if (!orders.contains(order)) return responses;
            const Mode out(order_cosines(incidence, order, step));
            const Complex in_root = std::sqrt(Mode(incidence).w);
            const double out_root = std::sqrt(std::max(out.w.real(), least_cosine));
            const Matrix2 flow = Mode(incidence).scaling(in_root, 1.0 / in_root);
            responses[orders.count() + order - orders.first] = {out.scaling(1 / out_root, out.w / out_root) * flow,
                                                                out.scaling(out.w / out_root, 1 / out_root) * flow};
            return responses;
        }};
    }

private:
    double step_;
    int order_;
};

}  // namespace

std::shared_ptr<const FloquetModel> ideal_refractor(double order_step, int order) {
    return std::make_shared<IdealRefractor>(order_step, order);
}

}  // namespace risray
