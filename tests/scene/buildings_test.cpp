// Solids, floor plans and CAD models. The reference is the same wall, typed as one slab.
#include "scene/description/transform.hpp"
#include "scene/paths/site.hpp"
#include "scene/reading/meshes/polygons.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string with_geometry(const std::string& entries) { return "frequency: 3.5 GHz\ngeometry: [" + entries + "]\n"; }

std::vector<Triangle> prism(const std::vector<Ring>& rings, double bottom, double top) {
    std::vector<Triangle> faces = building_triangles(rings, bottom, top);
    for (const auto& [a, b, c] : triangulate(rings))
        faces.push_back({{{a.x, a.y, bottom}, {c.x, c.y, bottom}, {b.x, b.y, bottom}}});
    return faces;
}

Ring rectangle(Vec2 low, Vec2 high) { return {low, {high.x, low.y}, high, {low.x, high.y}}; }
std::vector<Triangle> box(const Vec3& low, const Vec3& high) {
    return prism({rectangle(low.xy(), high.xy())}, low.z, high.z);
}

Ring circle(double radius, int sides) {
    Ring ring;
    for (int i = 0; i < sides; ++i)
        ring.push_back(radius * Vec2{std::cos(2 * pi * i / sides), std::sin(2 * pi * i / sides)});
    return ring;
}

std::string obj(const std::vector<std::vector<Triangle>>& bodies) {
    std::string text;
    for (const std::vector<Triangle>& body : bodies) {
        for (const Triangle& triangle : body) {
            for (const Vec3& corner : triangle) text += fmt::format("v {} {} {}\n", corner.x, corner.y, corner.z);
            text += "f -3 -2 -1\n";
        }
    }
    return text;
}

// The materials that a straight line passes, with their thicknesses in millimetres.
std::string passed(const Scene& scene, const Vec3& from, const Vec3& to) {
    const Site site(scene);
    Crossings crossings;
    if (!site.rays.passes({nudged(from), nudged(to)}, 9, crossings)) return "opaque";
    std::string text;
    for (const Crossing& crossing : crossings) {
        const Material& material = site.world.materials()[site.world.panes()[crossing.pane].material];
        text +=
            fmt::format("{}{} {:.0f}", text.empty() ? "" : ", ", material.name, 1e3 * material.thickness.value_or(0));
    }
    return text;
}

// Of 20 000 rays from around a point, how many meet nothing.
int leaks(const Scene& scene, const Vec3& inside, bool only_level = false) {
    const Site site(scene);
    Random random(5);
    int count = 0;
    for (int i = 0; i < 20'000; ++i) {
        const Vec3 direction = random.direction();
        const Vec3 from = inside + 0.8 * random.direction();
        count +=
            site.rays.first_hit(from, only_level ? unit(Vec3{direction.x, direction.y, 0}) : direction).pane == no_index
                ? 1
                : 0;
    }
    return count;
}

std::string dxf(const std::string& entities, int unit_code = 4, const std::string& blocks = "") {
    std::string text = fmt::format(
        "0 SECTION 2 HEADER 9 $INSUNITS 70 {} 0 ENDSEC 0 SECTION 2 BLOCKS {}0 ENDSEC 0 SECTION 2 ENTITIES {}0 ENDSEC 0 "
        "EOF ",
        unit_code, blocks, entities);
    std::ranges::replace(text, ' ', '\n');
    return text;
}

// In metres, for a drawing in millimetres.
std::string line(const std::string& layer, Vec2 a, Vec2 b) {
    return fmt::format("0 LINE 8 {} 10 {} 20 {} 11 {} 21 {} ", layer, 1e3 * a.x, 1e3 * a.y, 1e3 * b.x, 1e3 * b.y);
}

std::string outline(const std::string& layer, const Ring& ring) {
    std::string text = fmt::format("0 LWPOLYLINE 8 {} 90 {} 70 1 ", layer, ring.size());
    for (const Vec2 corner : ring) text += fmt::format("10 {} 20 {} ", 1e3 * corner.x, 1e3 * corner.y);
    return text;
}

// A wall of 6 m by 3 m by 0.3 m from the origin along x, in millimetres, with two openings. One holds a window.
std::string ifc(const std::string& schema) {
    std::string text = fmt::format(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('{}'"
        "));\nENDSEC;\nDATA;\n",
        schema);
    text +=
        "#1=IFCCARTESIANPOINT((0.,0.,0.));\n#2=IFCAXIS2PLACEMENT3D(#1,$,$);\n#3=IFCLOCALPLACEMENT($,#2);\n#4="
        "IFCDIRECTION((0.,0.,1.));\n"
        "#5=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#2,$);\n#6=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);"
        "\n#7=IFCUNITASSIGNMENT((#6));\n"
        "#8=IFCOWNERHISTORY($,$,$,.ADDED.,$,$,$,0);\n#9=IFCPROJECT('p',#8,'p',$,$,$,$,(#5),#7);\n#10=IFCSITE('s',#8,'s'"
        ",$,$,#3,$,$,.ELEMENT.,$,$,$,$,$);\n"
        "#11=IFCRELAGGREGATES('a',#8,$,$,#9,(#10));\n#12=IFCRELCONTAINEDINSPATIALSTRUCTURE('c',#8,$,$,(#100,#400),#10);"
        "\n"
        "#13=IFCRELVOIDSELEMENT('v',#8,$,$,#100,#200);\n#14=IFCRELVOIDSELEMENT('w',#8,$,$,#100,#300);\n";
    const auto add = [&](int id, const char* kind, const char* ending, const Vec3& base, const Vec3& size) {
        text += fmt::format(
            "#{0}={1}('e{0}',#8,'e',$,$,#3,#{0}1,${2});\n#{0}1=IFCPRODUCTDEFINITIONSHAPE($,$,(#{0}2));\n#{0}2="
            "IFCSHAPEREPRESENTATION(#5,'Body','SweptSolid',(#{0}3));\n"
            "#{0}3=IFCEXTRUDEDAREASOLID(#{0}4,#{0}7,#4,{8:.1f});\n#{0}4=IFCRECTANGLEPROFILEDEF(.AREA.,$,#{0}5,{6:.1f},{"
            "7:.1f});\n#{0}5=IFCAXIS2PLACEMENT2D(#{0}6,$);\n"
            "#{0}6=IFCCARTESIANPOINT((0.,0.));\n#{0}7=IFCAXIS2PLACEMENT3D(#{0}8,$,$);\n#{0}8=IFCCARTESIANPOINT(({3:.1f}"
            ",{4:.1f},{5:.1f}));\n",
            id, kind, ending, base.x, base.y, base.z, size.x, size.y, size.z);
    };
    add(100, "IFCWALLSTANDARDCASE", "", {3000, 0, 0}, {6000, 300, 3000});
    add(200, "IFCOPENINGELEMENT", "", {1500, 0, 1000}, {1000, 400, 1000});
    add(300, "IFCOPENINGELEMENT", "", {4500, 0, 1000}, {1000, 400, 1000});
    add(400, "IFCWINDOW", ",1000.,1000.", {4500, 100, 1000}, {1000, 12, 1000});
    return text + "ENDSEC;\nEND-ISO-10303-21;\n";
}

}  // namespace

BOOST_AUTO_TEST_SUITE(buildings_suite)

BOOST_AUTO_TEST_CASE(a_box_is_one_slab_as_thick_as_it_is_drawn) {
    const Scratch scratch;
    const std::string ends = pair_of({0, 0, 1}, {9, 2, 1.5}) + rays(0, 2);
    for (const double thickness : {0.012, 0.2, 1.5}) {
        const std::vector<Triangle> wall = box({4 - thickness / 2, -20, -20}, {4 + thickness / 2, 20, 20});
        const double typed =
            link_of(with_geometry(fmt::format(
                        "{{wall: [[4, -20], [4, 20]], base: -20, height: 40, material: brick, thickness: {}}}",
                        thickness)) +
                    ends)
                .incoherent_dbm;
        for (const std::string& text : {obj({wall}), obj({wall, wall})}) {
            scratch.write("wall.obj", text);
            const Scene scene = scratch.scene(with_geometry("{mesh: wall.obj, material: brick, solid: true}") + ends);
            CHECK_NEAR(link_of(scene).incoherent_dbm, typed, 1e-3);
            BOOST_TEST(joined(scene.warnings) == "");
        }
    }
    scratch.write("wall.obj", obj({box({4, -3, 0}, {4.2, 3, 3})}));
    check_mentions(joined(scratch.scene(with_geometry("{mesh: wall.obj, material: brick, thickness: 0.2}")).warnings),
                   {"solid: true"});
    BOOST_TEST(scratch.scene(with_geometry("{mesh: wall.obj, material: brick, thickness: 0.2, solid: false}"))
                   .warnings.empty());
}

BOOST_AUTO_TEST_CASE(a_room_of_solids_has_no_cracks) {
    const Scratch scratch;
    const std::vector<Triangle> floor = box({-5, -5, -0.3}, {5, 5, 0});
    const std::vector<Triangle> ceiling = box({-5, -5, 3}, {5, 5, 3.2});
    const Ring slanted_outside{{-4, -3}, {4.5, -3}, {1, 3}, {-4, 3}};
    const Ring slanted_inside{{-3.8, -2.8}, {4.15, -2.8}, {0.885, 2.8}, {-3.8, 2.8}};
    const std::vector<std::vector<std::vector<Triangle>>> rooms{
        {box({-3, -3, 0}, {3, -2.8, 3}), box({-3, 2.7, 0}, {3, 3, 3}), box({-3, -2.8, 0}, {-2.9, 2.7, 3}),
         box({2.6, -2.8, 0}, {3, 0, 3}), box({2.8, 0, 0}, {3, 2.7, 3})},
        {prism({rectangle({-3, -3}, {3, 3}), rectangle({-2.8, -2.7}, {2.6, 2.9})}, 0, 3)},
        {prism({slanted_outside, slanted_inside}, 0, 3)},
        {prism({circle(3, 40), circle(2.7, 40)}, 0, 3)}};
    for (auto bodies : rooms) {
        bodies.insert(bodies.end(), {floor, ceiling});
        for (const int turn : {0, 27}) {
            scratch.write("room.obj", obj(bodies));
            const Scene scene = scratch.scene(
                with_geometry(fmt::format("{{mesh: room.obj, material: brick, solid: true, rotation: {}}}", turn)));
            BOOST_TEST(leaks(scene, {0, 0, 1.5}) == 0);
            BOOST_TEST(passed(scene, {0, 0, 1}, {0.1, 0, 5}) == "brick 200");
            std::array<int, 3> lines_by_walls{};
            for (int degree = 0; degree < 360; degree += 7) {
                const std::string walls =
                    passed(scene, {0, 0, 1}, {9 * std::cos(radians(degree)), 9 * std::sin(radians(degree)), 1});
                ++lines_by_walls.at(std::ranges::count(walls, 'b'));
            }
            BOOST_TEST(lines_by_walls[0] == 0);
            BOOST_TEST(lines_by_walls[2] <= 4);  // a line through one of the four corners passes both bodies there
            BOOST_TEST(joined(scene.warnings) == "");
        }
    }
}

BOOST_AUTO_TEST_CASE(layers_stay_apart_and_a_column_is_said_to_be_no_slab) {
    const Scratch scratch;
    scratch.write("a.obj", obj({box({2, -3, 0}, {2.2, 3, 3}), box({2.2, -3.1, 0}, {2.3, 3.1, 3.1}),
                                prism({circle(0.3, 24)}, 0, 3)}));
    const Scene scene = scratch.scene(with_geometry("{mesh: a.obj, material: brick, solid: true}"));
    BOOST_TEST(passed(scene, {1, 0, 1}, {4, 0, 1}) == "brick 200, brick 100");
    BOOST_TEST(passed(scene, {0.01, -1, 1}, {0.01, 1, 1}) == "brick 297, brick 297");  // half of 0.6 cos(7.5 degrees)
    check_mentions(joined(scene.warnings), {"not shaped like slabs"});
}

BOOST_AUTO_TEST_CASE(a_plan_has_one_wall_for_two_lines) {
    const Scratch scratch;
    const std::string window = "0 BLOCK 2 WINDOW 70 0 10 0 20 0 " + line("0", {0, -0.1}, {1, -0.1}) +
                               line("0", {0, 0}, {1, 0}) + line("0", {0, 0.1}, {1, 0.1}) + "0 ENDBLK ";
    // One outline all round a room with a gap in its right wall, a partition, and a round tower.
    const Ring shell{{0, 0},   {8, 0},     {8, 2},     {7.8, 2},   {7.8, 0.3}, {4.1, 0.3}, {4.1, 3}, {4, 3},
                     {4, 0.3}, {0.3, 0.3}, {0.3, 5.7}, {7.8, 5.7}, {7.8, 3},   {8, 3},     {8, 6},   {0, 6}};
    scratch.write(
        "a.dxf",
        dxf(outline("A-WALL", shell) +
                "0 INSERT 8 A-GLAZ 2 WINDOW 10 7900 20 2000 50 90 0 CIRCLE 8 A-WALL 10 20000 20 0 40 3000 "
                "0 ARC 8 A-WALL 10 20000 20 0 40 2750 50 7 51 190 0 ARC 8 A-WALL 10 20000 20 0 40 2750 50 190 51 7 " +
                line("Desks", {1, 1}, {2, 1}) + "0 TEXT 8 Notes 10 0 20 0 40 100 1 Kitchen ",
            4, window));
    const std::string layers =
        "a-wall: brick, '*GLAZ': [{material: brick, height: 1}, {material: glass, thickness: 6 mm, base: 1}]";
    const Scene scene = scratch.scene(with_geometry("{plan: a.dxf, height: 3, layers: {" + layers + "}}"));
    BOOST_TEST(passed(scene, {-1, 2.5, 1.5}, {9, 2.5, 1.5}) == "brick 300, brick 100, glass 6");
    BOOST_TEST(passed(scene, {6, 2.5, 0.5}, {9, 2.5, 0.5}) == "brick 200");
    BOOST_TEST(passed(scene, {4.05, 0.2, 1.5}, {4.05, -1, 1.5}) == "brick 300");
    BOOST_TEST(passed(scene, {-1, 2.5, 3.1}, {9, 2.5, 3.1}) == "");
    BOOST_TEST(passed(scene, {20, 0, 1}, {21, 5, 1}).substr(0, 8) == "brick 25");
    BOOST_TEST(leaks(scene, {6, 4, 1.5}, true) == 0);
    BOOST_TEST(leaks(scene, {20, 0, 1.5}, true) == 0);
    BOOST_TEST(scene.warnings.lines().size() == 1U, joined(scene.warnings));
    check_mentions(joined(scene.warnings), {"left out", "'Desks'"});
    BOOST_TEST(
        scratch.scene(with_geometry("{plan: a.dxf, height: 3, layers: {" + layers + ", '*': none}}")).warnings.empty());
    check_mentions(scratch.refusal(with_geometry("{plan: a.dxf, height: 3, layers: {WALLS: brick}}")),
                   {"'WALLS'", "'A-WALL'"});
}

BOOST_AUTO_TEST_CASE(a_plan_says_what_it_cannot_know_or_read) {
    const Scratch scratch;
    const std::string entry = "{plan: a.dxf, height: 3, material: brick";
    const std::string wall = line("0", {0, 0}, {10, 0});
    const auto read = [&](const std::string& text, const std::string& keys = "") {
        scratch.write("a.dxf", text);
        const std::string refusal = scratch.refusal(with_geometry(entry + keys + "}"));
        return refusal.empty() ? "warning: " + joined(scratch.scene(with_geometry(entry + keys + "}")).warnings)
                               : refusal;
    };
    check_mentions(read(dxf(wall, 0)), {"no unit", "scale: 1 mm"});
    BOOST_TEST(read(dxf(wall, 0), ", scale: 1 mm, thickness: 0.1") == "warning: ");
    check_mentions(read(dxf(wall)), {"warning", "10 m", "single lines"});
    check_mentions(read(dxf(wall, 6)), {"warning", "odd for a floor"});
    check_mentions(read(dxf(wall + "0 AEC_WALL 8 0 ")), {"warning", "AEC_WALL", "explode"});
    check_mentions(read(dxf(wall, 4, "0 BLOCK 2 CORE 70 4 10 0 20 0 1 core.dwg 0 ENDBLK ")), {"warning", "core.dwg"});
    check_mentions(read(dxf(wall).substr(0, dxf(wall).rfind("0\nENDSEC"))), {"cut short"});
    check_mentions(read(dxf("0 LINE 8 0 10 1,5 20 0 11 9 21 0 ")), {"a.dxf:26", "decimal point"});
    check_mentions(read("AC1032 and so on"), {"DWG", "DXF"});
}

BOOST_AUTO_TEST_CASE(an_ifc_model_keeps_its_openings_and_maps_classes) {
    const Scratch scratch;
    scratch.write("a.ifc", ifc("IFC2X3"));
    const Scene scene = scratch.scene(with_geometry("{mesh: a.ifc, materials: {IfcWall: concrete, IfcWindow: glass}}"));
    BOOST_TEST(passed(scene, {3, -1, 1.5}, {3, 1, 1.5}) == "concrete 300");
    BOOST_TEST(passed(scene, {1.5, -1, 1.5}, {1.5, 1, 1.5}) == "");
    BOOST_TEST(passed(scene, {4.5, -1, 1.5}, {4.5, 1, 1.5}) == "glass 12");
    BOOST_TEST(joined(scene.warnings) == "");
    const Scene bare = scratch.scene(with_geometry("{mesh: a.ifc, material: brick, materials: {IfcWindow: none}}"));
    BOOST_TEST(passed(bare, {4.5, -1, 1.5}, {4.5, 1, 1.5}) == "");
    check_mentions(scratch.refusal(with_geometry("{mesh: a.ifc, materials: {IfcWall: concrete}}")),
                   {"IfcWindow has no material"});
    scratch.write("a.ifc", ifc("IFC4"));
    check_mentions(scratch.refusal(with_geometry("{mesh: a.ifc, material: brick}")), {"IFC4", "IfcConvert"});
}

BOOST_AUTO_TEST_CASE(a_collada_model_keeps_its_unit_its_axes_and_its_names) {
    const Scratch scratch;
    scratch.write("a.dae",
                  R"(<?xml version="1.0"?><COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="0.0254" name="inch"/><up_axis>Z_UP</up_axis></asset>
<library_effects><effect id="e"><profile_COMMON><technique sid="c"><lambert/></technique></profile_COMMON></effect></library_effects>
<library_materials><material id="m" name="Facade"><instance_effect url="#e"/></material></library_materials>
<library_geometries><geometry id="g"><mesh><source id="p"><float_array id="a" count="9">0 100 0 200 100 0 0 100 100</float_array>
<technique_common><accessor source="#a" count="3" stride="3"><param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/></accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<triangles count="1" material="s"><input semantic="VERTEX" source="#v" offset="0"/><p>0 1 2</p></triangles></mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="w"><node><instance_geometry url="#g"><bind_material><technique_common>
<instance_material symbol="s" target="#m"/></technique_common></bind_material></instance_geometry></node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#w"/></scene></COLLADA>)");
    const Scene scene = scratch.scene(with_geometry("{mesh: a.dae, materials: {Facade: brick}}"));
    BOOST_TEST(scene.objects.at(0).material.name == "brick");
    const Triangle& triangle = scene.objects[0].triangles.at(0);
    CHECK_NEAR(length(triangle[1] - Vec3{5.08, 2.54, 0}) + length(triangle[2] - Vec3{0, 2.54, 2.54}), 0, 1e-5);
    BOOST_TEST(joined(scene.warnings) == "");
}

BOOST_AUTO_TEST_SUITE_END()
