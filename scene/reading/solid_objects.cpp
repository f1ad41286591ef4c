#include "scene/reading/solid_objects.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/solids/body_slabs.hpp"

namespace risray {
namespace {

// Three digits, so that the rounding of a file makes no new materials.
Object like(const Object& object, std::vector<Triangle> triangles, double thickness) {
    Object result{object.name, object.material, std::move(triangles), object.indoors_above, object.indoors_needs_walls};
    if (thickness > 0) result.material.thickness = parse_number(fmt::format("{:.3g}", thickness));
    return result;
}

}  // namespace

std::vector<Object> as_slabs(const std::vector<Object>& objects, bool are_elements, const Location& where,
                             Messages& warnings) {
    std::vector<std::vector<BodySlabs>> found(objects.size());
    parallel_for(objects.size(), [&](std::size_t i) {
        std::vector<Body> bodies = bodies_of(objects[i].triangles);
        if (are_elements) bodies = with_open_parts_joined(std::move(bodies));
        for (const Body& body : bodies) {
            if (body.triangles.size() > limits::body_triangles)
                throw InputError(where, fmt::format("a solid body is limited to {} triangles, and one in '{}' has "
                                                    "more; simplify it, or leave it out",
                                                    limits::body_triangles, objects[i].name));
            found[i].push_back(slabs_of(body));
        }
    });
    std::vector<Object> result;
    std::vector<DrawnSlab> slabs;
    std::vector<std::string> bulky;
    std::vector<std::string> opaque;
    for (std::size_t i = 0; i < objects.size(); ++i) {
        for (BodySlabs& body : found[i]) {
            for (DrawnSlab& slab : body.slabs) slabs.push_back({slab.plane, std::move(slab.pieces), slab.thickness, i});
            if (body.faces.empty()) continue;
            if (body.face_thickness > 0) bulky.push_back(objects[i].name);
            if (body.face_thickness == 0 && !objects[i].material.thickness) opaque.push_back(objects[i].name);
            result.push_back(like(objects[i], std::move(body.faces), body.face_thickness));
        }
    }
    if (slabs.size() > limits::slabs)
        throw InputError(where, fmt::format("an entry is limited to {} slabs; leave out the furniture and the fittings",
                                            limits::slabs));
    join(slabs);
    for (const DrawnSlab& slab : slabs) result.push_back(like(objects[slab.source], slab.triangles(), slab.thickness));
    if (!bulky.empty()) {
        warnings.add(where, fmt::format("{} solid bodies, or parts of them, are not shaped like slabs, so each of "
                                        "their faces counts as half their thickness, and "
                                        "the loss through them is a guess; they are in {}",
                                        bulky.size(), listed(bulky)));
    }
    if (!opaque.empty()) {
        warnings.add(where, fmt::format("{} surfaces are not closed, so they are no solids, and are opaque; give them "
                                        "a 'thickness'; they are in {}",
                                        opaque.size(), listed(opaque)));
    }
    return result;
}

void warn_about_thin_solids(const std::vector<Object>& objects, double frequency, const Location& where,
                            Messages& warnings) {
    std::vector<std::string> names(objects.size());
    parallel_for(objects.size(), [&](std::size_t i) {
        if (objects[i].material.transmits(frequency) &&
            std::ranges::any_of(bodies_of(objects[i].triangles), &Body::is_a_thin_solid))
            names[i] = objects[i].name;
    });
    std::erase(names, "");
    if (names.empty()) return;
    warnings.add(
        where,
        fmt::format(
            "there are thin closed bodies in {}, and a wave pays the material's thickness at each of their two faces; "
            "give 'solid: true' to make each one slab, or 'solid: false' if they are hollow",
            listed(names)));
}

}  // namespace risray
