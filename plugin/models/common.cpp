#include "plugin/models/common.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/tile/near_field.hpp"

namespace risray {

const Aperture& Aperture::checked() const {
    // The phase across a tile is summed in single precision, which holds it to 0.002 rad at this size.
    constexpr double max_wavelengths = 5000;
    if (!(frequency > 0 && size.x > 0 && size.y > 0))
        throw std::invalid_argument("a tile's size and frequency must be positive");
    if (std::max(size.x, size.y) > max_wavelengths * wavelength())
        throw std::invalid_argument("a tile's size is limited to 5000 wavelengths");
    return *this;
}

SurfaceSummary basic_summary(const Aperture& aperture, const std::optional<Steering>& steering, bool transmits) {
    SurfaceSummary summary{aperture.checked().size};
    summary.nearest_distance = nearest_valid_distance(aperture.size, aperture.wavenumber());
    summary.transmits = transmits;
    if (!steering) return summary;
    if (!transmits && (steering->crosses() || steering->comes_from_behind()))
        throw std::invalid_argument("only a stack without a ground can be steered from or to its back");
    const Vec2 incident = steering->incident();
    const double sign = incident.y < 0 ? -1 : 1;
    const Vec2 plane = length(incident) > 1e-12 ? sign * incident : steering->axis();
    summary.axis = steering->axis();
    summary.design = {sign * std::asin(length(incident)), std::atan2(plane.x, plane.y) + 0.0};
    if (steering->comes_from_behind()) summary.design.incidence = sign * pi - summary.design.incidence;
    return summary;
}

SurfaceSummary retuned(SurfaceSummary summary, const Aperture& other) {
    summary.nearest_distance = basic_summary(other, {}).nearest_distance;
    return summary;
}

const Vec3& in_front(const Wave& source, bool transmits) {
    if (!((source.origin.z > 0 || (transmits && source.origin.z < 0)) && std::isfinite(length(source.origin))))
        throw std::invalid_argument("the source must be in front of the tile");
    return source.origin;
}

double visible_share(const Wave& wave, Vec2 size) {
    double twice_area = 0;
    for (const Outline& outline : wave.visible) {
        for (std::size_t i = 0; i < outline.size(); ++i)
            twice_area += cross(outline[i], outline[(i + 1) % outline.size()]);
    }
    return wave.visible.empty() ? 1 : twice_area / (2 * size.x * size.y);
}

Scattering scatter_by_integration(const Surface& surface, double wavenumber, const PlaneWave& wave) {
    const Vec2 size = surface.summary().size;
    const double distance = 1e4 * (wavenumber * dot(size, size) + length(size));
    const std::shared_ptr<const Reradiation> lit =
        surface.illuminate({-distance * wave.direction(), to_complex(wave.electric_field()), {}, true});
    Scattering result;
    result.reflected_fraction = lit->reflected_fraction();
    result.transmitted_fraction = lit->transmitted_fraction();
    result.far_field = [lit, distance, wavenumber](const Vec3& direction) {
        const Vec3 point = distance * direction;
        return square(distance) * lag(-2 * wavenumber * distance) * lit->field({&point, 1})[0];
    };
    return result;
}

}  // namespace risray
