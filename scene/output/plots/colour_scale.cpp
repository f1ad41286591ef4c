#include "scene/output/plots/colour_scale.hpp"

#include <algorithm>

#include "scene/results/statistics.hpp"

namespace risray {
namespace {

// Nine stops of the viridis colour map (van der Walt and Smith; public domain).
constexpr std::array<Colour, 9> ramp{0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C,
                                     0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725};

Colour mix(Colour a, Colour b, double share) {
    Colour result = 0;
    for (const unsigned shift : {0U, 8U, 16U}) {
        result |= static_cast<Colour>(std::lround(std::lerp(a >> shift & 255U, b >> shift & 255U, share))) << shift;
    }
    return result;
}

}  // namespace

ColourScale ColourScale::fitting(const std::vector<const Layer*>& layers, std::string label, double max_span) {
    constexpr std::size_t enough = 100'000;
    Layer sample;
    for (const Layer* layer : layers) {
        for (std::size_t i = 0; i < layer->size(); i += layer->size() / enough + 1) {
            if (std::isfinite((*layer)[i])) sample.push_back((*layer)[i]);
        }
    }
    if (sample.empty()) return {{-120, -40}, std::move(label)};
    const Distribution values(std::move(sample));
    const double step = values.quantile(1) - values.quantile(0) > 20 ? 5 : 1;
    const double high = step * std::ceil(values.quantile(0.999) / step);
    return {{std::clamp(step * std::floor(values.quantile(0.01) / step), high - max_span, high - step), high},
            std::move(label)};
}

Colour ColourScale::operator()(double value) const {
    if (std::isnan(value) || (std::isinf(value) && !shows_changes)) return no_path_colour;
    if (!names.empty()) return category_colour(static_cast<std::size_t>(value));
    if (shows_changes)
        return mix(0xFAFAF5, value < 0 ? 0xB35806 : 0x08519C, std::min(1.0, std::abs(value) / range.high));
    const double place = std::clamp(range.share(value), 0.0, 1.0) * (ramp.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(place), ramp.size() - 2);
    return mix(ramp[stop], ramp[stop + 1], place - static_cast<double>(stop));
}

void ColourScale::draw(Canvas& canvas, const Area& bar) const {
    draw_swatch(canvas, {bar.left, bar.bottom() + 12, bar.width, 11}, no_path_colour, "no path");
    for (std::size_t i = 0; i < names.size(); ++i)
        draw_swatch(canvas, {bar.left, bar.top + 17 * static_cast<double>(i), bar.width, 11}, category_colour(i),
                    names[i]);
    if (names.empty()) draw_bar(canvas, bar);
}

void ColourScale::draw_bar(Canvas& canvas, const Area& bar) const {
    std::array<Colour, 256> pixels{};
    for (std::size_t i = 0; i < pixels.size(); ++i)
        pixels[i] = (*this)(range.high - range.span() * static_cast<double>(i) / 255);
    canvas.image(bar, pixels, 1);
    canvas.frame(bar, {ink, 0.8});
    for (const double value : range.ticks(bar.height / 40)) {
        const Vec2 at{bar.right(), bar.bottom() - range.share(value) * bar.height};
        canvas.line(at, at + Vec2{4, 0}, {ink, 0.8});
        canvas.text(at + Vec2{7, 0}, tick_label(value), {.size = 10});
    }
    canvas.text({bar.right() + 42, bar.centre().y}, label, {.anchor = {0.5, 0}, .upright = true});
}

Colour cell_colour(const ColourScale& scale, double value, CellClass kind, CellClass counted) {
    if (kind == counted) return scale(value);
    if (kind == CellClass::outside_polygon) return paper;
    return std::isfinite(value) ? mix(scale(value), indoors_colour, 0.55) : indoors_colour;
}

void draw_swatch(Canvas& canvas, const Area& area, Colour colour, const std::string& name) {
    canvas.box(area, colour);
    canvas.frame(area, {ink, 0.8});
    canvas.text({area.right() + 7, area.centre().y}, name, {.size = 10, .max_width = 125});
}

}  // namespace risray
