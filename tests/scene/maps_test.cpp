#include <algorithm>
#include <fstream>

#include "scene/maps/maps.hpp"
#include "scene/parallel.hpp"
#include "scene/results/statistics.hpp"
#include "scene/storage/result_folder.hpp"
#include "scene/study/comparison.hpp"
#include "scene/study/study.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

std::string room(const std::string& profile, const std::string& combine = "incoherent") {
    return fmt::format(R"(frequency: 28 GHz
geometry:
  - {{building: [[0, 0], [8, 0], [8, 5], [0, 5]], height: 3, material: concrete}}
  - {{wall: [[4, 0], [4, 3]], height: 3, material: plasterboard, thickness: 25 mm}}
transmitters: [{{name: a, position: [1, 1, 2], power: 20}}, {{name: b, position: [7, 1, 2.5], power: 10}}]
map: {{area: [[0, 0], [8, 5]], height: 1.2, cell: 0.5, combine: {}}}
ris: {}
)",
                       combine,
                       profile == "none"
                           ? "[]"
                           : "[{position: [3.9, 5, 1.5], normal: [0, -1, 0], size: 0.15, profile: " + profile + "}]") +
           rays(1, 1);
}

const std::string optimal = "{type: optimal, from: a, to: [6, 1, 1.2]}";

std::string contents(const std::filesystem::path& path) {
    std::string word;
    std::ifstream(path) >> word;
    return word;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(maps_suite)

BOOST_AUTO_TEST_CASE(a_cell_is_the_link_from_its_strongest_transmitter) {
    for (const std::string combine : {"incoherent", "coherent"}) {
        Scene scene = parse_scene(room(optimal, combine));
        const PowerMap map = compute_map(scene);
        const std::size_t cells = map.grid.cell_count();
        BOOST_REQUIRE(cells == 160U);
        for (int row = 0; row < 10; ++row) {
            for (int column = 0; column < 16; ++column)
                scene.receivers.push_back({"", {}, {0.25 + column * 0.5, 0.25 + row * 0.5, 1.2}});
        }
        const std::vector<Link> links = compute_links(scene).links;
        const auto total = combine == "coherent" ? &Link::coherent_dbm : &Link::incoherent_dbm;
        for (std::size_t cell = 0; cell < cells; ++cell) {
            const Link& best = links[cell].*total >= links[cells + cell].*total ? links[cell] : links[cells + cell];
            BOOST_TEST(std::isfinite(map[LayerId::power][cell]));
            CHECK_NEAR(map[LayerId::power][cell], best.*total, 1e-5);
            BOOST_TEST(map[LayerId::ris][cell] == static_cast<float>(best.ris_dbm));
        }
    }
}

BOOST_AUTO_TEST_CASE(threads_do_not_change_a_bit) {
    const Scene scene = parse_scene(room(optimal, "coherent"));
    const PowerMap parallel = compute_map(scene);
    const auto limit = limit_threads(1);
    BOOST_TEST((compute_map(scene)[LayerId::power] == parallel[LayerId::power]));
}

BOOST_AUTO_TEST_CASE(a_variant_is_the_map_of_that_scene) {
    const SceneFile file = SceneFile::parse(room(optimal) + R"(regions: [{name: east, area: [[4, 0], [8, 5]]}]
study:
  threshold: -57
  profiles: [none, metal, geometric]
  variants: [{name: turned, set: {ris.0.profile.to: [7, 2, 1]}}, {name: bare, set: {ris: null}}])");
    const std::vector<std::string> profiles{"none", "metal", "{type: geometric, from: a, to: [6, 1, 1.2]}",
                                            "{type: optimal, from: a, to: [7, 2, 1]}", "none"};
    const auto store = memory_store();
    const StudyPlan plan(file);
    BOOST_TEST(plan.trace(*store) == 0U);
    BOOST_TEST(plan.trace(*store) == profiles.size());
    BOOST_TEST(plan.build(3).setting == plan.build(0).setting);
    const StudyResults results = compare_variants(plan, *store, [](const ComparedMap&) {});
    for (std::size_t i = 0; i < profiles.size(); ++i) {
        const PowerMap alone = compute_map(parse_scene(room(profiles[i])));
        BOOST_TEST((plan.load(i, 0, *store).layers == alone.layers));
        double covered = 0;
        for (std::size_t cell = 0; cell < 160; ++cell)
            covered += cell % 16 >= 8 && alone[LayerId::power][cell] >= -57 ? 1.0 / 80 : 0;
        CHECK_NEAR(results.variants[i].regions[1].coverage_fraction, covered, 1e-12);
    }
}

BOOST_AUTO_TEST_CASE(sectors_that_share_a_mast_each_have_their_own_links) {
    const auto links_of = [](const std::vector<int>& azimuths) {
        std::string text = room("none") + "receivers: [{position: [6, 2, 1]}, {position: [2, 4, 1]}]\n";
        std::string mast;
        for (const int azimuth : azimuths)
            mast += fmt::format("{{position: [1, 1, 2], antenna: {{type: sector, azimuth: {}}}}}, ", azimuth);
        const std::size_t from = text.find("transmitters: [") + 15;
        return compute_links(parse_scene(text.replace(from, text.find("}]", from) + 1 - from, mast))).links;
    };
    const std::vector<Link> together = links_of({0, 100});
    for (std::size_t i = 0; i < together.size(); ++i) {
        const Link alone = links_of({i < 2 ? 0 : 100})[i % 2];
        BOOST_TEST(together[i].coherent_dbm == alone.coherent_dbm);
        BOOST_TEST(together[i].paths.size() == alone.paths.size());
    }
    BOOST_TEST(together[0].coherent_dbm != together[2].coherent_dbm);
}

// Beyond a few, tiles are looked up in a tree.
BOOST_AUTO_TEST_CASE(many_tiles_cast_the_shadows_of_a_few) {
    const auto link_with = [](int idle_tiles) {
        std::string tiles =
            "{position: [4, 0.2, 0], normal: [1, 0.3, 0], size: 0.3, profile: metal}, "
            "{position: [5, 2, 0], normal: [0, -1, 0], size: 0.3, profile: metal}";
        for (int i = 0; i < idle_tiles; ++i)
            tiles += fmt::format(", {{position: [{}, -30, 0], normal: [0, -1, 0], size: 0.3, profile: metal}}", i);
        return link_of(
            "frequency: 28 GHz\ngeometry: [{wall: [[0, 2], [10, 2]], base: -5, height: 10, material: "
            "concrete}]\nris: [" +
            tiles + "]\n" + pair_of({0, 0, 0}, {10, 0, 0}) + rays(1));
    };
    const Link few = link_with(0);
    BOOST_TEST(std::abs(few.paths[0].power_dbm - friis_db(10, 28e9)) > 0.2);
    CHECK_NEAR(link_with(20).coherent_dbm, few.coherent_dbm, 1e-9);
}

BOOST_AUTO_TEST_CASE(cells_without_a_path_count_in_statistics) {
    const Distribution values({-60, -INFINITY, -80, -70});
    BOOST_TEST(values.median() == -75);
    BOOST_TEST(values.quantile(0.05) == no_path);
    BOOST_TEST(values.share_at_least(-70) == 0.5);
}

BOOST_AUTO_TEST_CASE(results_appear_together_or_not_at_all) {
    const Scratch scratch;
    scratch.write("out/a", "old");
    scratch.write("out/b/in-the-way", "");
    {
        ResultFolder failing(scratch / "out");
        failing.write("a", "new");
        failing.write("b", "new");
        BOOST_CHECK_THROW(failing.commit(), std::runtime_error);
    }
    BOOST_TEST(contents(scratch / "out/a") == "old");
    BOOST_TEST(std::distance(std::filesystem::directory_iterator(scratch / "out"), {}) == 2);
    ResultFolder folder(scratch / "out");
    folder.write("a", "new");
    folder.commit();
    BOOST_TEST(contents(scratch / "out/a") == "new");
    BOOST_TEST(safe_file_names({"../up", "UP", "", "a b/c"}) ==
               (std::vector<std::string>{"up", "up-2", "unnamed", "a-b-c"}));
}

BOOST_AUTO_TEST_SUITE_END()
