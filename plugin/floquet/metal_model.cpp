#include "plugin/floquet/floquet_model.hpp"

namespace risray {
namespace {

class MetalModel final : public FloquetModel {
public:
    double order_step() const override { return 0; }
    Complex impedance(double /*position*/) const override { return 0; }

    std::shared_ptr<const FloquetModel> retuned(double /*ratio*/) const override { return metal_model(); }

    LocalSolver around(Vec2 /*incidence*/, OrderRange /*orders*/, double /*tolerance*/,
                       double /*spread*/) const override {
        return {[](Vec2 incidence) {
            return Responses{{-1.0 * Matrix2::identity(), -1.0 * Mode(incidence).admittance()}};
        }};
    }
};

}  // namespace

std::shared_ptr<const FloquetModel> metal_model() { return std::make_shared<MetalModel>(); }

}  // namespace risray
