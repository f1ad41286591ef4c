#include "plugin/tiles.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/tile/far_field.hpp"
#include "plugin/tile/near_field.hpp"

namespace risray {
namespace {

// Highway's sine and cosine hold within 39 000 rad, and the phase across a tile must stay inside that.
constexpr double max_wavelengths = 5000;

class PeriodicTile final : public Surface {
public:
    PeriodicTile(const Aperture& aperture, Grating grating, const PlaneWave& design = {},
                 std::vector<Complex> cells = {})
        : grating_(std::move(grating)), wavenumber_(2 * pi / aperture.wavelength()) {
        const auto [x, y] = aperture.size;
        if (!(aperture.frequency > 0 && x > 0 && y > 0)) {
            throw std::invalid_argument("a tile's size and frequency must be positive");
        }
        if (std::max(x, y) > max_wavelengths * aperture.wavelength()) {
            throw std::invalid_argument("a tile's size is limited to 5000 wavelengths");
        }
        const double step = grating_.model->order_step();
        summary_ = {aperture.size,    step > 0 ? std::optional(aperture.wavelength() / step) : std::nullopt,
                    grating_.axis,    design,
                    std::move(cells), nearest_valid_distance(aperture.size, wavenumber_)};
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        return illuminate_grating(grating_, summary_.size, wavenumber_, source);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        return scatter_plane_wave(grating_, summary_.size, wavenumber_, wave);
    }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        const Aperture aperture{summary_.size, frequency};
        const Grating retuned{grating_.model->retuned(2 * pi / aperture.wavelength() / wavenumber_), grating_.axis};
        return std::make_shared<PeriodicTile>(aperture, retuned, summary_.design, summary_.cells);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Grating grating_;
    double wavenumber_;
    SurfaceSummary summary_;
};

PlaneWave design_wave(const Steering& steering) {
    const Vec2 incident = steering.incident();
    const double sign = incident.y < 0 ? -1 : 1;
    const Vec2 plane = length(incident) > 1e-12 ? sign * incident : steering.axis();
    return {sign * std::asin(length(incident)), std::atan2(plane.x, plane.y) + 0.0};
}

}  // namespace

std::shared_ptr<const Surface> metal_tile(const Aperture& aperture) {
    return std::make_shared<PeriodicTile>(aperture, Grating{metal_model()});
}

std::shared_ptr<const Surface> paper_tile(const Aperture& aperture, const RationalProfile& profile) {
    return std::make_shared<PeriodicTile>(aperture, Grating{rational_model(profile), profile.steering.axis()},
                                          design_wave(profile.steering));
}

std::shared_ptr<const Surface> stepped_tile(const Aperture& aperture, double period,
                                            const std::vector<Complex>& impedances) {
    return std::make_shared<PeriodicTile>(aperture, Grating{stepped_model(impedances, aperture.wavelength() / period)},
                                          PlaneWave{}, impedances);
}

}  // namespace risray
