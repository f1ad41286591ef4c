#include <algorithm>
#include <stdexcept>

#include "plugin/models/common.hpp"
#include "plugin/tile/far_field.hpp"
#include "plugin/tile/near_field.hpp"

namespace risray {
namespace {

class PeriodicTile final : public Surface {
public:
    PeriodicTile(const Aperture& aperture, Grating grating, const std::optional<Steering>& steering = {},
                 std::shared_ptr<const Design> design = {})
        : aperture_(aperture),
          grating_(std::move(grating)),
          steering_(steering),
          summary_(basic_summary(aperture, steering)) {
        const double step = grating_.model->order_step();
        if (step > 0) summary_.period = aperture.wavelength() / step;
        summary_.axis = grating_.axis;
        summary_.synthesis = std::move(design);
        summary_.cells = grating_.model->cells();
        summary_.impedance = [model = grating_.model](double position) { return model->impedance(position); };
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        return illuminate_surface(grating_.lit_from(in_front(source), aperture_.size), aperture_.size,
                                  aperture_.wavenumber(), source);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        return scatter_plane_wave(grating_, aperture_.size, aperture_.wavenumber(), wave);
    }

    std::vector<Lobe> lobes(const Vec3& direction) const override { return lobes_of(grating_, direction); }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        const double ratio = frequency / aperture_.frequency;
        return std::make_shared<PeriodicTile>(
            Aperture{aperture_.size, frequency}.checked(),
            Grating{grating_.model->retuned(ratio), grating_.axis, grating_.offset / ratio}, steering_);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Aperture aperture_;
    Grating grating_;
    std::optional<Steering> steering_;
    SurfaceSummary summary_;
};

std::shared_ptr<const Surface> steered_tile(const Aperture& aperture, std::shared_ptr<const FloquetModel> model,
                                            const Steering& steering, std::shared_ptr<const Design> design = {}) {
    if (steering.foci())
        throw std::invalid_argument("cells of one period cannot focus; use an uncut profile, or elements");
    return std::make_shared<PeriodicTile>(
        aperture, Grating{std::move(model), steering.axis(), steering.wanted_order() * steering.delay()}, steering,
        std::move(design));
}

}  // namespace

std::shared_ptr<const Surface> metal_tile(const Aperture& aperture) {
    return std::make_shared<PeriodicTile>(aperture, Grating{metal_model()});
}

std::shared_ptr<const Surface> paper_tile(const Aperture& aperture, const RationalProfile& profile) {
    return steered_tile(aperture, rational_model(profile), profile.steering);
}

std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, double period,
                                            const std::vector<Complex>& impedances, Dispersion dispersion,
                                            double axis) {
    return std::make_shared<PeriodicTile>(aperture,
                                          Grating{stepped_model(impedances, aperture.wavelength() / period, dispersion),
                                                  {std::sin(axis), std::cos(axis)}});
}

std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, const Steering& steering,
                                            const std::vector<Complex>& impedances, Dispersion dispersion) {
    return steered_tile(aperture, stepped_model(impedances, steering.order_step(), dispersion), steering);
}

std::shared_ptr<const Surface> synthesized_tile(const Aperture& aperture, const DesignGoal& goal) {
    const auto design = std::make_shared<const Design>(synthesize(goal));
    return steered_tile(aperture, stepped_model(design->impedances, goal.steering.order_step(), goal.dispersion),
                        goal.steering, design);
}

}  // namespace risray
