#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/sections.hpp"

namespace risray {
namespace {

Ring read_area(const Value& value) {
    const std::vector<Value> corners = value.items(2, "two opposite corners, [[x, y], [x, y]]");
    const Vec2 a = corners[0].point2();
    const Vec2 b = corners[1].point2();
    if (a.x == b.x || a.y == b.y) throw value.error("the corners must differ in both x and y");
    return {a, {b.x, a.y}, b, {a.x, b.y}};
}

}  // namespace

void read_propagation(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"reflections", "transmissions", "diffraction", "reflected_diffraction"}, context.errors);
    Propagation& propagation = context.scene.propagation;
    fields.optional("reflections",
                    [&](const Value& v) { propagation.reflections = v.integer(0, limits::reflections); });
    fields.optional("transmissions",
                    [&](const Value& v) { propagation.transmissions = v.integer(0, limits::transmissions); });
    fields.optional("diffraction", [&](const Value& v) { propagation.diffraction = v.boolean(); });
    fields.optional("reflected_diffraction", [&](const Value& v) { propagation.reflected_diffraction = v.boolean(); });
}

void read_map(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"area", "height", "cell", "combine", "antenna", "samples", "polygon"}, context.errors);
    MapGrid grid;
    Vec2 extent;
    const auto cover = [&](const std::vector<Vec2>& points) {
        const auto [left, right] = std::ranges::minmax(points, {}, &Vec2::x);
        const auto [bottom, top] = std::ranges::minmax(points, {}, &Vec2::y);
        grid.corner = {left.x, bottom.y};
        extent = Vec2{right.x, top.y} - grid.corner;
    };
    fields.optional("polygon", [&](const Value& v) { cover(grid.polygon = read_outline(v)); });
    if (fields.has("area") || !fields.has("polygon")) {
        fields.required("area", [&](const Value& v) { cover(read_area(v)); });
    }
    fields.optional("samples", [&](const Value& v) { grid.samples = v.integer(1, limits::cell_samples); });
    fields.required("cell", [&](const Value& v) { grid.cell = v.positive(Dimension::length, limits::coordinate); });
    fields.optional("height", [&](const Value& v) { grid.height = v.coordinate(); });
    fields.optional("combine", [&](const Value& v) {
        grid.combine = v.choice({"incoherent", "coherent"}) == "coherent" ? Combine::coherent : Combine::incoherent;
    });
    fields.optional("antenna", [&](const Value& v) { grid.antenna = read_antenna(v, std::nullopt, context); });
    fields.finish();

    const auto count = [&](double side) { return std::max(1.0, std::ceil(side / grid.cell - 1e-6)); };
    if (count(extent.x) * count(extent.y) > limits::map_cells) {
        throw fields["cell"].error(
            fmt::format("{:g} x {:g} cells are more than the limit of {:g}; use a larger cell "
                        "or a smaller area",
                        count(extent.x), count(extent.y), limits::map_cells));
    }
    grid.columns = static_cast<int>(count(extent.x));
    grid.rows = static_cast<int>(count(extent.y));
    context.scene.map = grid;
}

void read_region(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "polygon", "area", "keep_out"}, context.errors);
    Region region{fields["name"].name()};
    if (std::ranges::count(context.scene.regions, region.name, &Region::name) > 0)
        throw fields["name"].error("another region has this name");
    fields.exclusive("polygon", "area");
    region.outline = fields.has("area") ? read_area(fields["area"]) : read_outline(fields["polygon"]);
    region.keep_out = fields.has("keep_out") && fields["keep_out"].boolean();
    context.scene.regions.push_back(std::move(region));
}

}  // namespace risray
