#include "plugin/tile/far_field.hpp"

#include <stdexcept>

namespace risray {
namespace {

constexpr double power_tolerance = 2e-4;

struct Sheet {
    Vec2 cosines;
    Currents currents;
};

// E = eta H x k for a plane wave, which gives E_z without dividing by a vanishing w.
CVec3 full_field(const CVec2& electric, const CVec2& admitted, Vec2 cosines) {
    return {electric.x, electric.y, -dot(admitted, cosines)};
}

}  // namespace

Vec3 copolar_direction(const Vec3& direction, const PlaneWave& wave) {
    const Vec3 incident_te = PlaneWave{wave.incidence, wave.azimuth, Polarization::te}.electric_field();
    Vec3 te = cross(direction, Vec3{0, 0, 1});
    te = length(te) < 1e-9 ? incident_te : (dot(te, incident_te) < 0 ? -1 : 1) * unit(te);
    return wave.polarization == Polarization::te ? te : cross(direction, te);
}

Scattering scatter_plane_wave(const Grating& grating, Vec2 size, double wavenumber, const PlaneWave& wave) {
    const Vec3 direction = wave.direction();
    if (!(direction.z < 0 && propagates(direction.xy()))) {
        throw std::invalid_argument("the incidence must lie between -90 and 90 degrees");
    }
    const CVec3 field = to_complex(wave.electric_field());
    const Vec2 incidence = direction.xy();
    const CVec2 incident = field.xy();
    const OrderRange orders = grating.propagating(incidence);
    const LocalSolver solver = grating.around(incidence, orders, power_tolerance);
    const Responses responses = solver.solve(incidence);

    Scattering result;
    result.truncation_order = solver.truncation_order;
    result.truncation_error = solver.truncation_error;
    result.condition = solver.condition;
    std::vector<Sheet> sheets;
    for (int order = orders.first; order <= orders.last; ++order) {
        const Vec2 cosines = direction.xy() + grating.shift(order);
        if (!propagates(cosines)) continue;
        const Complex delay = lag(wavenumber * order * grating.offset);
        const auto& [electric, magnetic] = responses[order - orders.first];
        const OrderResponse response{delay * electric, delay * magnetic};
        const Vec3 leaving{cosines.x, cosines.y, std::sqrt(1 - dot(cosines, cosines))};
        const CVec3 reflected = full_field(response.electric * incident, response.magnetic * incident, cosines);
        result.harmonics.push_back({order, leaving, reflected, dot(reflected, copolar_direction(leaving, wave)),
                                    power_fraction(response, incidence, incident)});
        result.reflected_fraction += result.harmonics.back().power_fraction;
        sheets.push_back({cosines, order_currents(order, response, direction, field)});
    }

    result.far_field = [sheets = std::move(sheets), size, wavenumber](const Vec3& towards) {
        if (towards.z < 0) return CVec3{};
        Currents sum;
        for (const Sheet& sheet : sheets) {
            const Vec2 offset = wavenumber / 2 * (towards.xy() - sheet.cosines);
            sum = sum + sinc(offset.x * size.x) * sinc(offset.y * size.y) * sheet.currents;
        }
        return imaginary_unit * (wavenumber * size.x * size.y / (4 * pi)) * sum.radiated(towards);
    };
    return result;
}

std::vector<Lobe> lobes_of(const Grating& grating, const Vec3& direction) {
    const Vec2 incidence = direction.xy();
    const OrderRange orders = grating.propagating(incidence);
    const Responses responses = grating.around(incidence, orders, 1).solve(incidence);
    std::vector<Lobe> lobes;
    for (int order = orders.first; order <= orders.last; ++order) {
        const Vec2 cosines = incidence + grating.shift(order);
        if (!propagates(cosines)) continue;
        const OrderResponse& response = responses[order - orders.first];
        const auto field_under = [&](Polarization polarization) {
            const CVec2 incident = to_complex(PlaneWave::along(direction, polarization).electric_field()).xy();
            return std::sqrt(Mode(cosines).w.real() / -direction.z) *
                   full_field(response.electric * incident, response.magnetic * incident, cosines);
        };
        lobes.push_back({grating.shift(order), field_under(Polarization::te), field_under(Polarization::tm)});
    }
    return lobes;
}

}  // namespace risray
