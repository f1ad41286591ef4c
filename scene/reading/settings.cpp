#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Ring read_area(const Value& value) {
    const std::vector<Value> corners = value.items(2, "two opposite corners, [[x, y], [x, y]]");
    const Vec2 a = corners[0].point2();
    const Vec2 b = corners[1].point2();
    if (a.x == b.x || a.y == b.y) throw value.error("the corners must differ in both x and y");
    return {a, {b.x, a.y}, b, {a.x, b.y}};
}

std::optional<int> read_limit(const Value& value, int highest) {
    if (!value.is_list() && !value.is_mapping() && lower(value.text()) == "auto") return std::nullopt;
    try {
        return value.integer(0, highest);
    } catch (const InputError& error) {
        throw InputError(error.what() + std::string("; auto takes every path that matters"));
    }
}

}  // namespace

void read_propagation(const Value& mapping, ReadContext& context) {
    Fields fields(mapping,
                  {"reflections", "transmissions", "diffractions", "diffraction", "reflected_diffraction", "tolerance",
                   "floor", "scattering"},
                  context.errors);
    Propagation& propagation = context.scene.propagation;
    PathLimits& set = propagation.limits;
    propagation.where = mapping.where();
    fields.optional("reflections", [&](const Value& v) { set.reflections = read_limit(v, limits::reflections); });
    fields.optional("transmissions", [&](const Value& v) { set.transmissions = read_limit(v, limits::transmissions); });
    fields.optional("diffractions", [&](const Value& v) {
        set.diffractions = read_limit(v, limits::diffractions);
        if (set.diffractions > 1)
            context.scene.warnings.add(v.where(),
                                       "edges in a row are not traced, so places behind two corners may come out too "
                                       "weak; write 1 or auto, which give the same");
    });
    fields.optional("diffraction", [&](const Value& v) {
        if (set.diffractions && v.boolean() != (set.diffractions > 0))
            throw v.error("this contradicts 'diffractions'; keep one of the two");
        if (!v.boolean()) set.diffractions = 0;
    });
    fields.optional("reflected_diffraction", [&](const Value& v) { set.reflected_diffraction = v.boolean(); });
    fields.optional("tolerance",
                    [&](const Value& v) { propagation.tolerance_db = v.number(Dimension::gain, {0.05, 10}); });
    fields.optional("floor", [&](const Value& v) { propagation.floor_dbm = v.number(Dimension::power, {-300, 100}); });
    fields.optional("scattering", [&](const Value& v) { propagation.scattering = v.number(Dimension::none, {0, 1}); });
}

void read_map(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"area", "height", "cell", "combine", "antenna", "samples", "polygon", "count"},
                  context.errors);
    MapGrid grid;
    Vec2& extent = grid.extent;
    const auto cover = [&](const std::vector<Vec2>& points) {
        const auto [low, high] = bounds_of(points);
        grid.corner = low;
        extent = high - low;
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
    fields.optional("count",
                    [&](const Value& v) { grid.counts_indoors = v.choice({"indoors", "outdoors"}) == "indoors"; });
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
