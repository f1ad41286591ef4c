// A fine map solves its weak paths only on a lattice. Expected values: links, which solve every path.
#include <algorithm>

#include "scene/coverage/power_map.hpp"
#include "scene/parallel.hpp"
#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

// A screen on open ground, whose shadow a tile lights. Few paths are left to rays, so links are sharp.
std::string yard(const std::string& profile, const std::string& more_transmitters = "") {
    const std::string tile = "{position: [6, 7, 1.5], normal: [0, -1, 0], size: 0.3, profile: " + profile + "}";
    return fmt::format(R"(frequency: 28 GHz
geometry:
  - {{polygon: [[-20, -20, 0], [30, -20, 0], [30, 30, 0], [-20, 30, 0]], material: concrete}}
  - {{wall: [[5, -3], [5, 3]], height: 3, material: concrete}}
transmitters: [{{name: a, position: [0, 2, 1.5], power: 20}}{}]
map: {{area: [[7, 1.5], [10, 4.5]], height: 1.5, cell: 0.05}}
ris: [{}]
)",
                       more_transmitters, profile == "none" ? "" : tile);
}

std::string steered(const std::string& keys) { return "{from: a, to: [8.7, 2.6, 1.5], " + keys + "}"; }

}  // namespace

BOOST_AUTO_TEST_SUITE(lattice_suite)

BOOST_AUTO_TEST_CASE(cells_keep_their_beams_and_their_shadow_boundaries) {
    for (const std::string keys : {"type: cotangent", "type: optimal, focus: true", "type: optimal, track: true"}) {
        Scene scene = parse_scene(yard(steered(keys)));
        const PowerMap map = compute_map(scene);
        std::vector<std::size_t> cells;
        for (std::size_t cell = 0; cell < map.grid.cell_count(); cell += 13) {
            cells.push_back(cell);
            scene.receivers.push_back({"", {}, map.grid.middle(cell)});
        }
        const std::vector<Link> links = compute_links(scene).links;
        double within = 0;
        int in_the_beam = 0;
        for (std::size_t i = 0; i < cells.size(); ++i) {
            const double power = map[LayerId::power][cells[i]];
            const double error = std::hypot(map[LayerId::error][cells[i]], links[i].error_db) + 0.01;
            within += std::abs(power - links[i].incoherent_dbm) <= error ? 1 : 0;
            CHECK_NEAR(power, links[i].incoherent_dbm, scene.propagation.tolerance_db);
            if (links[i].ris_dbm < links[i].incoherent_dbm - 10) continue;
            CHECK_NEAR(map[LayerId::ris][cells[i]], links[i].ris_dbm, 0.2);
            ++in_the_beam;
        }
        BOOST_TEST(within / static_cast<double>(cells.size()) >= 0.95);
        BOOST_TEST(in_the_beam > 20);
    }
}

BOOST_AUTO_TEST_CASE(neither_threads_nor_other_variants_change_a_bit) {
    const std::string second = ", {position: [12, 0, 2], power: 0}";
    const std::vector<std::string> profiles{steered("type: cotangent"), "none", steered("type: optimal, focus: true")};
    std::vector<Scene> scenes;
    std::vector<Variant> variants;
    for (const std::string& profile : profiles) {
        scenes.push_back(parse_scene(yard(profile, second)));
        scenes.back().map->rows = 20;
        scenes.back().map->extent.y = 1;
        variants.push_back({"", scenes.back().tiles});
    }
    const std::vector<PowerMap> together = compute_maps(scenes[0], variants, no_progress);
    const auto limit = limit_threads(1);
    for (std::size_t i = 0; i < scenes.size(); ++i) BOOST_TEST((compute_map(scenes[i]).layers == together[i].layers));
}

BOOST_AUTO_TEST_SUITE_END()
