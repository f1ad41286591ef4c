#include <algorithm>
#include <stdexcept>

#include "plugin/models/common.hpp"
#include "plugin/tile/far_field.hpp"
#include "plugin/tile/near_field.hpp"

namespace risray {
namespace {

// Orders count in the steering direction. Where more than these propagate, the period is so long that they are weak.
constexpr OrderRange lens_orders{-3, 3};

class LensTile final : public Surface {
public:
    LensTile(const Aperture& aperture, ProfileDesign design, const Steering& steering, double design_frequency)
        : aperture_(aperture),
          design_(design),
          steering_(steering),
          ratio_(aperture.frequency / design_frequency),
          summary_(basic_summary(aperture, steering)) {
        if (!steering.foci()) throw std::invalid_argument("a lens needs a focusing steering");
        summary_.impedance = [profile = design(steering)](double position) { return profile.impedance(position); };
        summary_.period = ratio_ * aperture.wavelength() / steering.order_step();
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        in_front(source);
        const auto solve = [lens = *this](Vec2 point, Vec2 incidence) {
            const auto [grating, sign] = lens.grating_at(point);
            Responses responses = grating.around(incidence, lens_orders, 1).solve(incidence);
            if (sign < 0) std::ranges::reverse(responses);
            return responses;
        };
        const auto added_path = [steering = steering_, ratio = ratio_](Vec2 point) {
            return steering.added_path(point) * (1 / ratio);
        };
        const Grating central = grating_at({}).first;
        const Vec2 incidence = -unit(source.origin).xy();
        const double error =
            central.around(incidence, central.propagating(incidence), doubtful_truncation_error / 10).truncation_error;
        return illuminate_surface({lens_orders, solve, added_path, error}, aperture_.size, aperture_.wavenumber(),
                                  source);
    }

    // The orders are those of the tile's centre.
    Scattering scatter(const PlaneWave& wave) const override {
        Scattering result = scatter_plane_wave(grating_at({}).first, aperture_.size, aperture_.wavenumber(), wave);
        result.far_field = scatter_by_integration(*this, aperture_.wavenumber(), wave).far_field;
        return result;
    }

    std::vector<Lobe> lobes(const Vec3& direction) const override { return lobes_of(grating_at({}).first, direction); }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        return std::make_shared<LensTile>(Aperture{aperture_.size, frequency}, design_, steering_,
                                          aperture_.frequency / ratio_);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    // With its wanted order. Near a mirror's angles the response no longer changes, so the period is capped there.
    std::pair<Grating, int> grating_at(Vec2 point) const {
        const Vec3 here{point.x, point.y, 0};
        const Steering local = Steering::towards(steering_.foci()->from - here, steering_.foci()->to - here, 0.02);
        return {{rational_model(design_(local))->retuned(ratio_), local.axis()}, local.wanted_order()};
    }

    Aperture aperture_;
    ProfileDesign design_;
    Steering steering_;
    double ratio_;  // of this frequency to the design's
    SurfaceSummary summary_;
};

}  // namespace

std::shared_ptr<const Surface> lens_tile(const Aperture& aperture, ProfileDesign design, const Steering& steering) {
    return std::make_shared<LensTile>(aperture, design, steering, aperture.frequency);
}

}  // namespace risray
