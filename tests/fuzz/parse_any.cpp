#include "tests/fuzz/parse_any.hpp"

#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/land/ascii_grid.hpp"
#include "scene/reading/land/footprints.hpp"
#include "scene/reading/meshes/gltf.hpp"
#include "scene/reading/meshes/mitsuba.hpp"
#include "scene/reading/meshes/ply.hpp"
#include "scene/reading/meshes/text_mesh.hpp"
#include "scene/reading/plans/dxf.hpp"
#include "scene/reading/scene_file.hpp"
#include "scene/reading/solid_objects.hpp"
#include "scene/reading/tables/bistatic_table.hpp"
#include "scene/reading/tables/element_tables.hpp"
#include "scene/reading/tables/impedance_table.hpp"
#include "scene/reading/tables/point_table.hpp"
#include "scene/reading/tables/survey_table.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray::testing {
namespace {

// Files that an input names are looked for in a folder that does not exist.
constexpr const char* nowhere = "no-such-folder/input";

void require_finite(Complex value) {
    if (!std::isfinite(std::abs(value))) throw std::logic_error("an accepted file gave a value that is not finite");
}

// Numbers as the triangles of a solid, or as the lines of a plan.
void build_slabs(const std::string& text, bool is_solid) {
    std::vector<double> n;
    for (const std::string_view word : words(text)) n.push_back(std::clamp(parse_number(word).value_or(0), -1e8, 1e8));
    std::vector<PlanLine> lines;
    Object object;
    for (std::size_t i = 0; !is_solid && i + 4 <= n.size(); i += 4)
        lines.push_back({{{n[i], n[i + 1]}, {n[i + 2], n[i + 3]}}});
    for (std::size_t i = 0; is_solid && i + 9 <= n.size(); i += 9)
        object.triangles.push_back(
            {{{n[i], n[i + 1], n[i + 2]}, {n[i + 3], n[i + 4], n[i + 5]}, {n[i + 6], n[i + 7], n[i + 8]}}});
    for (const PlanWall& wall : walls_of(lines, 0.6))
        require_finite(length(wall.middle[1] - wall.middle[0]) + wall.thickness);
    Messages warnings;
    for (const Object& slab : as_slabs({object}, true, {}, warnings)) {
        for (const auto& [a, b, c] : slab.triangles) require_finite(length(a + b + c));
    }
}

void parse_text(const std::string& kind, const std::string& text, const Location& file) {
    ReadContext context;
    if (kind == "obj" || kind == "stl") {
        recentre_text_mesh(text, kind == "obj", file);
    } else if (kind == "xml") {
        parse_mitsuba(text, nowhere, {[](const std::string& /*id*/) { return std::nullopt; }}, context);
    } else if (kind == "geojson") {
        const MapFile map = parse_map_file(
            text, [](const std::string& /*extension*/) { return std::nullopt; }, file, context.scene.warnings);
        footprints_in(map, {}, context.scene.warnings);
    } else if (kind == "grid") {
        check_ascii_grid(text, file);
    } else if (kind == "survey") {
        parse_survey_csv(text, file, {.transmitters = {{"a"}, {"b"}}}, context);
    } else if (kind == "antenna") {
        require_finite(
            parse_antenna_file(text, file, 28e9, context.scene.warnings).pattern.amplitude({0.6, -0.48, 0.64}));
    } else if (kind == "states") {
        interpolated_states(parse_state_csv(text, file).te);
    } else if (kind == "s1p") {
        const TouchstoneState state = parse_touchstone(text, file);
        interpolated_states({state.te});
        if (state.reference > 0) interpolated_states({as_a_load(state, file).reflection});
    } else if (kind == "varactor") {
        parse_varactor_csv(text, file);
    } else if (kind == "points") {
        parse_point_csv(text, file, std::nullopt, context);
    } else if (kind == "dxf") {
        survey_dxf(text, file);
    } else if (kind == "walls" || kind == "solid") {
        build_slabs(text, kind == "solid");
    } else if (kind == "gltf") {
        check_gltf_extensions(text, file);
    } else if (kind == "impedance") {
        for (const Complex sample : parse_impedance_csv(text, file, 0.012)) require_finite(sample);
    } else if (kind == "layout") {
        parse_layout_csv(text, file, 4);
    } else if (kind == "table") {
        parse_bistatic_csv(text, file);
    } else {
        throw InputError("no such parser");
    }
}

}  // namespace

bool parse_any(const std::string& bytes) {
    const std::string kind = bytes.substr(0, bytes.find('\n'));
    const std::string content = bytes.substr(std::min(bytes.size(), kind.size() + 1));
    const Location file = Location::in(nowhere);
    try {
        Messages warnings;
        if (kind == "yaml") {
            SceneFile::parse(content, nowhere);
        } else if (kind == "ply") {
            parse_ply(content, file);
        } else {
            parse_text(kind, decode_text(content, file, warnings), file);
        }
        return true;
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace risray::testing
