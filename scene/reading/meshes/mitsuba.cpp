#include "scene/reading/meshes/mitsuba.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <pugixml.hpp>

#include "scene/description/limits.hpp"
#include "scene/description/transform.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/meshes/mesh_file.hpp"
#include "scene/reading/meshes/polygons.hpp"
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

class MitsubaReader {
public:
    MitsubaReader(const std::string& text, const std::filesystem::path& path, const MaterialLookup& lookup,
                  ReadContext& context)
        : folder_(path.parent_path()), file_(Location::in(path.string())), lookup_(lookup), context_(context) {
        for (std::size_t at = 0; at != std::string::npos; at = text.find('\n', at + 1)) line_starts_.push_back(at);
        const pugi::xml_parse_result parsed =
            document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!parsed) {
            throw InputError(locate(file_, text, parsed.offset),
                             fmt::format("this is not valid XML: {}", parsed.description()));
        }
    }

    std::vector<Object> read() {
        const pugi::xml_node scene = document_.child("scene");
        if (!scene) throw InputError(file_.at(1), "this is not a Mitsuba scene: it has no <scene>");
        for (const pugi::xml_node node : scene.children("default")) {
            defaults_[node.attribute("name").value()] = node.attribute("value").value();
        }
        for (const pugi::xml_node node : scene.children("bsdf")) materials_[node.attribute("id").value()] = node;
        if (const pugi::xml_node node = scene.child("include")) {
            throw error(node, "<include> is not followed; import that file from the scene instead");
        }
        return read_shapes(scene);
    }

private:
    Location where(const pugi::xml_node& node) const {
        const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 1));
        const auto next = std::ranges::lower_bound(line_starts_, offset);
        return file_.at(static_cast<int>(next - line_starts_.begin()), static_cast<int>(offset - *(next - 1)) - 1);
    }

    InputError error(const pugi::xml_node& node, const std::string& message) const { return {where(node), message}; }

    std::string attribute(const pugi::xml_node& node, const char* name) const {
        const std::string value(trim(node.attribute(name).value()));
        const auto given = value.starts_with('$') ? defaults_.find(value.substr(1)) : defaults_.end();
        return given != defaults_.end() ? given->second : value;
    }

    std::vector<double> numbers(const pugi::xml_node& node, const char* name,
                                std::initializer_list<std::size_t> counts) const {
        const std::string text = attribute(node, name);
        std::vector<double> values;
        for (const std::string_view word : words(text, " ,\t\n")) {
            const std::optional<double> value = parse_number(word);
            if (!value) throw error(node, fmt::format("'{}' is not a finite number", printable(word)));
            values.push_back(*value);
        }
        if (std::ranges::count(counts, values.size()) == 0) {
            throw error(node, fmt::format("'{}' needs {} number(s), not '{}'", name, *counts.begin(), printable(text)));
        }
        return values;
    }

    double number(const pugi::xml_node& node, const char* name, double fallback) const {
        return node.attribute(name).empty() ? fallback : numbers(node, name, {1})[0];
    }

    Vec3 vector(const pugi::xml_node& node, double fallback, const char* name = "value") const {
        if (!node.attribute(name))
            return {number(node, "x", fallback), number(node, "y", fallback), number(node, "z", fallback)};
        const std::vector<double> v = numbers(node, name, {3, 1});
        return v.size() == 1 ? Vec3{v[0], v[0], v[0]} : Vec3{v[0], v[1], v[2]};
    }

    Transform transform_step(const pugi::xml_node& node) const {
        const std::string_view kind = node.name();
        if (kind == "translate") return Transform::translation(vector(node, 0));
        if (kind == "scale") return Transform::scaling(vector(node, 1));
        if (kind == "rotate") {
            if (length(vector(node, 0)) == 0) throw error(node, "the rotation has no axis");
            return Transform::rotation(unit(vector(node, 0)), radians(numbers(node, "angle", {1})[0]));
        }
        if (kind == "matrix") {
            const std::vector<double> m = numbers(node, "value", {16, 9});
            const std::size_t stride = m.size() == 16 ? 4 : 3;
            const auto column = [&](std::size_t i) { return Vec3{m[i], m[stride + i], m[2 * stride + i]}; };
            return {column(0), column(1), column(2), stride == 4 ? column(3) : Vec3{}};
        }
        if (kind == "lookat") {
            const Vec3 origin = vector(node, 0, "origin");
            const Vec3 forward = unit(vector(node, 0, "target") - origin);
            const Vec3 left = unit(cross(vector(node, 0, "up"), forward));
            if (!std::isfinite(length(left))) throw error(node, "'origin', 'target' and 'up' give no orientation");
            return {left, cross(forward, left), forward, origin};
        }
        throw error(node, fmt::format("<{}> is not a transform", printable(kind)));
    }

    static pugi::xml_node property(const pugi::xml_node& node, const char* name) {
        return node.find_child_by_attribute("name", name);
    }

    Material material(const pugi::xml_node& bsdf) const {
        const std::string id = attribute(bsdf, "id");
        const auto value = [&](const char* name, double fallback, double low) {
            const double given = number(property(bsdf, name), "value", fallback);
            if (given < low || given > 1e12) throw error(bsdf, fmt::format("'{}' cannot be {}", name, given));
            return given;
        };
        std::optional<std::string> type;
        if (attribute(bsdf, "type") != "radio-material") {
            const std::string given = attribute(property(bsdf, "type"), "value");
            type = plain_material_name(given.empty() ? id : given);
        }
        Material result =
            lookup_(id, type, where(bsdf))
                .value_or(
                    Material{printable(id), {value("relative_permittivity", 1, 1)}, {value("conductivity", 0, 0)}});
        if (!result.thickness) result.thickness = value("thickness", sionna_thickness, 0);
        return result;
    }

    Material material_of(const pugi::xml_node& shape, const std::string& name) const {
        if (const pugi::xml_node bsdf = shape.child("bsdf")) return material(bsdf);
        for (const pugi::xml_node reference : shape.children("ref")) {
            const auto found = materials_.find(reference.attribute("id").value());
            if (found != materials_.end()) return material(found->second);
        }
        throw error(shape, fmt::format("shape '{}' has no material: '{}' is not the id of a <bsdf>", name,
                                       printable(attribute(shape.child("ref"), "id"))));
    }

    struct Shape {
        pugi::xml_node node;
        Object object;
        Messages warnings, errors;
        Fingerprint files;
    };

    std::string file_of(const pugi::xml_node& shape) const { return attribute(property(shape, "filename"), "value"); }

    void list_shapes(const pugi::xml_node& parent, std::size_t depth, std::vector<Shape>& shapes) const {
        if (depth > limits::nesting)
            throw error(parent, fmt::format("nesting is limited to {} levels", limits::nesting));
        for (const pugi::xml_node shape : parent.children("shape")) {
            if (attribute(shape, "type") == "merge") {
                list_shapes(shape, depth + 1, shapes);
                continue;
            }
            std::string name = printable(attribute(shape, "id"));
            if (name.starts_with("mesh-")) name.erase(0, 5);
            if (name.empty()) name = printable(file_of(shape).empty() ? attribute(shape, "type") : file_of(shape));
            attempt(context_.errors, [&] { shapes.push_back({shape, {name, material_of(shape, name)}}); });
        }
    }

    void read_triangles(Shape& shape) const {
        const std::string type = attribute(shape.node, "type");
        std::vector<Triangle>& triangles = shape.object.triangles;
        if (type == "rectangle" || type == "cube") {
            triangles = primitive(type == "cube");
        } else if (type == "ply" || type == "obj") {
            for (const MeshPart& part : read_mesh_file(resolve_path(folder_, file_of(shape.node)), where(shape.node),
                                                       shape.warnings, shape.files)) {
                std::ranges::copy(part.triangles, std::back_inserter(triangles));
            }
        } else {
            throw error(shape.node, fmt::format("shape '{}' has type '{}'; export it as ply or obj", shape.object.name,
                                                printable(type)));
        }
        Transform to_world;
        for (const pugi::xml_node step : shape.node.child("transform").children())
            to_world = to_world.then(transform_step(step));
        to_world.apply(triangles);
    }

    // A city is thousands of small files, so they are read on all threads.
    std::vector<Object> read_shapes(const pugi::xml_node& scene) const {
        std::vector<Shape> shapes;
        list_shapes(scene, 0, shapes);
        std::atomic<std::size_t> triangles = 0;
        parallel_for(shapes.size(), [&](std::size_t i) {
            attempt(shapes[i].errors, [&] { read_triangles(shapes[i]); });
            if ((triangles += shapes[i].object.triangles.size()) > limits::triangles)
                throw error(scene, limits::too_many_triangles());
        });
        std::vector<Object> objects;
        for (Shape& shape : shapes) {
            context_.scene.warnings.add(shape.warnings);
            context_.errors.add(shape.errors);
            context_.files.add(shape.files.text());
            if (shape.errors.empty()) objects.push_back(std::move(shape.object));
        }
        return objects;
    }

    std::filesystem::path folder_;
    Location file_;
    const MaterialLookup& lookup_;
    ReadContext& context_;
    pugi::xml_document document_;
    std::vector<std::size_t> line_starts_;
    std::map<std::string, std::string> defaults_;
    std::map<std::string, pugi::xml_node> materials_;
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
                                  const MaterialLookup& lookup, ReadContext& context) {
    return MitsubaReader(text, path, lookup, context).read();
}

}  // namespace risray
