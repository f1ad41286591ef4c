#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Ring read_area(const Value& value, ReadContext& context) {
    const auto [a, b] = read_bounds(value, context);
    return {a, {b.x, a.y}, b, {a.x, b.y}};
}

std::optional<Air> read_air(const Value& value, Messages& errors) {
    Air air;
    if (!value.is_mapping()) return value.boolean() ? std::optional(air) : std::nullopt;
    Fields fields(value, {"temperature", "pressure", "humidity", "water_vapour"}, errors);
    fields.exclusive("humidity", "water_vapour");
    fields.optional("temperature",
                    [&](const Value& v) { air.temperature_c = v.number(Dimension::temperature, {-60, 60}); });
    fields.optional("pressure", [&](const Value& v) { air.pressure_hpa = v.number(Dimension::pressure, {200, 1200}); });
    fields.optional("water_vapour", [&](const Value& v) { air.water_vapour = v.number(Dimension::density, {0, 100}); });
    fields.optional("humidity", [&](const Value& v) {
        air.water_vapour = water_vapour_at(v.number(Dimension::share, {0, 1}), air.temperature_c);
    });
    return air;
}

void read_absorption(Fields& fields, ReadContext& context) {
    Propagation& propagation = context.scene.propagation;
    fields.optional("air", [&](const Value& v) { propagation.air = read_air(v, context.errors); });
    fields.optional("rain", [&](const Value& v) { propagation.rain = v.number(Dimension::rain, {0, 300}); });
    fields.optional("clutter",
                    [&](const Value& v) { propagation.clutter = v.number(Dimension::attenuation, {0, 10}); });
    fields.optional("foliage", [&](const Value& mapping) {
        Fields foliage(mapping, {"attenuation", "most"}, context.errors);
        foliage.optional("attenuation", [&](const Value& v) {
            propagation.foliage_attenuation = v.positive(Dimension::attenuation, 1000);
        });
        foliage.optional("most",
                         [&](const Value& v) { propagation.foliage_most_db = v.positive(Dimension::gain, 1000); });
    });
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
                   "floor", "scattering", "air", "rain", "clutter", "foliage", "tiles"},
                  context.errors);
    Propagation& propagation = context.scene.propagation;
    PathLimits& set = propagation.limits;
    propagation.where = mapping.where();
    fields.optional("reflections", [&](const Value& v) { set.reflections = read_limit(v, limits::reflections); });
    fields.optional("transmissions", [&](const Value& v) { set.transmissions = read_limit(v, limits::transmissions); });
    fields.optional("diffractions", [&](const Value& v) { set.diffractions = read_limit(v, limits::diffractions); });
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
    fields.optional("tiles", [&](const Value& v) { propagation.tiles = v.integer(1, 2); });
    read_absorption(fields, context);
}

void read_map(const Value& mapping, ReadContext& context) {
    Fields fields(mapping,
                  {"area", "height", "above_ground", "cell", "combine", "antenna", "samples", "polygon", "count"},
                  context.errors);
    MapGrid grid;
    Vec2& extent = grid.extent;
    const auto cover = [&](const std::vector<Vec2>& points) {
        const auto [low, high] = bounds_of(points);
        grid.corner = low;
        extent = high - low;
    };
    fields.optional("polygon", [&](const Value& v) { cover(grid.polygon = read_outline(v, context)); });
    if (fields.has("area") || !fields.has("polygon")) {
        fields.required("area", [&](const Value& v) { cover(read_area(v, context)); });
    }
    fields.optional("samples", [&](const Value& v) { grid.samples = v.integer(1, limits::cell_samples); });
    fields.required("cell", [&](const Value& v) { grid.cell = v.positive(Dimension::length, limits::coordinate); });
    fields.exclusive("height", "above_ground");
    for (const char* key : {"height", "above_ground"})
        fields.optional(key, [&](const Value& v) { grid.height = v.coordinate(); });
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
    if (fields.has("above_ground") || (context.has_terrain && !fields.has("height")))
        grid.ground = ground_under(grid, mapping.where(), context);
    context.scene.map = grid;
}

void read_region(const Value& entry, ReadContext& context) {
    Fields fields(entry, {"name", "polygon", "area", "keep_out"}, context.errors);
    Region region{fields["name"].name()};
    if (std::ranges::count(context.scene.regions, region.name, &Region::name) > 0)
        throw fields["name"].error("another region has this name");
    fields.exclusive("polygon", "area");
    region.outline = fields.has("area") ? read_area(fields["area"], context) : read_outline(fields["polygon"], context);
    region.keep_out = fields.has("keep_out") && fields["keep_out"].boolean();
    context.scene.regions.push_back(std::move(region));
}

}  // namespace risray
