#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/sections.hpp"

namespace risray {

void read_propagation(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"reflections", "transmissions", "diffraction"}, context.errors);
    Propagation& propagation = context.scene.propagation;
    fields.optional("reflections",
                    [&](const Value& v) { propagation.reflections = v.integer(0, limits::reflections); });
    fields.optional("transmissions",
                    [&](const Value& v) { propagation.transmissions = v.integer(0, limits::transmissions); });
    fields.optional("diffraction", [&](const Value& v) {
        if (v.boolean()) throw v.error("diffraction is not modelled; set it to false");
    });
}

void read_map(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"area", "height", "cell", "combine", "antenna"}, context.errors);
    MapGrid grid;
    Vec2 extent;
    fields.required("area", [&](const Value& v) {
        const std::vector<Value> corners = v.items(2, "two opposite corners, [[x, y], [x, y]]");
        const Vec2 a = corners[0].point2();
        const Vec2 b = corners[1].point2();
        grid.corner = {std::min(a.x, b.x), std::min(a.y, b.y)};
        extent = {std::abs(a.x - b.x), std::abs(a.y - b.y)};
        if (extent.x == 0 || extent.y == 0) throw v.error("the corners must differ in both x and y");
    });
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

}  // namespace risray
