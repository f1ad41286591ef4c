#include "plugin/floquet/floquet_model.hpp"

#include <algorithm>

namespace risray {
namespace {

double power_flow(const CVec2& electric, const CVec2& magnetic) {
    return std::real(electric.x * std::conj(magnetic.x) + electric.y * std::conj(magnetic.y));
}

}  // namespace

double power_fraction(const OrderResponse& response, Vec2 incidence, const CVec2& incident) {
    return power_flow(response.electric * incident, response.magnetic * incident) /
           power_flow(incident, Mode(incidence).admittance() * incident);
}

double power_change(const Responses& a, const Responses& b, Vec2 incidence, const CVec2& incident) {
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i)
        largest = std::max(
            largest, std::abs(power_fraction(a[i], incidence, incident) - power_fraction(b[i], incidence, incident)));
    return largest;
}

double largest_power_change(const Responses& a, const Responses& b, Vec2 incidence) {
    const Mode mode(incidence);
    return std::max(power_change(a, b, incidence, Complex{1} * mode.te),
                    power_change(a, b, incidence, Complex{1} * mode.tm));
}

}  // namespace risray
