#include "plugin/models/periodic_tile.hpp"

#include <stdexcept>

#include "plugin/models/common.hpp"
#include "plugin/tile/far_field.hpp"
#include "plugin/tile/near_field.hpp"
#include "plugin/tile/response_table.hpp"

namespace risray {
namespace {

class PeriodicTile final : public Surface {
public:
    PeriodicTile(const Aperture& aperture, Grating grating, SurfaceSummary summary)
        : aperture_(aperture), grating_(std::move(grating)), summary_(std::move(summary)) {
        const double step = grating_.model->order_step();
        if (step > 0) summary_.period = aperture.wavelength() / step;
        summary_.axis = grating_.axis;
        front_ = std::make_shared<const ResponseTable>(grating_);
        if (grating_.model->transmits()) back_ = std::make_shared<const ResponseTable>(grating_.facing({0, 0, -1}));
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        in_front(source, summary_.transmits);
        LocalSurface surface = grating_.lit_by(source, aperture_.size);
        const Vec3 design = -summary_.design.direction();
        surface.retracing =
            source.origin.z > 0 ? Retracing{front_, back_, design} : Retracing{back_, front_, flipped(design)};
        return illuminate_surface(std::move(surface), aperture_.size, aperture_.wavenumber(), source);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        return scatter_plane_wave(grating_, aperture_.size, aperture_.wavenumber(), wave);
    }

    std::vector<Lobe> lobes(const Vec3& direction) const override { return lobes_of(grating_, direction); }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        const Aperture other{aperture_.size, frequency};
        SurfaceSummary summary = retuned(summary_, other);
        summary.synthesis = nullptr;
        const double ratio = frequency / aperture_.frequency;
        const Grating grating{grating_.model->retuned(ratio), grating_.axis, grating_.offset / ratio};
        return periodic_tile(other, grating, summary.impedance ? with_impedance(summary, grating.model) : summary);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Aperture aperture_;
    Grating grating_;
    SurfaceSummary summary_;
    std::shared_ptr<const ResponseTable> front_, back_;
};

std::shared_ptr<const Surface> boundary_tile(const Aperture& aperture, const Grating& grating,
                                             const std::optional<Steering>& steering = {}) {
    return periodic_tile(aperture, grating, with_impedance(basic_summary(aperture, steering), grating.model));
}

Vec2 turned_axis(double angle) { return {std::sin(angle), std::cos(angle)}; }

}  // namespace

std::shared_ptr<const Surface> periodic_tile(const Aperture& aperture, Grating grating, SurfaceSummary summary) {
    return std::make_shared<PeriodicTile>(aperture, std::move(grating), std::move(summary));
}

Grating steered_grating(std::shared_ptr<const FloquetModel> model, const Steering& steering) {
    if (steering.foci()) throw std::invalid_argument("cells of one period cannot focus; make a lens");
    return {std::move(model), steering.axis(), steering.wanted_order() * steering.delay()};
}

SurfaceSummary with_impedance(SurfaceSummary summary, const std::shared_ptr<const FloquetModel>& model) {
    summary.cells = model->cells();
    summary.impedance = [model](double position) { return model->impedance(position); };
    return summary;
}

std::shared_ptr<const Surface> metal_tile(const Aperture& aperture) { return boundary_tile(aperture, {metal_model()}); }

std::shared_ptr<const Surface> paper_tile(const Aperture& aperture, const RationalProfile& profile) {
    return boundary_tile(aperture, steered_grating(rational_model(profile), profile.steering), profile.steering);
}

std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, double period,
                                            const std::vector<Complex>& impedances, Dispersion dispersion,
                                            double axis) {
    return boundary_tile(aperture,
                         {stepped_model(impedances, aperture.wavelength() / period, dispersion), turned_axis(axis)});
}

std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, const Steering& steering,
                                            const std::vector<Complex>& impedances, Dispersion dispersion) {
    return boundary_tile(
        aperture, steered_grating(stepped_model(impedances, steering.order_step(), dispersion), steering), steering);
}

std::shared_ptr<const Surface> impedance_tile(const Aperture& aperture, double period,
                                              const std::vector<Complex>& samples, Dispersion dispersion, double axis) {
    return boundary_tile(aperture,
                         {smooth_model(samples, aperture.wavelength() / period, dispersion), turned_axis(axis)});
}

std::shared_ptr<const Surface> stack_tile(const Aperture& aperture, std::optional<double> period, const Stack& stack,
                                          Dispersion dispersion, double axis) {
    SurfaceSummary summary = basic_summary(aperture, {}, !stack.grounded);
    summary.stack = std::make_shared<const Stack>(stack);
    const double step = period ? aperture.wavelength() / *period : 0;
    return periodic_tile(aperture, {stack_model(stack, aperture.wavelength(), step, dispersion), turned_axis(axis)},
                         std::move(summary));
}

}  // namespace risray
