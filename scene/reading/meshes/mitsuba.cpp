#include "scene/reading/meshes/mitsuba.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "scene/description/limits.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/meshes/mesh_file.hpp"
#include "scene/reading/meshes/mitsuba_xml.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

constexpr double sionna_thickness = 0.1;  // m, where a material gives none

// Mitsuba's rectangle and cube span -1 to 1.
std::vector<Triangle> primitive(bool cube) {
    std::vector<Triangle> square = polygon_triangles({{-1, -1, 0}, {1, -1, 0}, {1, 1, 0}, {-1, 1, 0}}, true);
    if (!cube) return square;
    Transform::translation({0, 0, -1}).apply(square);
    std::ranges::copy(building_triangles({{{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}}, -1, 1), std::back_inserter(square));
    return square;
}

bool names_an_itu_material(std::string_view id) {
    if (id.starts_with("mat-")) id.remove_prefix(4);
    return id.starts_with("itu_") || id.starts_with("itu-");
}

class MitsubaReader {
public:
    MitsubaReader(const std::string& text, const std::filesystem::path& path, const MaterialChoices& choices,
                  ReadContext& context)
        : xml_(text, Location::in(path.string())), folders_{path.parent_path()}, choices_(choices), context_(context) {
        for (const pugi::xml_node node : xml_.scene().children("path"))
            folders_.insert(folders_.begin(), resolve_path(path.parent_path(), xml_.attribute(node, "value")));
    }

    // A city is thousands of small files, so they are read on all threads.
    std::vector<Object> read() {
        list_shapes(xml_.scene(), {}, 0);
        std::atomic<std::size_t> triangles = 0;
        parallel_for(shapes_.size(), [&](std::size_t i) {
            attempt(shapes_[i].errors, [&] { read_triangles(shapes_[i]); });
            if ((triangles += shapes_[i].object.triangles.size()) > limits::triangles)
                throw xml_.error(xml_.scene(), limits::too_many_triangles());
        });
        std::vector<Object> objects;
        for (Shape& shape : shapes_) {
            context_.scene.warnings.add(shape.warnings);
            context_.errors.add(shape.errors);
            context_.files.add(shape.files.text());
            if (shape.errors.empty()) objects.push_back(std::move(shape.object));
        }
        return objects;
    }

private:
    struct Shape {
        pugi::xml_node node;
        Transform of_its_instance;
        Object object;
        Messages warnings, errors;
        Fingerprint files;
    };

    std::string text_of(const pugi::xml_node& node, const char* property) const {
        return xml_.attribute(xml_.property(node, property), "value");
    }

    double value_of(const pugi::xml_node& bsdf, const char* name, double fallback, Range range) const {
        const double given = xml_.number(xml_.property(bsdf, name), "value", fallback);
        if (given < range.low || given > range.high)
            throw xml_.error(bsdf, fmt::format("'{}' cannot be {}", name, given));
        return given;
    }

    void warn_about_the_rest(const pugi::xml_node& bsdf, const Keys& used, const std::string& cause) const {
        Keys unused;
        for (const pugi::xml_node node : bsdf.children()) {
            const std::string name = xml_.name_of(node);
            const bool is_the_default = (name == "xpd_coefficient" && xml_.number(node, "value", 0) == 0) ||
                                        xml_.attribute(node, "value") == "lambertian";
            const bool is_a_look = name.empty() || name == "color" || name == "reflectance" || name == "base_color";
            if (!is_the_default && !is_a_look && std::ranges::count(used, name) == 0) unused.push_back(printable(name));
        }
        if (!unused.empty())
            context_.scene.warnings.add(xml_.where(bsdf),
                                        fmt::format("{} has no effect: {}", listed(unused, 6), cause));
    }

    // As in Sionna, an id that names an ITU material wins over the type.
    std::optional<Material> own_material(const pugi::xml_node& bsdf) const {
        const std::string id = xml_.attribute(bsdf, "id");
        const std::string type = xml_.attribute(bsdf, "type");
        const bool is_custom = type == "radio-material" && !names_an_itu_material(id);
        if (type.ends_with("radio-material")) {
            Keys used{"type", "thickness", "scattering_coefficient"};
            if (is_custom) used.insert(used.end(), {"relative_permittivity", "conductivity"});
            warn_about_the_rest(bsdf, used,
                                is_custom ? "rough walls here scatter by Lambert's law, and mix no polarizations as "
                                            "Sionna's do; remove it, or set the material in 'materials'"
                                          : "an ITU material has its own values; to change them, give it another id, "
                                            "or set it in 'materials'");
        }
        if (is_custom)
            return Material{printable(id),
                            {value_of(bsdf, "relative_permittivity", 1, {1, 1e12})},
                            {value_of(bsdf, "conductivity", 0, {0, 1e12})}};
        const std::string name = plain_material_name(text_of(bsdf, "type").empty() ? id : text_of(bsdf, "type"));
        const bool is_known =
            context_.materials.contains(lower(name)) || std::ranges::count(itu_material_names(), lower(name)) > 0;
        if (name.empty() || (!is_known && choices_.fallback && !names_an_itu_material(id))) return std::nullopt;
        return find_material(name, xml_.where(bsdf), context_);
    }

    Material material_of(const pugi::xml_node& shape, const std::string& name) const {
        pugi::xml_node bsdf = shape.child("bsdf");
        for (const pugi::xml_node reference : shape.children("ref")) {
            const pugi::xml_node found = xml_.with_id(xml_.attribute(reference, "id"));
            if (std::string_view(found.name()) == "bsdf") bsdf = found;
        }
        if (!bsdf && !shape.child("ref").empty()) {
            throw xml_.error(shape, fmt::format("shape '{}' has no material: '{}' is not the id of a <bsdf>", name,
                                                printable(xml_.attribute(shape.child("ref"), "id"))));
        }
        std::optional<Material> material = choices_.by_id(xml_.attribute(bsdf, "id"));
        if (!material) material = own_material(bsdf);
        if (!material) material = choices_.fallback;
        if (!material)
            throw xml_.error(
                shape,
                fmt::format("shape '{}' has no radio material; give the import a 'material' for such shapes", name));
        if (!material->thickness) material->thickness = value_of(bsdf, "thickness", sionna_thickness, {0, 1e12});
        if (const double rough = value_of(bsdf, "scattering_coefficient", 0, {0, 1});
            rough > 0 && !material->scattering)
            material->scattering = rough;
        return *material;
    }

    void list_shapes(const pugi::xml_node& parent, const Transform& placed, std::size_t depth) {
        if (depth > limits::nesting)
            throw xml_.error(parent, fmt::format("nesting is limited to {} levels", limits::nesting));
        for (const pugi::xml_node shape : parent.children("shape")) {
            if (++listed_ > limits::imported_shapes)
                throw xml_.error(shape, fmt::format("an import is limited to {} shapes", limits::imported_shapes));
            const std::string type = xml_.attribute(shape, "type");
            if (type == "merge") {
                list_shapes(shape, placed, depth + 1);
            } else if (type == "instance") {
                list_shapes(group_of(shape), xml_.to_world(shape).then(placed), depth + 1);
            } else if (type != "shapegroup") {  // a group shows only through its instances
                const std::string name = name_of(shape);
                attempt(context_.errors, [&] { shapes_.push_back({shape, placed, {name, material_of(shape, name)}}); });
            }
        }
    }

    pugi::xml_node group_of(const pugi::xml_node& instance) const {
        const pugi::xml_node group = instance.child("ref").empty()
                                         ? instance.child("shape")
                                         : xml_.with_id(xml_.attribute(instance.child("ref"), "id"));
        if (xml_.attribute(group, "type") != "shapegroup")
            throw xml_.error(instance, "this instance refers to no shapegroup");
        return group;
    }

    std::string name_of(const pugi::xml_node& shape) const {
        std::string name = printable(xml_.attribute(shape, "id"));
        if (name.starts_with("mesh-")) name.erase(0, 5);
        if (name.empty()) name = printable(text_of(shape, "filename"));
        return name.empty() ? printable(xml_.attribute(shape, "type")) : name;
    }

    std::filesystem::path file_of(const pugi::xml_node& shape) const {
        std::error_code unreadable;
        for (const std::filesystem::path& folder : std::span(folders_).first(folders_.size() - 1)) {
            std::filesystem::path path = resolve_path(folder, text_of(shape, "filename"));
            if (std::filesystem::exists(path, unreadable)) return path;
        }
        return resolve_path(folders_.back(), text_of(shape, "filename"));
    }

    void read_triangles(Shape& shape) const {
        const std::string type = xml_.attribute(shape.node, "type");
        std::vector<Triangle>& triangles = shape.object.triangles;
        if (type == "rectangle" || type == "cube") {
            triangles = primitive(type == "cube");
        } else if (type == "ply" || type == "obj") {
            for (const MeshPart& part :
                 read_mesh_file(file_of(shape.node), xml_.where(shape.node), shape.warnings, shape.files))
                std::ranges::copy(part.triangles, std::back_inserter(triangles));
        } else {
            throw xml_.error(shape.node, fmt::format("shape '{}' has type '{}'; export it as ply or obj",
                                                     shape.object.name, printable(type)));
        }
        xml_.to_world(shape.node).then(shape.of_its_instance).apply(triangles);
    }

    MitsubaXml xml_;
    std::vector<std::filesystem::path> folders_;  // to look for files in; the scene's own is last
    const MaterialChoices& choices_;
    ReadContext& context_;
    std::vector<Shape> shapes_;
    std::size_t listed_ = 0;
};

}  // namespace

std::string plain_material_name(std::string_view id) {
    for (const std::string_view prefix : {"mat-", "itu_", "itu-"}) {
        if (lower(id).starts_with(prefix)) id.remove_prefix(prefix.size());
    }
    const std::size_t dot = id.rfind('.');
    const bool numbered =
        dot != std::string_view::npos && id.find_first_not_of("0123456789", dot + 1) == std::string_view::npos;
    return std::string(numbered ? id.substr(0, dot) : id);
}

std::vector<Object> parse_mitsuba(const std::string& text, const std::filesystem::path& path,
                                  const MaterialChoices& choices, ReadContext& context) {
    return MitsubaReader(text, path, choices, context).read();
}

}  // namespace risray
