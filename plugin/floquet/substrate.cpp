// The line's Green's function is the product of two free solutions over their Wronskian: one that only leaves by the
// front, and one that only leaves by the back. Each is carried against its decay and scaled by the layers' own
// exp(-j q k d), so nothing overflows for an evanescent order.
#include "plugin/floquet/substrate.hpp"

#include <stdexcept>
#include <string>

namespace risray {
namespace {

struct Tangential {
    Complex electric, magnetic;
};

struct Section {
    Complex admittance, delay;

    Tangential carry(const Tangential& from) const {
        const Complex cosine = (1.0 + delay * delay) / 2.0;
        const Complex sine = (1.0 - delay * delay) / 2.0;
        return {cosine * from.electric + sine / admittance * from.magnetic,
                sine * admittance * from.electric + cosine * from.magnetic};
    }
};

// The root that decays. An exact zero would give 0 / 0, so it becomes the least that rounding could have left.
Complex normal_cosine(Complex squared) {
    const Complex root = squared == 0.0 ? Complex{0, -1e-8} : std::sqrt(squared);
    return root.imag() > 0 ? -root : root;
}

}  // namespace

Substrate::Substrate(const Stack& stack, double wavelength)
    : sheet_places_{}, back_(stack.grounded ? Back::ground : Back::air) {
    for (const auto& layer : stack.layers) {
        const auto* dielectric = std::get_if<Dielectric>(&layer);
        if (dielectric == nullptr) {
            sheet_places_.push_back(spacers_.size());
            continue;
        }
        const auto [permittivity, loss_tangent, thickness] = *dielectric;
        if (!(permittivity > 0 && loss_tangent >= 0 && thickness > 0 &&
              std::isfinite(permittivity + loss_tangent + thickness))) {
            throw std::invalid_argument(
                "a dielectric needs a positive permittivity and thickness, and a loss tangent of zero or more");
        }
        spacers_.push_back({permittivity * Complex{1, -loss_tangent}, 2 * pi * thickness / wavelength});
    }
    if (stack.layers.empty() || stack.layers.size() > Stack::max_layers || sheets() > Stack::max_sheets) {
        throw std::invalid_argument("a stack takes 1 to " + std::to_string(Stack::max_layers) + " layers, with up to " +
                                    std::to_string(Stack::max_sheets) + " sheets");
    }
    if (stack.grounded && std::holds_alternative<PatternedSheet>(stack.layers.back()))
        throw std::invalid_argument("the ground shorts the sheet that lies on it; put a dielectric between them");
}

Substrate Substrate::retuned(double frequency_ratio) const {
    Substrate other = *this;
    for (Spacer& spacer : other.spacers_) spacer.thickness *= frequency_ratio;
    return other;
}

Substrate Substrate::turned() const {
    Substrate other = *this;
    other.lit_from_behind_ = !lit_from_behind_;
    return other;
}

Line Substrate::line(Vec2 cosines, Polarization polarization) const {
    const bool is_te = polarization == Polarization::te;
    const double sine_squared = dot(cosines, cosines);
    const Complex w = normal_cosine(1 - sine_squared);
    const Tangential in_air = is_te ? Tangential{1, w} : Tangential{w, 1};

    const std::size_t count = spacers_.size();
    std::array<Section, Stack::max_layers> sections;
    std::array<Tangential, Stack::max_layers + 1> rising;
    std::array<Tangential, Stack::max_layers + 1> falling;
    rising[0] = in_air;
    falling[count] = transmits() ? in_air : back_ == Back::ground ? Tangential{0, 1} : Tangential{1, 0};
    double thickness = 0;
    for (std::size_t i = 0; i < count; ++i) {
        const Complex q = normal_cosine(spacers_[i].permittivity - sine_squared);
        sections[i] = {is_te ? q : spacers_[i].permittivity / q, std::exp(-imaginary_unit * q * spacers_[i].thickness)};
        rising[i + 1] = sections[i].carry(rising[i]);
        thickness += spacers_[i].thickness;
    }
    for (std::size_t i = count; i-- > 0;) falling[i] = sections[i].carry(falling[i + 1]);
    const Complex scale = 1.0 / (in_air.electric * falling[0].magnetic + in_air.magnetic * falling[0].electric);
    const auto delay = [&](std::size_t from, std::size_t to) {
        Complex product = 1;
        for (std::size_t i = from; i < to; ++i) product *= sections[i].delay;
        return product;
    };

    Line line;
    const Complex on_the_lit_face = lit_from_behind_ ? rising[count].electric : falling[0].electric;
    line.passage = {2.0 * in_air.magnetic * on_the_lit_face * scale - 1.0, 2.0 * w * delay(0, count) * scale};
    line.half_advance = transmits() ? lag(-w.real() * thickness / 2) : 1;
    for (int sheet = 0; sheet < sheets(); ++sheet) {
        const std::size_t place = sheet_places_[sheet];
        line.rising[sheet] = rising[place].electric;
        line.falling[sheet] = falling[place].electric * scale;
        line.to_the_next[sheet] = delay(place, sheet + 1 < sheets() ? sheet_places_[sheet + 1] : count);
        line.radiation[lit_from_behind_ ? 1 : 0][sheet] = line.falling[sheet] * delay(0, place);
        line.radiation[lit_from_behind_ ? 0 : 1][sheet] = line.rising[sheet] * delay(place, count) * scale;
        line.lit[sheet] = 2.0 * w * line.radiation[0][sheet];
    }
    return line;
}

}  // namespace risray
