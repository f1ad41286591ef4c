// Drawings show the tile from its front with `up` at the top, so the tile's +y points left. All sheets are seen that
// way.
#include "scene/output/copper_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/design_files.hpp"
#include "scene/output/files.hpp"
#include "scene/output/plots/axes.hpp"
#include "scene/output/table.hpp"

namespace risray {
namespace {

struct DrawnShape {
    int sheet;
    std::array<Vec2, 4> corners;  // in the drawing; mm
};

/// Where the profile's own x and y lie in the tile.
struct Laying {
    Vec2 axis{0, 1};
    double shift = 0;

    Vec2 in_the_tile(Vec2 own) const { return own.x * Vec2{axis.y, -axis.x} + (own.y + shift) * axis; }

    DrawnShape drawn(int sheet, Vec2 low, Vec2 high) const {
        DrawnShape shape{sheet, {low, {high.x, low.y}, high, {low.x, high.y}}};
        for (Vec2& corner : shape.corners) corner = 1e3 * Vec2{-in_the_tile(corner).y, in_the_tile(corner).x};
        return shape;
    }
};

double centre_of(const Copper& copper, const CopperShape& shape) {
    return (shape.column + 0.5) * copper.period / copper.columns;
}

std::vector<DrawnShape> one_period(const Copper& copper) {
    std::vector<DrawnShape> shapes;
    for (const CopperShape& shape : copper.shapes) {
        const Vec2 centre{0, centre_of(copper, shape)};
        shapes.push_back(Laying{}.drawn(shape.sheet, centre - Vec2{shape.length, shape.width} / 2,
                                        centre + Vec2{shape.length, shape.width} / 2));
    }
    return shapes;
}

// Only shapes that lie wholly on the tile. The pieces of a strip are joined.
std::vector<DrawnShape> whole_tile(const Copper& copper, const Laying& laying, Vec2 size) {
    const auto reach = [&](double step) { return static_cast<int>(length(size) / 2 / step) + 2; };
    const auto is_on_it = [&](Vec2 corner) {
        return std::abs(corner.x) <= 500 * size.y && std::abs(corner.y) <= 500 * size.x;
    };
    std::vector<DrawnShape> shapes;
    for (int period = -reach(copper.period); period <= reach(copper.period); ++period) {
        for (const CopperShape& shape : copper.shapes) {
            const Vec2 half = Vec2{shape.length, shape.width} / 2;
            bool joins = false;
            for (int row = -reach(copper.pitch); row <= reach(copper.pitch); ++row) {
                const Vec2 centre{row * copper.pitch, period * copper.period + centre_of(copper, shape)};
                const DrawnShape drawn = laying.drawn(shape.sheet, centre - half, centre + half);
                if (!std::ranges::all_of(drawn.corners, is_on_it)) continue;
                if (joins) std::copy_n(&drawn.corners[1], 2, &shapes.back().corners[1]);
                if (!joins) shapes.push_back(drawn);
                joins = shape.is_strip;
            }
        }
    }
    return shapes;
}

// Release 12, which every program reads: closed polylines, in millimetres.
std::string dxf_of(std::span<const DrawnShape> shapes, const DrawnShape& outline) {
    std::string text =
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n";
    const auto add = [&](const DrawnShape& shape, const std::string& layer) {
        text += fmt::format("0\nPOLYLINE\n8\n{}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n1\n", layer);
        for (const Vec2 corner : shape.corners)
            text += fmt::format("0\nVERTEX\n8\n{}\n10\n{:.5f}\n20\n{:.5f}\n", layer, corner.x + 0.0, corner.y + 0.0);
        text += fmt::format("0\nSEQEND\n8\n{}\n", layer);
    };
    add(outline, "OUTLINE");
    for (const DrawnShape& shape : shapes) add(shape, fmt::format("SHEET{}", shape.sheet + 1));
    return text + "0\nENDSEC\n0\nEOF\n";
}

Canvas plot_copper(const DesignedTile& designed) {
    constexpr int rows = 2;
    const Copper& copper = *designed.copper;
    const Interval across{-1e3 * copper.period, 0};
    const Interval along{-500 * copper.pitch, 1e3 * (rows - 0.5) * copper.pitch};
    const double scale = std::min(640 / across.span(), 240 / along.span());
    const double row_height = scale * along.span() + 62;
    const int sheets = copper.shapes.back().sheet + 1;
    Canvas canvas(std::max(520.0, scale * across.span() + 110), 52 + sheets * row_height);
    draw_title(canvas, "Copper: " + designed.tile.name, "one period and two rows, seen from the front");
    for (int sheet = 0; sheet < sheets; ++sheet) {
        const Axes axes{{72, 58 + sheet * row_height, scale * across.span(), scale * along.span()}, across, along};
        for (const DrawnShape& shape : one_period(copper)) {
            for (int row = 0; shape.sheet == sheet && row < rows; ++row) {
                std::array<Vec2, 4> corners = shape.corners;
                for (Vec2& corner : corners) corner = axes(corner + Vec2{0, 1e3 * row * copper.pitch});
                canvas.polygon(corners, copper_colour, {copper_colour, 0.3});
            }
        }
        axes.draw(canvas, fmt::format("sheet {}: −y (mm)", sheet + 1), "x (mm)");
    }
    return canvas;
}

}  // namespace

std::string copper_text(const DesignedTile& designed) {
    const Copper& copper = *designed.copper;
    Table table{{"sheet", "column", "shape", "length (mm)", "width (mm)"}, 0};
    for (const CopperShape& shape : copper.shapes) {
        table.rows.push_back({std::to_string(shape.sheet + 1), std::to_string(shape.column),
                              shape.is_strip ? "strip" : "patch", shape.is_strip ? "-" : fixed(1e3 * shape.length, 3),
                              fixed(1e3 * shape.width, 3)});
    }
    std::string text = fmt::format("As copper: {} (settled to {} points); {} with every edge etched {:g} um too far\n",
                                   percent(copper.efficiency, 2), fixed(100 * copper.error, 2),
                                   percent(copper.etched_efficiency, 2), 1e6 * Copper::etching_error);
    text +=
        orders_text(copper.power_fractions, copper.transmitted_fractions, copper.efficiency, copper.worst_efficiency);
    return text +
           fmt::format("Columns are {:.3f} mm wide, patches repeat every {:.3f} mm, and no gap is under {:g} mm\n{}",
                       1e3 * copper.period / copper.columns, 1e3 * copper.pitch, 1e3 * designed.smallest_gap,
                       table.text(2));
}

void write_copper(const DesignedTile& designed, const std::string& stem, ResultFolder& folder) {
    constexpr double max_drawn = 1e6;
    const Copper& copper = *designed.copper;
    std::string csv = "sheet,column,shape,centre_y_mm,length_mm,width_mm,pitch_mm,period_mm\n";
    for (const CopperShape& shape : copper.shapes) {
        csv += fmt::format("{},{},{},{:.5f},{:.3f},{:.3f},{:.3f},{:.5f}\n", shape.sheet + 1, shape.column,
                           shape.is_strip ? "strip" : "patch", 1e3 * centre_of(copper, shape), 1e3 * shape.length,
                           1e3 * shape.width, 1e3 * copper.pitch, 1e3 * copper.period);
    }
    folder.write(stem + "-copper.csv", csv);
    folder.write(stem + "-period.dxf", dxf_of(one_period(copper), Laying{}.drawn(0, {-copper.pitch / 2, 0},
                                                                                 {copper.pitch / 2, copper.period})));
    write_figure(plot_copper(designed), stem + "-copper", folder);
    const Vec2 size = designed.tile.size();
    if (size.x * size.y / (copper.pitch * copper.period) * static_cast<double>(copper.shapes.size()) > max_drawn)
        return;
    folder.write(stem + "-tile.dxf",
                 dxf_of(whole_tile(copper, {designed.tile.surface->summary().axis, copper.shift}, size),
                        Laying{}.drawn(0, -size / 2, size / 2)));
}

}  // namespace risray
