// What a file says is used, or is named. Sionna's scenes are read as its own loader reads them.
#include "scene/geometry/shapes.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string with_geometry(const std::string& entry) { return "frequency: 3.5 GHz\ngeometry: [" + entry + "]\n"; }

struct Import : Scratch {
    Scene read(const std::string& body, const std::string& keys = "") const {
        write("a.xml", "<scene version='2.1.0'>\n" + body + "\n</scene>");
        return scene(with_geometry("{import: a.xml" + keys + "}"));
    }
    Material material(const std::string& bsdf, const std::string& keys = "") const {
        return read("<shape type='rectangle'>" + bsdf + "</shape>", keys).objects.at(0).material;
    }
};

Box bounds(const Object& object) {
    Box box;
    for (const Triangle& triangle : object.triangles) box.add(Box::around(triangle));
    return box;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(imports_suite)

BOOST_AUTO_TEST_CASE(a_radio_property_is_used_or_named) {
    const Import files;
    const Material own = files.material(
        "<bsdf type='radio-material' id='m'><float name='relativePermittivity' value='7'/><float "
        "name='scattering_coefficient' value='0.3'/></bsdf>");
    BOOST_TEST(own.permittivity.at(1e9) == 7);
    BOOST_TEST(own.scattering.value_or(0) == 0.3);
    BOOST_TEST(files.material("<bsdf type='radio-material' id='mat-itu_metal'/>").conductivity.at(1e9) == 1e7);
    const Scene rough = files.read(
        "<bsdf type='radio-material' id='m'><float name='xpd_coefficient' value='0.2'/><string "
        "name='scattering_pattern' value='directive'/></bsdf>"
        "<shape type='rectangle'><ref id='m'/></shape>");
    check_mentions(joined(rough.warnings), {"a.xml:2", "xpd_coefficient", "scattering_pattern"});
}

BOOST_AUTO_TEST_CASE(a_shape_without_a_radio_material_takes_the_fallback) {
    const Import files;
    for (const std::string bsdf : {"", "<bsdf type='diffuse'/>", "<bsdf type='twosided' id='Blue paint'/>"})
        BOOST_TEST(files.material(bsdf, ", material: brick").name == "brick");
    BOOST_TEST(files.material("<bsdf type='diffuse' id='mat-itu_glass'/>", ", material: brick").name == "glass");
    files.write("a.xml", "<scene><shape type='cube' id='shed'/></scene>");
    check_mentions(files.refusal(with_geometry("{import: a.xml}")), {"'shed'", "give the import a 'material'"});
}

BOOST_AUTO_TEST_CASE(paths_defaults_references_and_instances) {
    const Import files;
    std::filesystem::create_directory(files / "parts");
    files.write("parts/one-wall.obj", "v 0 0 0\nv 2 0 0\nv 0 0 3\nf 1 2 3\n");
    const Scene scene = files.read(
        "<default name='stem' value='one'/><path value='parts'/>"
        "<shape type='shapegroup' id='group'><shape type='obj'><string name='filename' value='$stem-wall.obj'/><bsdf "
        "type='diffuse' id='itu_wood'/>"
        "<transform name='toWorld'><scale value='2'/></transform></shape></shape>"
        "<shape type='instance'><ref id='group'/><transform name='to_world'><translate x='10'/></transform></shape>"
        "<shape type='instance'><ref id='group'/><transform name='to_world'><translate y='5'/></transform></shape>"
        "<shape type='rectangle'><ref id='itu_wood'/><transform name='to_world'><scale x='0.5'/><lookat origin='0, 0, "
        "0' target='1, 0, 0'/></transform></shape>");
    BOOST_REQUIRE(scene.objects.size() == 3U);
    CHECK_NEAR(length(bounds(scene.objects[0]).high - Vec3{14, 0, 6}), 0, 1e-6);
    CHECK_NEAR(length(bounds(scene.objects[1]).high - Vec3{4, 5, 6}), 0, 1e-6);
    CHECK_NEAR(length(bounds(scene.objects[2]).high - Vec3{0, 0.5, 1}), 0, 1e-6);  // as Mitsuba 3 places it
    BOOST_TEST(scene.objects[2].material.name == "wood");
}

BOOST_AUTO_TEST_CASE(a_mesh_that_cannot_be_read_whole_says_why) {
    const Scratch scratch;
    const auto refusal = [&](const std::string& name, const std::string& bytes) {
        scratch.write(name, bytes);
        return scratch.refusal(with_geometry("{material: brick, mesh: " + name + "}"));
    };
    check_mentions(refusal("a.gltf", R"({"extensionsUsed": ["EXT_mesh_gpu_instancing"]})"),
                   {"EXT_mesh_gpu_instancing"});
    check_mentions(refusal("a.gltf", R"({"extensionsRequired": ["KHR_texture_transform", "KHR_mesh_quantization"]})"),
                   {"KHR_mesh_quantization"});
    check_mentions(refusal("a.obj", "v 0 0 0\nsurf 0 1 0 1 1\n"), {"a.obj:2", "free-form"});
    check_mentions(refusal("a.obj", "Kaydara FBX Binary"), {"FBX", "export"});

    const std::array<float, 12> facet{0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 3, 1};
    const std::string stl = std::string(80, ' ') + std::string{1, 0, 0, 0} +
                            std::string(reinterpret_cast<const char*>(facet.data()), 48) + std::string(2, 0);
    BOOST_TEST(refusal("a.stl", stl + "\r\n") == "");
    check_mentions(refusal("a.stl", stl.substr(0, 120)), {"binary STL", "room for 0"});
}

BOOST_AUTO_TEST_CASE(receivers_come_from_a_file_or_along_a_route) {
    const Scratch scratch;
    scratch.write("desks.csv", "Name;X (mm);Y (mm)\nAnn;1500,5;2000\nBo;0;-300\n");
    const std::string head = "frequency: 3.5 GHz\ntransmitters: [{name: ap, position: [0, 0, 3]}]\nreceivers:\n";
    const Scene scene = scratch.scene(
        head +
        "- {file: desks.csv, height: 0.8, antenna: {type: horn, gain: 12, look_at: ap}}\n"
        "- {name: walk, route: [[0, 1], [3, 1], [3, 2.2]], height: 1.5, step: 2}\n"
        "ris: [{position: [5, 0, 2], normal: [-1, 0, 0], size: 0.2, profile: {type: geometric, from: ap, to: Bo}}]");
    const std::vector<std::pair<std::string, Vec3>> expected{{"Ann", {1.5005, 2, 0.8}}, {"Bo", {0, -0.3, 0.8}},
                                                             {"walk-1", {0, 1, 1.5}},   {"walk-2", {2, 1, 1.5}},
                                                             {"walk-3", {3, 2, 1.5}},   {"walk-4", {3, 2.2, 1.5}}};
    BOOST_REQUIRE(scene.receivers.size() == expected.size());
    for (std::size_t i = 0; i < expected.size(); ++i) {
        BOOST_TEST(scene.receivers[i].name == expected[i].first);
        CHECK_NEAR(length(scene.receivers[i].position - expected[i].second), 0, 1e-9);
    }
    CHECK_NEAR(length(scene.receivers[1].antenna.frame.x - unit(Vec3{0, 0.3, 2.2})), 0, 1e-9);
    check_mentions(scratch.refusal(head + "- {file: desks.csv}"), {"no column 'z'", "'height'"});
    check_mentions(scratch.refusal(head + "- {file: desks.csv, height: 1}\n- {name: Bo, position: [1, 1, 1]}"),
                   {"desks.csv:3", "'Bo' is already used"});
    check_mentions(scratch.refusal(head + "- {route: [[0, 0, 1], [1e6, 0, 1]], step: 1 mm}"), {"limit"});
}

BOOST_AUTO_TEST_SUITE_END()
