// A fine map solves its weak paths only on a lattice. Expected values: links, which solve every path.
#include <algorithm>

#include "scene/checks/validity.hpp"
#include "scene/maps/maps.hpp"
#include "scene/parallel.hpp"
#include "scene/results/decibels.hpp"
#include "scene/sums/link_sums.hpp"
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

BOOST_AUTO_TEST_CASE(the_sieve_changes_neither_the_best_server_nor_the_interference) {
    const Scene scene = parse_scene(R"(frequency: 28 GHz
geometry:
  - {building: [[0, 0], [9, 0], [9, 6], [0, 6]], height: 3, material: concrete}
  - {wall: [[4, 0], [4, 4]], height: 3, material: metal}
transmitters:
  - {name: a, position: [1, 2, 2], power: 20}
  - {name: b, position: [8, 5, 2.2], power: 5}
  - {name: c, position: [6, 1, 2.4], power: 0}
ris:
  - {position: [3, 6, 1.5], normal: [0, -1, 0], size: 0.15, profile: {type: cotangent, from: a, to: [7, 2, 1.5]}}
  - {position: [0, 5, 1.5], normal: [1, 0, 0], size: 0.15, profile: {type: cotangent, from: b, to: [3, 1, 1.5]}}
)");
    const Site site(scene);
    Random random(71);
    std::vector<Vec3> points{{7, 2, 1.5}, {3, 1, 1.5}};
    while (points.size() < 32) points.push_back({random.between(0.2, 8.8), random.between(0.2, 5.8), 1.5});
    const PathFinder paths(site, Medium(site, scene.frequency).wall_loss(), positions(scene.transmitters), points,
                           no_progress, {static_cast<Index>(points.size())});
    BOOST_REQUIRE(paths.receivers().batch_count() == 1U);
    const std::vector<Variant> variants{{"", scene.tiles}};
    const FieldSolver fields(scene, paths, variants);
    const Antenna isotropic;
    const std::vector<const Antenna*> antennas(points.size(), &isotropic);
    const Shortlist every_path = Shortlist::of_every_path(3, 1);

    std::array<std::size_t, 2> pairs{};
    const LinkSums whole =
        sum_exact_paths(fields, {0}, antennas, [&](const Arrival& a) { pairs[0] += a.tiles.size(); });
    const LinkSums sieved =
        sum_exact_paths(fields, {0}, antennas, [&](const Arrival& a) { pairs[1] += a.tiles.size(); }, &every_path);
    BOOST_TEST(10 * pairs[1] < 7 * pairs[0]);
    for (std::size_t slot = 0; slot < points.size(); ++slot) {
        const auto best_and_rest = [&](const LinkSums& sums) {
            std::vector<double> levels;
            for (Index from = 0; const Device& transmitter : scene.transmitters)
                levels.push_back(from_db(transmitter.power_dbm) * sums.at(0, slot, from++).total(Combine::incoherent));
            std::ranges::sort(levels, std::greater());
            return std::pair(db(levels[0]), db(levels[1] + levels[2]));
        };
        CHECK_NEAR(best_and_rest(sieved).first, best_and_rest(whole).first, 0.05);
        CHECK_NEAR(best_and_rest(sieved).second, best_and_rest(whole).second, 0.05);
    }
}

BOOST_AUTO_TEST_SUITE_END()
