#include "scene/description/element_states.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace risray {
namespace {

// Along the arc, since the chord between two phases would lose magnitude.
Complex between(Complex a, Complex b, double share) {
    return std::polar(std::lerp(std::abs(a), std::abs(b), share), std::arg(a) + share * std::arg(b * std::conj(a)));
}

// Beyond the ends, their values hold.
template <class Sample, class ValueOf>
Complex interpolate(const std::map<double, Sample>& samples, double key, ValueOf value_of) {
    const auto above = samples.lower_bound(key);
    if (above == samples.begin()) return value_of(above->second);
    const auto below = std::prev(above);
    if (above == samples.end()) return value_of(below->second);
    return between(value_of(below->second), value_of(above->second),
                   (key - below->first) / (above->first - below->first));
}

}  // namespace

ElementStates interpolated_states(std::vector<StateSamples> states) {
    ElementStates result{static_cast<int>(states.size())};
    double lowest = 0;
    double highest = 1e300;
    for (const StateSamples& state : states) {
        for (const auto& [frequency, by_angle] : state) {
            if (!by_angle.contains(any_value))
                result.max_incidence = std::min(result.max_incidence, by_angle.rbegin()->first);
        }
        if (state.contains(any_value)) continue;
        lowest = std::max(lowest, state.begin()->first);
        highest = std::min(highest, state.rbegin()->first);
    }
    result.reflection = [all = std::make_shared<const std::vector<StateSamples>>(std::move(states)), lowest, highest](
                            int state, double frequency, double incidence) {
        if (frequency < lowest * (1 - 1e-9) || frequency > highest * (1 + 1e-9)) {
            throw std::invalid_argument(fmt::format("the states cover {:g} to {:g} GHz, not {:g} GHz", lowest / 1e9,
                                                    highest / 1e9, frequency / 1e9));
        }
        return interpolate((*all)[state], frequency,
                           [&](const auto& by_angle) { return interpolate(by_angle, incidence, std::identity()); });
    };
    return result;
}

}  // namespace risray
