// The one door to Cairo. Positions are in points, from the top left corner.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>

#include "plugin/vectors.hpp"

namespace risray {

/// 0xRRGGBB
using Colour = std::uint32_t;

inline constexpr Colour ink = 0x222222;
inline constexpr Colour paper = 0xFFFFFF;
inline constexpr Colour faint = 0xDDDDDD;
inline constexpr Colour copper_colour = 0xB87333;

struct Area {
    double left, top, width, height;

    double right() const { return left + width; }
    double bottom() const { return top + height; }
    Vec2 centre() const { return {left + width / 2, top + height / 2}; }
};

struct Pen {
    Colour colour = ink;
    double width = 1;
    bool dashed = false;
};

struct TextStyle {
    Vec2 anchor{0, 0.5};  ///< the point of the text's box to place: (0, 0) is top left, (1, 1) bottom right
    double size = 11;
    bool bold = false;
    bool upright = false;    ///< reads from bottom to top
    bool halo = false;       ///< for text over a picture
    double max_width = 1e9;  ///< longer text is set smaller, and then cut short
};

/// A drawing that can be saved both as PNG and as SVG. Text is drawn as outlines, so it can never become markup.
class Canvas {
public:
    Canvas(double width, double height);
    Canvas(Canvas&& other) noexcept;
    Canvas& operator=(Canvas&& other) noexcept;
    ~Canvas();

    Vec2 size() const { return size_; }

    void line(std::span<const Vec2> points, const Pen& pen);
    void line(Vec2 from, Vec2 to, const Pen& pen);
    /// Each two points make a line.
    void segments(std::span<const Vec2> points, const Pen& pen);
    void polygon(std::span<const Vec2> corners, Colour fill, const Pen& outline);
    void box(const Area& area, Colour fill);
    void frame(const Area& area, const Pen& pen);
    void disc(Vec2 centre, double radius, Colour fill, const Pen& outline);
    void text(Vec2 at, const std::string& words, const TextStyle& style = {});
    double text_width(const std::string& words, double size = 11);
    /// Pixels run from the top row down.
    void image(const Area& area, std::span<const Colour> pixels, int columns);

    void clip_to(const Area& area);
    void unclip();

    std::string png(double pixels_per_point = 2) const;
    std::string svg() const;

private:
    struct Cairo;

    Vec2 size_;
    std::unique_ptr<Cairo> cairo_;
};

}  // namespace risray
