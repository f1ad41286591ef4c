#include "scene/reading/land/entries.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/land/footprints.hpp"
#include "scene/reading/land/woods.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

FootprintOptions read_footprint_options(Fields& fields) {
    FootprintOptions options;
    fields.optional("height", [&](const Value& v) { options.default_height = v.positive(Dimension::length, 2000); });
    fields.optional("level_height", [&](const Value& v) { options.level_height = v.positive(Dimension::length, 100); });
    fields.optional("height_property", [&](const Value& v) { options.height_key = tag_key(v.text()); });
    fields.optional("min_height_property", [&](const Value& v) {
        options.min_height_key = lower(v.text()) == "none" ? "" : tag_key(v.text());
    });
    fields.optional("height_unit", [&](const Value& v) { options.unit = read_height_unit(v); });
    fields.optional("all_buildings", [&](const Value& v) { options.all_are_buildings = v.boolean(); });
    return options;
}

void add_level(const gdal::Polygon& rings, double height, std::vector<Triangle>& triangles) {
    for (const auto& [a, b, c] : triangulate(rings))
        triangles.push_back({{{a.x, a.y, height}, {b.x, b.y, height}, {c.x, c.y, height}}});
}

// Nothing if it is beyond the ground's edge.
std::optional<Object> building_on(const Footing& footing, const Footprint& footprint) {
    Span ground;
    for (const gdal::Polygon& area : footprint.areas) {
        const std::optional<Span> own = footing.along(area[0]);
        if (!own) return std::nullopt;
        ground = {std::min(ground.from, own->from), std::max(ground.to, own->to)};
    }
    const auto [bottom, top] = footing.elevation(ground, footprint.bottom, footprint.top);
    Object object{.name = footprint.name, .kind = Object::Kind::building};
    if (footprint.has_walls) object.indoors_above = bottom;
    for (const gdal::Polygon& area : footprint.areas) {
        std::size_t corners = 0;
        for (const Ring& ring : area) corners += ring.size();
        if (corners > limits::polygon_corners)
            throw std::invalid_argument(
                fmt::format("'{}': a polygon is limited to {} corners", footprint.name, limits::polygon_corners));
        const gdal::Polygon rings = repaired(area);
        if (footprint.has_walls)
            std::ranges::copy(building_triangles(rings, bottom, top), std::back_inserter(object.triangles));
        if (!footprint.has_walls || footprint.bottom > 0)
            add_level(rings, footprint.has_walls ? bottom : top, object.triangles);
    }
    return object;
}

void add_vegetation(std::vector<Canopy> canopies, ReadContext& context) {
    for (Canopy& canopy : canopies) {
        context.triangles += canopy.base.size();
        context.scene.vegetation.push_back(std::move(canopy));
    }
}

}  // namespace

double read_height_unit(const Value& value) {
    const std::string text = value.text();
    std::string_view rest = text;
    if (take_number(rest)) return value.positive(Dimension::length, 1e3);
    try {
        return parse_quantity("1 " + text, Dimension::length);
    } catch (const std::invalid_argument& error) {
        throw value.error(error.what());
    }
}

std::vector<Object> read_footprints(Fields& fields, ReadContext& context) {
    const Material material = read_object_material(fields, context);
    const FootprintOptions options = read_footprint_options(fields);
    double tree_height = usual_tree_height;
    fields.optional("tree_height", [&](const Value& v) { tree_height = v.positive(Dimension::length, 200); });
    const Footing footing = read_footing(fields, context);
    const MapFile file = read_map_file(fields, "footprints", context);
    Messages& warnings = context.scene.warnings;

    std::vector<Object> objects;
    std::vector<std::string> empty;
    std::vector<std::string> beyond;
    std::size_t triangles = 0;
    for (const Footprint& footprint : footprints_in(file, options, warnings)) {
        std::optional<Object> object = building_on(footing, footprint);
        if (!object || object->triangles.empty()) (object ? empty : beyond).push_back(footprint.name);
        if (!object) continue;
        if ((triangles += object->triangles.size()) > limits::triangles)
            throw InputError(file.where, limits::too_many_triangles() + "; give the entry an 'area'");
        if (footprint.is_a_guess && !context.scene.guessed_height)
            context.scene.guessed_height = options.default_height;
        object->material = material;
        objects.push_back(std::move(*object));
    }
    if (!empty.empty())
        warnings.add(file.where, fmt::format("buildings with no area are left out and block nothing: {}; check their "
                                             "outlines",
                                             listed(empty)));
    if (!beyond.empty())
        warnings.add(file.where, fmt::format("{} buildings lie beyond the ground's edge, and are left out; if they "
                                             "matter, widen the ground or the terrain's 'area'",
                                             beyond.size()));
    if (!fields.has("trees") || fields["trees"].boolean())
        add_vegetation(vegetation_in(file, false, footing, tree_height, warnings), context);
    return objects;
}

std::vector<Object> read_vegetation(Fields& fields, ReadContext& context) {
    double height = usual_tree_height;
    fields.optional("height", [&](const Value& v) { height = v.positive(Dimension::length, 200); });
    const Footing footing = read_footing(fields, context);
    std::vector<Canopy> canopies;
    if (fields["vegetation"].is_list()) {
        canopies.push_back(wood_on(footing, {read_outline(fields["vegetation"], context)}, height));
    } else {
        const MapFile file = read_map_file(fields, "vegetation", context);
        const bool is_tagged = file.is_openstreetmap || std::ranges::any_of(file.features, is_vegetation);
        canopies = vegetation_in(file, !is_tagged, footing, height, context.scene.warnings);
    }
    if (canopies.empty() || canopies[0].base.empty())
        throw fields["vegetation"].error("there is no wood or tree in this that stands on the ground");
    add_vegetation(std::move(canopies), context);
    return {};
}

}  // namespace risray
