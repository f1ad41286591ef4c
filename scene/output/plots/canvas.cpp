#include "scene/output/plots/canvas.hpp"

#include <cairo-svg.h>
#include <cairo.h>

#include <algorithm>
#include <array>
#include <map>
#include <stdexcept>

#include "scene/output/plots/png.hpp"

namespace risray {
namespace {

using SurfaceHandle = std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)>;
using ContextHandle = std::unique_ptr<cairo_t, void (*)(cairo_t*)>;

void check(cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS)
        throw std::runtime_error(std::string("cannot draw: ") + cairo_status_to_string(status));
}

// The SVG writer of Cairo 1.16 never lets go of a recording, so its commands would stay in memory.
void finish_and_destroy(cairo_surface_t* recording) {
    cairo_surface_finish(recording);
    cairo_surface_destroy(recording);
}

cairo_status_t append(void* bytes, const unsigned char* data, unsigned length) {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
}

void set_colour(cairo_t* context, Colour colour) {
    cairo_set_source_rgb(context, (colour >> 16U & 255U) / 255.0, (colour >> 8U & 255U) / 255.0,
                         (colour & 255U) / 255.0);
}

void stroke(cairo_t* context, const Pen& pen) {
    const std::array dashes{3 * pen.width, 3 * pen.width};
    set_colour(context, pen.colour);
    cairo_set_line_width(context, pen.width);
    cairo_set_dash(context, dashes.data(), pen.dashed ? 2 : 0, 0);
    cairo_stroke(context);
}

void fill_and_stroke(cairo_t* context, Colour fill, const Pen& pen) {
    set_colour(context, fill);
    cairo_fill_preserve(context);
    stroke(context, pen);
}

double measure(cairo_t* context, const std::string& words, double size, bool bold) {
    cairo_select_font_face(context, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(context, size);
    cairo_text_extents_t extents;
    cairo_text_extents(context, words.c_str(), &extents);
    return extents.x_advance;
}

void replay(cairo_surface_t* recording, cairo_surface_t* target, double scale) {
    const ContextHandle context(cairo_create(target), cairo_destroy);
    cairo_scale(context.get(), scale, scale);
    cairo_set_source_surface(context.get(), recording, 0, 0);
    cairo_paint(context.get());
    check(cairo_status(context.get()));
}

// Cairo numbers its surfaces through the whole process, which would make a picture's bytes depend on those before it.
std::string with_own_numbers(std::string svg) {
    std::map<std::string, std::size_t> numbers;
    for (const std::string stem : {"\"surface", "#surface", "source-", "\"image", "#image"}) {
        for (std::size_t at = svg.find(stem); at != std::string::npos; at = svg.find(stem, at)) {
            at += stem.size();
            const std::size_t digits = svg.find_first_not_of("0123456789", at) - at;
            if (digits == 0) continue;
            svg.replace(at, digits,
                        std::to_string(numbers.emplace(svg.substr(at, digits), numbers.size()).first->second));
        }
    }
    return svg;
}

}  // namespace

struct Canvas::Cairo {
    SurfaceHandle recording;
    ContextHandle context;
};

Canvas::Canvas(double width, double height) : size_{std::ceil(width), std::ceil(height)} {
    const cairo_rectangle_t extents{0, 0, size_.x, size_.y};
    SurfaceHandle recording(cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &extents), finish_and_destroy);
    ContextHandle context(cairo_create(recording.get()), cairo_destroy);
    cairo_font_options_t* options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_set_font_options(context.get(), options);
    cairo_font_options_destroy(options);
    cairo_set_line_join(context.get(), CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(context.get(), CAIRO_LINE_CAP_ROUND);
    cairo_ = std::make_unique<Cairo>(Cairo{std::move(recording), std::move(context)});
    box({0, 0, size_.x, size_.y}, paper);
}

Canvas::Canvas(Canvas&&) noexcept = default;
Canvas& Canvas::operator=(Canvas&&) noexcept = default;
Canvas::~Canvas() = default;

void Canvas::line(std::span<const Vec2> points, const Pen& pen) {
    for (const Vec2 point : points) cairo_line_to(cairo_->context.get(), point.x, point.y);
    stroke(cairo_->context.get(), pen);
}

void Canvas::line(Vec2 from, Vec2 to, const Pen& pen) { line(std::array{from, to}, pen); }

void Canvas::segments(std::span<const Vec2> points, const Pen& pen) {
    constexpr std::size_t points_per_stroke = 256;  // Cairo slows down on paths with many parts
    cairo_t* context = cairo_->context.get();
    for (std::size_t i = 0; i + 1 < points.size(); i += 2) {
        cairo_move_to(context, points[i].x, points[i].y);
        cairo_line_to(context, points[i + 1].x, points[i + 1].y);
        if (i % points_per_stroke == 0) stroke(context, pen);
    }
    stroke(context, pen);
}

void Canvas::polygon(std::span<const Vec2> corners, Colour fill, const Pen& outline) {
    for (const Vec2 corner : corners) cairo_line_to(cairo_->context.get(), corner.x, corner.y);
    cairo_close_path(cairo_->context.get());
    fill_and_stroke(cairo_->context.get(), fill, outline);
}

void Canvas::box(const Area& area, Colour fill) {
    cairo_rectangle(cairo_->context.get(), area.left, area.top, area.width, area.height);
    set_colour(cairo_->context.get(), fill);
    cairo_fill(cairo_->context.get());
}

void Canvas::frame(const Area& area, const Pen& pen) {
    cairo_rectangle(cairo_->context.get(), area.left, area.top, area.width, area.height);
    stroke(cairo_->context.get(), pen);
}

void Canvas::disc(Vec2 centre, double radius, Colour fill, const Pen& outline) {
    cairo_arc(cairo_->context.get(), centre.x, centre.y, radius, 0, 2 * pi);
    fill_and_stroke(cairo_->context.get(), fill, outline);
}

void Canvas::text(Vec2 at, const std::string& words, const TextStyle& style) {
    cairo_t* context = cairo_->context.get();
    const double size =
        style.size * std::clamp(style.max_width / (measure(context, words, style.size, style.bold) + 1e-9), 0.75, 1.0);
    std::string shown = words;
    for (std::size_t kept = words.size();
         kept > 0 && measure(context, shown, size, style.bold) > style.max_width + 1;) {
        --kept;
        while (kept > 0 && (static_cast<unsigned char>(words[kept]) & 0xC0U) == 0x80) --kept;
        shown = words.substr(0, kept) + "…";
    }
    const double width = measure(context, shown, size, style.bold);
    cairo_save(context);
    cairo_translate(context, at.x, at.y);
    if (style.upright) cairo_rotate(context, -pi / 2);
    cairo_move_to(context, -style.anchor.x * width, (0.86 - style.anchor.y) * size);
    cairo_text_path(context, shown.c_str());
    if (style.halo) {
        set_colour(context, paper);
        cairo_set_line_width(context, 3);
        cairo_set_dash(context, nullptr, 0, 0);
        cairo_stroke_preserve(context);
    }
    set_colour(context, ink);
    cairo_fill(context);
    cairo_restore(context);
}

double Canvas::text_width(const std::string& words, double size) {
    return measure(cairo_->context.get(), words, size, false);
}

void Canvas::image(const Area& area, std::span<const Colour> pixels, int columns) {
    const int rows = static_cast<int>(pixels.size()) / columns;
    const SurfaceHandle image(cairo_image_surface_create(CAIRO_FORMAT_RGB24, columns, rows), cairo_surface_destroy);
    check(cairo_surface_status(image.get()));
    std::ranges::copy(pixels, reinterpret_cast<Colour*>(cairo_image_surface_get_data(image.get())));
    cairo_surface_mark_dirty(image.get());
    cairo_t* context = cairo_->context.get();
    cairo_save(context);
    cairo_translate(context, area.left, area.top);
    cairo_scale(context, area.width / columns, area.height / rows);
    cairo_set_source_surface(context, image.get(), 0, 0);
    cairo_pattern_set_filter(cairo_get_source(context), CAIRO_FILTER_NEAREST);
    cairo_paint(context);
    cairo_restore(context);
}

void Canvas::clip_to(const Area& area) {
    cairo_rectangle(cairo_->context.get(), area.left, area.top, area.width, area.height);
    cairo_clip(cairo_->context.get());
}

void Canvas::unclip() { cairo_reset_clip(cairo_->context.get()); }

std::string Canvas::png(double pixels_per_point) const {
    check(cairo_status(cairo_->context.get()));
    const SurfaceHandle image(
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, static_cast<int>(size_.x * pixels_per_point),
                                   static_cast<int>(size_.y * pixels_per_point)),
        cairo_surface_destroy);
    replay(cairo_->recording.get(), image.get(), pixels_per_point);
    cairo_surface_flush(image.get());
    check(cairo_surface_status(image.get()));
    const int width = cairo_image_surface_get_width(image.get());  // at 4 bytes a pixel, rows have no padding
    const auto* pixels = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(image.get()));
    return png_bytes(
        {pixels, pixels + static_cast<std::ptrdiff_t>(width) * cairo_image_surface_get_height(image.get())}, width);
}

std::string Canvas::svg() const {
    check(cairo_status(cairo_->context.get()));
    std::string bytes;
    const SurfaceHandle svg(cairo_svg_surface_create_for_stream(append, &bytes, size_.x, size_.y),
                            cairo_surface_destroy);
    replay(cairo_->recording.get(), svg.get(), 1);
    cairo_surface_finish(svg.get());
    check(cairo_surface_status(svg.get()));
    return with_own_numbers(bytes);
}

}  // namespace risray
