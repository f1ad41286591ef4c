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

// Sides are solved as if they were the front. `sign` is that of z on the real one.
template <class T>
Vector3<T> on_side(double sign, const Vector3<T>& vector) {
    return sign > 0 ? vector : flipped(vector);
}

CVec3 radiated_by(const std::vector<Sheet>& sheets, Vec2 size, double wavenumber, const Vec3& towards) {
    Currents sum;
    for (const Sheet& sheet : sheets) {
        const Vec2 offset = wavenumber / 2 * (towards.xy() - sheet.cosines);
        sum = sum + sinc(offset.x * size.x) * sinc(offset.y * size.y) * sheet.currents;
    }
    return imaginary_unit * (wavenumber * size.x * size.y / (4 * pi)) * sum.radiated(towards);
}

}  // namespace

Vec3 copolar_direction(const Vec3& direction, const PlaneWave& wave) {
    const Vec3 incident_te = PlaneWave{wave.incidence, wave.azimuth, Polarization::te}.electric_field();
    Vec3 te = cross(direction, Vec3{0, 0, 1});
    te = length(te) < 1e-9 ? incident_te : (dot(te, incident_te) < 0 ? -1 : 1) * unit(te);
    if (wave.polarization == Polarization::te) return te;
    return direction.z * wave.direction().z > 0 ? cross(te, direction) : cross(direction, te);
}

Scattering scatter_plane_wave(const Grating& grating, Vec2 size, double wavenumber, const PlaneWave& wave) {
    const double lit = wave.direction().z < 0 ? 1 : -1;
    if (!(propagates(wave.direction().xy()) && (lit > 0 || grating.model->transmits()))) {
        throw std::invalid_argument("the incidence must lie between -90 and 90 degrees");
    }
    const Vec3 direction = on_side(lit, wave.direction());
    const CVec3 field = to_complex(on_side(lit, wave.electric_field()));
    const Vec2 incidence = direction.xy();
    const CVec2 incident = field.xy();
    const OrderRange orders = grating.propagating(incidence);
    const LocalSolver solver = grating.facing(-wave.direction()).around(incidence, orders, power_tolerance);
    const Responses responses = solver.solve(incidence);

    Scattering result;
    result.truncation_order = solver.truncation_order;
    result.truncation_error = solver.error_under(incident);
    result.condition = solver.condition;
    std::array<std::vector<Sheet>, 2> sheets;  // in front, and behind
    for (int i = 0; i < std::ssize(responses); ++i) {
        const int order = orders.first + i % orders.count();
        const bool is_reflected = i < orders.count();
        const double sign = is_reflected ? lit : -lit;
        const Vec2 cosines = incidence + grating.shift(order);
        if (!propagates(cosines)) continue;
        const Complex delay = lag(wavenumber * order * grating.offset);
        const OrderResponse response{delay * responses[i].electric, delay * responses[i].magnetic};
        const Vec3 leaving{cosines.x, cosines.y, sign * std::sqrt(1 - dot(cosines, cosines))};
        const CVec3 sent =
            on_side(sign, full_field(response.electric * incident, response.magnetic * incident, cosines));
        const double share = power_fraction(response, incidence, incident);
        (is_reflected ? result.harmonics : result.transmitted_harmonics)
            .push_back({order, leaving, sent, dot(sent, copolar_direction(leaving, wave)), share});
        (is_reflected ? result.reflected_fraction : result.transmitted_fraction) += share;
        sheets[sign > 0 ? 0 : 1].push_back(
            {cosines, order_currents(is_reflected && order == 0, response, direction, field)});
    }

    result.far_field = [sheets = std::move(sheets), size, wavenumber](const Vec3& towards) {
        const double sign = towards.z < 0 ? -1 : 1;
        return on_side(sign, radiated_by(sheets[sign > 0 ? 0 : 1], size, wavenumber, on_side(sign, towards)));
    };
    return result;
}

std::vector<Lobe> lobes_of(const Grating& grating, const Vec3& direction) {
    const Vec2 incidence = direction.xy();
    const OrderRange orders = grating.propagating(incidence);
    const Responses responses = grating.facing(-direction).around(incidence, orders, 1).solve(incidence);
    std::vector<Lobe> lobes;
    for (int i = 0; i < std::ssize(responses); ++i) {
        const Vec2 shift = grating.shift(orders.first + i % orders.count());
        const bool transmitted = i >= orders.count();
        const Vec2 cosines = incidence + shift;
        if (!propagates(cosines)) continue;
        const auto field_under = [&](Polarization polarization) {
            const CVec2 incident = to_complex(PlaneWave::along(direction, polarization).electric_field()).xy();
            return std::sqrt(Mode(cosines).w.real() / std::abs(direction.z)) *
                   on_side(transmitted ? direction.z : -direction.z,
                           full_field(responses[i].electric * incident, responses[i].magnetic * incident, cosines));
        };
        lobes.push_back({shift, field_under(Polarization::te), field_under(Polarization::tm), transmitted});
    }
    return lobes;
}

}  // namespace risray
