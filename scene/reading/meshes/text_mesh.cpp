#include "scene/reading/meshes/text_mesh.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

using Words = std::vector<std::string_view>;

class Rewriter {
public:
    explicit Rewriter(Location file) : here_(std::move(file)) {}

    TextMesh rewrite(std::string_view text, bool is_obj) {
        mesh_.text = is_obj ? "o mesh\n" : "solid mesh\n";
        for (here_.line = 1; !text.empty(); ++here_.line) {
            std::string line(trim(take_line(text)));
            for (; line.ends_with('\\'); ++here_.line)
                line.replace(line.size() - 1, 1, " ").append(trim(take_line(text)));
            const Words parts = words(std::string_view(line).substr(0, line.find('#')));
            if (parts.empty()) continue;
            const std::string keyword = lower(parts[0]);
            is_obj ? add_obj_line(keyword, parts, line) : add_stl_line(keyword, parts);
        }
        if (!is_obj && vertices_ % 3 != 0) throw InputError(here_, "the file ends inside a facet");
        if (triangles_ == 0 && !mesh_.left_out.empty()) throw InputError(mesh_.left_out.lines()[0]);
        if (triangles_ == 0) throw InputError(here_.at(1), "the mesh has no faces");
        if (!is_obj) mesh_.text += "endsolid mesh\n";
        return std::move(mesh_);
    }

private:
    void add_vertex(const char* keyword, const Words& parts) {
        const auto coordinate = [&](std::size_t i) {
            const std::optional<double> value = i < parts.size() ? parse_number(parts[i]) : std::nullopt;
            if (!value || std::abs(*value) > limits::coordinate) {
                throw InputError(here_, "a vertex needs three finite numbers, with decimal points");
            }
            return *value;
        };
        const Vec3 vertex{coordinate(1), coordinate(2), coordinate(3)};
        if (vertices_++ == 0) mesh_.origin = {std::round(vertex.x), std::round(vertex.y), std::round(vertex.z)};
        const Vec3 moved = vertex - mesh_.origin;
        mesh_.text += fmt::format("{} {:.8f} {:.8f} {:.8f}\n", keyword, moved.x, moved.y, moved.z);
    }

    void leave_out(const char* message) {
        if (mesh_.left_out.empty()) mesh_.left_out.add(here_, message);
    }

    void count(std::size_t triangles) {
        triangles_ += triangles;
        if (triangles_ > limits::triangles) throw InputError(here_, limits::too_many_triangles());
    }

    void add_obj_line(const std::string& keyword, const Words& parts, std::string_view line) {
        if (keyword == "v") add_vertex("v", parts);
        if (keyword == "usemtl")
            mesh_.text += fmt::format("usemtl {}\n", printable(trim(line.substr(parts[0].size())), 200));
        if (keyword == "surf")
            leave_out("free-form surfaces are left out, so waves pass through them; export the model as polygons");
        if (keyword == "call") leave_out("'call' is not followed; give that file its own 'mesh' entry");
        if (keyword != "f" && keyword != "fo") return;
        if (parts.size() < 4) throw InputError(here_, "a face needs three or more vertices");
        count(parts.size() - 3);
        mesh_.text += 'f';
        for (std::size_t i = 1; i < parts.size(); ++i) {
            const double index = parse_number(parts[i].substr(0, parts[i].find('/'))).value_or(0);
            if (index == 0 || index != std::floor(index) || std::abs(index) > static_cast<double>(vertices_)) {
                throw InputError(
                    here_, fmt::format("'{}' is not one of the {} vertices so far", printable(parts[i]), vertices_));
            }
            mesh_.text += fmt::format(" {}", static_cast<long>(index));
        }
        mesh_.text += '\n';
    }

    void add_stl_line(const std::string& keyword, const Words& parts) {
        if (keyword == "endfacet" && vertices_ % 3 != 0) throw InputError(here_, "a facet needs three vertices");
        if (keyword != "vertex") return;
        if (vertices_ % 3 == 0) mesh_.text += "facet normal 0 0 0\nouter loop\n";
        add_vertex("vertex", parts);
        if (vertices_ % 3 != 0) return;
        mesh_.text += "endloop\nendfacet\n";
        count(1);
    }

    Location here_;
    TextMesh mesh_;
    std::size_t vertices_ = 0;
    std::size_t triangles_ = 0;
};

}  // namespace

TextMesh recentre_text_mesh(std::string_view text, bool is_obj, const Location& file) {
    return Rewriter(file).rewrite(text, is_obj);
}

}  // namespace risray
