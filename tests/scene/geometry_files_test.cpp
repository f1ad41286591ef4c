#include <bit>

#include "scene/geometry/shapes.hpp"
#include "scene/output/report/html.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string with_geometry(const std::string& entry) { return "frequency: 3.5 GHz\ngeometry: [" + entry + "]\n"; }

Box bounds(const Object& object) {
    Box box;
    for (const Triangle& triangle : object.triangles) box.add(Box::around(triangle));
    return box;
}

double level_area(const Object& object) {
    double area = 0;
    for (const Triangle& triangle : object.triangles) area += std::abs(area_vector(triangle).z);
    return area;
}

void check_bounds(const Object& object, const Vec3& low, const Vec3& high, double tolerance = 1e-6) {
    CHECK_NEAR(length(bounds(object).low - low) + length(bounds(object).high - high), 0, tolerance);
}

std::string floats(std::initializer_list<float> values, bool big_endian = false) {
    std::string bytes;
    for (const float value : values) {
        for (unsigned i = 0; i < 4; ++i)
            bytes += static_cast<char>(std::bit_cast<std::uint32_t>(value) >> 8 * (big_endian ? 3 - i : i));
    }
    return bytes;
}

std::string ply_header(const std::string& format, int vertices) {
    return fmt::format(
        "ply\nformat {} 1.0\nelement vertex {}\nproperty float x\nproperty float y\nproperty float z\n"
        "element face 1\nproperty list uchar uchar vertex_indices\nend_header\n",
        format, vertices);
}

const std::string triangle_ply = ply_header("ascii", 3) + "0 0 0\n2 0 0\n0 3 1\n3 0 1 2\n";

}  // namespace

BOOST_AUTO_TEST_SUITE(geometry_files_suite)

BOOST_AUTO_TEST_CASE(every_mesh_format_gives_the_same_triangle) {
    const Scratch scratch;
    const std::string corners = floats({0, 0, 0, 2, 0, 0, 0, 3, 1});
    scratch.write("text.ply", triangle_ply);
    scratch.write("little.ply", ply_header("binary_little_endian", 3) + corners + std::string{3, 0, 1, 2});
    scratch.write("big.ply", ply_header("binary_big_endian", 3) + floats({0, 0, 0, 2, 0, 0, 0, 3, 1}, true) +
                                 std::string{3, 0, 1, 2});
    scratch.write("a.obj", "\xEF\xBB\xBFv 0 0 0\r\nv 2 0 0\r\nv 0 3 1\r\nvn 0 0 1\r\nf 1//1 2//1 -1//1\r\n");
    scratch.write("text.STL",
                  "solid a\nfacet normal 0 0 1\nouter loop\nVERTEX 0 0 0\nvertex 2 0 0\nvertex 0 3 "
                  "1\nendloop\nendfacet\nendsolid\n");
    scratch.write("binary.stl",
                  std::string(80, ' ') + std::string{1, 0, 0, 0} + floats({0, 0, 1}) + corners + std::string(2, '\0'));
    scratch.write(
        "a.gltf",
        R"({"asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0, "translation": [1, 0, 0]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}],
        "buffers": [{"byteLength": 36, "uri": "data:application/octet-stream;base64,)" +
            base64(floats({-1, 0, 0, 1, 0, 0, -1, 1, -3})) + "\"}]}");
    for (const char* file : {"text.ply", "little.ply", "big.ply", "a.obj", "text.stl", "binary.stl", "a.gltf"}) {
        BOOST_TEST_CONTEXT(file) {
            check_bounds(scratch.scene(with_geometry(fmt::format("{{mesh: {}, material: brick}}", file))).objects.at(0),
                         {}, {2, 3, 1});
        }
    }
    const Scene placed = scratch.scene(
        with_geometry("{mesh: text.ply, material: brick, scale: 1 cm, up: y, rotation: 90, position: [5, 0, 0]}"));
    check_bounds(placed.objects[0], {5, 0, 0}, {5.01, 0.02, 0.03});
}

BOOST_AUTO_TEST_CASE(utm_coordinates_and_material_maps_survive) {
    const Scratch scratch;
    scratch.write("a.obj",
                  "v 691000.123 5334000.456 0\nv 691010.123 5334000.456 0\nv 691010.123 5334003.789 0\n"
                  "usemtl Old Facade\nf 1 2 3\nusemtl itu_metal.002\nf 3 2 1\n");
    const Scene scene = scratch.scene(with_geometry("{mesh: a.obj, materials: {Old Facade: brick}}"));
    check_bounds(scene.objects.at(0), {691000.123, 5334000.456, 0}, {691010.123, 5334003.789, 0}, 2e-6);
    BOOST_TEST(scene.objects[0].material.name + scene.objects.at(1).material.name == "brickmetal");
    check_mentions(scratch.refusal(with_geometry("{mesh: a.obj, materials: {Old Fasade: brick}}")),
                   {"'Old Facade' is not known", "did you mean 'Old Facade'"});
}

BOOST_AUTO_TEST_CASE(broken_meshes_are_refused_with_their_place) {
    const Scratch scratch;
    const auto refusal = [&](const std::string& name, const std::string& bytes) {
        scratch.write(name, bytes);
        return scratch.refusal(with_geometry("{mesh: " + name + ", material: brick}"));
    };
    check_mentions(refusal("a.ply", ply_header("ascii", 3) + "0 0 0\n2 x 0\n"), {"a.ply:11:3", "'x'"});
    check_mentions(refusal("a.ply", ply_header("binary_little_endian", 3) + "abc"), {"ends before"});
    check_mentions(refusal("a.ply", ply_header("ascii", 3) + "0 0 0\n2 0 0\n0 3 1\n3 0 1 7\n"), {"vertex 7"});
    check_mentions(refusal("a.ply", ply_header("ascii", 2'000'000'000)), {"a.ply:3", "limit"});
    check_mentions(refusal("a.obj", "v 0 0 0\nv 1,5 0 0\n"), {"a.obj:2"});
    check_mentions(refusal("a.gltf", "{"), {"a.gltf", "cannot read"});
    check_mentions(scratch.refusal(with_geometry("{mesh: desk.ply, material: brick}")), {"scene.yaml:2:", "desk.ply"});
}

BOOST_AUTO_TEST_CASE(sionna_scenes_in_both_styles_and_from_blender) {
    const Scratch scratch;
    scratch.write("city/meshes/a.ply", triangle_ply);
    std::string xml = R"(<scene version="2.1.0">
<bsdf type="itu-radio-material" id="front"><string name="type" value="glass"/><float name="thickness" value="0.02"/></bsdf>
<bsdf type="radio-material" id="own"><float name="relative_permittivity" value="4"/></bsdf>
<shape type="ply" id="mesh-moved"><string name="filename" value="Meshes\a.ply"/><ref id="front"/>
<transform name="to_world"><scale value="2"/><rotate z="1" angle="90"/><translate x="10"/></transform></shape>
<shape type="rectangle"><ref id="own"/><transform name="to_world"><matrix value="1 0 0 5 0 2 0 0 0 0 1 7 0 0 0 1"/></transform></shape>
)";
    for (const char* id : {"itu_glass", "mat-itu_glass", "mat-itu_glass.001"}) {
        xml += fmt::format(
            "<bsdf type='twosided' id='{0}'><bsdf type='diffuse'/></bsdf><shape type='cube'><ref id='{0}'/></shape>\n",
            id);
    }
    scratch.write("city/city.xml", xml + "</scene>");
    const std::vector<Object> objects = scratch.scene(with_geometry("{import: city/city.xml}")).objects;
    BOOST_REQUIRE(objects.size() == 5U);
    check_bounds(objects[0], {4, 0, 0}, {10, 4, 2});
    check_bounds(objects[1], {4, -2, 7}, {6, 2, 7});
    BOOST_TEST((objects[0].name == "moved" && objects[0].material.thickness == 0.02 &&
                objects[1].material.permittivity.factor == 4));
    for (const Object& object : std::span(objects).subspan(2))
        BOOST_TEST((object.material.name == "glass" && object.material.thickness == 0.1));

    scratch.write("city/city.xml",
                  xml +
                      "<bsdf id='mat-plaster' type='diffuse'/><shape type='cube'><ref id='mat-plaster'/></shape>\n"
                      "<shape type='ply'><string name='filename' value='gone.ply'/><ref id='own'/></shape></scene>");
    check_mentions(scratch.refusal(with_geometry("{import: city/city.xml}")),
                   {"city.xml:10:1: unknown material 'plaster'", "city.xml:11:1", "gone.ply"});
}

// At 48 degrees north on WGS 84, a thousandth of a degree is 74.625 m east and 111.190 m north.
BOOST_AUTO_TEST_CASE(footprints_as_openstreetmap_exports_them) {
    const Scratch scratch;
    scratch.write("osm.geojson", R"({"type": "FeatureCollection", "features": [
{"properties": {"building": "yes", "name": "Court", "height": "12 m"}, "geometry": {"type": "Polygon", "coordinates": [
  [[11, 48], [11.001, 48], [11.001, 48], [11.001, 48.001], [11, 48.001], [11, 48]],
  [[11.00025, 48.00025], [11.00075, 48.00025], [11.00075, 48.00075], [11.00025, 48.00075]]]}},
{"properties": {"building": "yes", "building:levels": "4"}, "geometry": {"type": "MultiPolygon", "coordinates": [
  [[[11.002, 48], [11.003, 48.001], [11.003, 48], [11.002, 48.001], [11.002, 48]]], [[[11.004, 48], [11.005, 48], [11.005, 48.001]]]]}},
{"properties": {"building": "yes", "height": "tall"}, "geometry": {"type": "Polygon", "coordinates": [[[11, 47.999], [11.001, 47.999], [11, 47.998]]]}},
{"properties": {"leisure": "park"}, "geometry": {"type": "Polygon", "coordinates": [[[10.9, 48], [10.91, 48], [10.9, 48.01]]]}},
{"properties": {"highway": "path"}, "geometry": {"type": "LineString", "coordinates": [[11, 48], [11, 49]]}}]})");
    const Scene scene = scratch.scene(
        with_geometry("{footprints: osm.geojson, material: brick, origin: {longitude: 11, latitude: 48}}"));
    BOOST_REQUIRE(scene.objects.size() == 3U);
    check_bounds(scene.objects[0], {}, {74.625, 111.190, 12}, 3e-3);
    CHECK_NEAR(level_area(scene.objects[0]) / (74.625 * 111.190), 0.75, 1e-4);
    CHECK_NEAR(level_area(scene.objects[1]) / (74.625 * 111.190), 1, 1e-4);  // a bow tie and a triangle
    BOOST_TEST(bounds(scene.objects[1]).high.z == 12);
    check_mentions(joined(scene.warnings), {"'tall' cannot be read", "get 10 m: 1 of 3", "left out: 1"});
    check_mentions(scratch.refusal(with_geometry(
                       "{footprints: osm.geojson, material: brick, origin: {longitude: 48, latitude: 11}}")),
                   {"200 km"});
}

BOOST_AUTO_TEST_SUITE_END()
