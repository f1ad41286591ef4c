#include "scene/reading/text/quantity.hpp"

#include <fmt/core.h>

#include <array>
#include <stdexcept>

#include "plugin/vectors.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

enum class Scale { linear, watts, shifted, decibels };

struct Unit {
    Dimension dimension;
    std::string_view symbol;
    double factor;
    Scale scale = Scale::linear;
};

using enum Dimension;

constexpr auto units = std::to_array<Unit>({
    {length, "m", 1},
    {length, "mm", 1e-3},
    {length, "cm", 1e-2},
    {length, "km", 1e3},
    {length, "um", 1e-6},
    {length, "µm", 1e-6},
    {length, "ft", 0.3048},
    {length, "in", 0.0254},
    {length, "mil", 25.4e-6},
    {frequency, "Hz", 1},
    {frequency, "kHz", 1e3},
    {frequency, "MHz", 1e6},
    {frequency, "GHz", 1e9},
    {frequency, "THz", 1e12},
    {power, "dBm", 1},
    {power, "dBW", 30, Scale::shifted},
    {power, "W", 1, Scale::watts},
    {power, "mW", 1e-3, Scale::watts},
    {power, "uW", 1e-6, Scale::watts},
    {power, "µW", 1e-6, Scale::watts},
    {power, "kW", 1e3, Scale::watts},
    {angle, "deg", 1},
    {angle, "°", 1},
    {angle, "degree", 1},
    {angle, "degrees", 1},
    {angle, "rad", 180 / pi},
    {impedance, "ohm", 1},
    {impedance, "ohms", 1},
    {impedance, "\u03A9", 1},
    {impedance, "kohm", 1e3},
    {impedance, "k\u03A9", 1e3},
    {conductivity, "S/m", 1},
    {conductivity, "mS/m", 1e-3},
    {conductivity, "MS/m", 1e6},
    {share, "%", 0.01},
    {share, "dB", 1, Scale::decibels},
    {gain, "dB", 1},
    {gain, "dBi", 1},
    {gain, "dBd", 2.15, Scale::shifted},
    {attenuation, "dB/m", 1},
    {attenuation, "dB/km", 1e-3},
    {rain, "mm/h", 1},
    {temperature, "°C", 1},
    {temperature, "C", 1},
    {temperature, "K", -273.15, Scale::shifted},
    {pressure, "hPa", 1},
    {pressure, "kPa", 10},
    {density, "g/m3", 1},
    {density, "g/m³", 1},
    {speed, "m/s", 1},
    {speed, "km/h", 1 / 3.6},
    {speed, "mph", 0.44704},
    {inductance, "H", 1},
    {inductance, "uH", 1e-6},
    {inductance, "µH", 1e-6},
    {inductance, "nH", 1e-9},
    {inductance, "pH", 1e-12},
    {capacitance, "F", 1},
    {capacitance, "uF", 1e-6},
    {capacitance, "µF", 1e-6},
    {capacitance, "nF", 1e-9},
    {capacitance, "pF", 1e-12},
    {capacitance, "fF", 1e-15},
    {voltage, "V", 1},
    {voltage, "mV", 1e-3},
});

const Unit& find_unit(std::string_view symbol, Dimension dimension) {
    std::vector<const Unit*> matches;
    std::string listed;
    for (const Unit& unit : units) {
        if (unit.dimension != dimension) continue;
        if (unit.symbol == symbol) return unit;
        if (lower(unit.symbol) == lower(symbol)) matches.push_back(&unit);
        listed += fmt::format("{}{}", listed.empty() ? "" : ", ", unit.symbol);
    }
    if (matches.size() > 1 || (matches.size() == 1 && dimension == power && symbol.starts_with('M'))) {
        throw std::invalid_argument(fmt::format("'{}' could mean milli or mega; use one of {}", symbol, listed));
    }
    if (matches.empty()) {
        throw std::invalid_argument(fmt::format("'{}' is not a unit for this value; {}", printable(symbol),
                                                listed.empty() ? "give a bare number" : "use one of " + listed));
    }
    return *matches[0];
}

}  // namespace

double parse_quantity(std::string_view text, Dimension dimension) {
    std::string_view rest = trim(text);
    const std::optional<double> number = take_number(rest);
    if (!number) throw std::invalid_argument(fmt::format("'{}' is not a finite number", printable(text)));
    rest = trim(rest);
    if (rest.empty()) return *number;
    if (rest.starts_with(',') || (rest[0] >= '0' && rest[0] <= '9')) {
        throw std::invalid_argument(
            fmt::format("write '{}' with a decimal point and without thousands separators", printable(text)));
    }
    const Unit& unit = find_unit(rest, dimension);
    if (unit.scale == Scale::shifted) return *number + unit.factor;
    const double value = unit.scale == Scale::decibels ? std::pow(10, *number / 10) : *number * unit.factor;
    if (!std::isfinite(value)) throw std::invalid_argument(fmt::format("'{}' is too large", printable(text)));
    if (unit.scale != Scale::watts) return value;
    if (!(value > 0)) throw std::invalid_argument("a power in watts must be above zero");
    return 30 + 10 * std::log10(value);
}

}  // namespace risray
