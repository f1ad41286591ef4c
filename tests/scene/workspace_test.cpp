// A workspace gives the bits of fresh runs, and does not trace again what an edit has left alone.
#include "scene/api/workspace.hpp"

#include <atomic>
#include <mutex>
#include <set>

#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

const std::string corridor = R"(frequency: 10 GHz
geometry:
  - {building: [[0, 0], [10, 0], [10, 9], [7, 9], [7, 3], [0, 3]], height: 3, material: concrete, mask_inside: false}
  - {polygon: [[0, 0, 0], [10, 0, 0], [10, 9, 0], [7, 9, 0], [7, 3, 0], [0, 3, 0]], material: concrete}
  - {wall: [[5, 0], [5, 1.5]], height: 2, material: plasterboard, thickness: 25 mm}
transmitters:
  - {name: ap, position: [1, 1.4, 2.4], antenna: {type: sector, look_at: tile}}
  - {name: other, position: [3, 2.5, 1]}
receivers: [{name: desk, position: [8.2, 8, 1.2]}]
ris:
  - {name: tile, position: [10, 2, 1.5], normal: [-1, 0, 0], size: 0.15, profile: {type: elements, bits: 1, from: ap, to: desk}}
propagation: {scattering: 0.3, tolerance: 2}
)";
const std::string small_map = "map: {area: [[7, 3], [10, 9]], cell: 0.5, height: 1.2}\n";

std::vector<double> figures_of(const LinkResults& results) {
    std::vector<double> figures;
    for (const Link& link : results.links)
        figures.insert(figures.end(),
                       {link.coherent_dbm, link.incoherent_dbm, link.ris_dbm, link.error_db, link.delay_spread_ns});
    return figures;
}

// The stages of a question that trace from a source.
std::string traced_by(const std::function<void(const Progress&)>& question) {
    std::mutex mutex;
    std::set<std::string> stages;
    question([&](const std::string& stage, double /*share*/) {
        const std::lock_guard lock(mutex);
        if (stage.starts_with("beams") || stage.starts_with("rays from transmitter")) stages.insert(stage);
    });
    std::string all;
    for (const std::string& stage : stages) all += (all.empty() ? "" : ", ") + stage;
    return all;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(workspace_suite)

BOOST_AUTO_TEST_CASE(random_edits_give_the_bits_of_fresh_runs) {
    Random random(241);
    Workspace workspace(Simulation::parse(corridor + small_map));
    const auto in_the_hall = [&] {
        return Vec3{random.between(0.5, 4.5), random.between(0.5, 2.5), random.between(1, 2.5)};
    };
    const auto in_the_arm = [&] {
        return Vec3{random.between(7.5, 9.5), random.between(4, 8.5), random.between(1, 2)};
    };
    const auto toggle = [&](Workspace::Kind kind, const std::string& name, const Vec3& position,
                            const std::string& keys) {
        workspace.text().find("name: " + name) == std::string::npos ? workspace.add(kind, name, position, keys)
                                                                    : workspace.remove(name);
    };
    const auto bit = [&] { return random.between(0, 1) < 0.5 ? 0 : 1; };
    const std::vector<std::function<void()>> edits{
        [&] { workspace.move("tile", {10, random.between(1, 2.8), random.between(1, 2)}); },
        [&] { workspace.move("tile", {9.5, random.between(1, 2.8), 1.5}); },
        [&] { workspace.move("other", in_the_hall()); },
        [&] { workspace.move("desk", in_the_arm()); },
        [&] { workspace.turn("ap", {1, random.between(-1, 1), -0.2}); },
        [&] { workspace.turn("tile", {-1, random.between(0, 0.03), 0}); },
        [&] { workspace.set_power("other", random.between(-60, 30)); },
        [&] {
            workspace.set_profile("tile", "{type: elements, bits: 2, from: other, to: " + yaml(in_the_arm()) + "}");
        },
        [&] { workspace.set_states("tile", {{bit(), bit(), bit()}, {bit(), bit(), 1}}); },
        [&] {
            toggle(Workspace::Kind::tile, "second", {8, 0, 1.5},
                   "{normal: [0, 1, 0], size: 0.1, profile: {type: cotangent, from: ap, to: desk}}");
        },
        [&] {
            toggle(Workspace::Kind::transmitter, "sector", {1, 1.4, 2.4}, "{antenna: {type: sector, azimuth: 120}}");
        },
        [&] { toggle(Workspace::Kind::receiver, "phone", in_the_arm(), "{antenna: dipole}"); },
        [&] { toggle(Workspace::Kind::repeater, "relay", {8.5, 1.5, 2.5}, "{gain: 20, max_output: 10}"); },
    };
    std::vector<std::size_t> order;
    for (std::size_t i = 0; i < edits.size(); ++i)
        order.insert(order.begin() + static_cast<int>(random.between(0, static_cast<double>(i) + 1)), i);
    for (const std::size_t edit : order) {
        BOOST_TEST_CONTEXT("edit " << edit) {
            edits[edit]();
            const Simulation fresh = Simulation::parse(workspace.text());
            BOOST_TEST((workspace.map().layers == fresh.map().layers));
            BOOST_TEST(figures_of(workspace.links()) == figures_of(fresh.links()));
        }
    }
}

BOOST_AUTO_TEST_CASE(an_edit_drops_only_what_depends_on_it) {
    Workspace workspace(Simulation::parse(corridor + small_map));
    workspace.turn("ap", {1, 0, 0});
    const auto traced = [&] { return traced_by([&](const Progress& progress) { workspace.map({}, progress); }); };
    BOOST_TEST(traced() ==
               "beams from tile 1, beams from transmitter 1, beams from transmitter 2, rays from transmitter 1, rays "
               "from transmitter 2");
    const auto surface = workspace.simulation().tiles()[0].surface;
    workspace.set_power("other", 10);
    BOOST_TEST(traced() == "rays from transmitter 2");
    BOOST_TEST(workspace.simulation().tiles()[0].surface == surface);
    workspace.set_profile("tile", "{type: cotangent, from: ap, to: desk}");
    BOOST_TEST(traced() == "");
    workspace.move("tile", {10, 1.7, 1.5});
    BOOST_TEST(traced() == "beams from tile 1");
    workspace.move("other", {3.1, 2.5, 1});
    BOOST_TEST(traced() == "beams from transmitter 2, rays from transmitter 2");
}

BOOST_AUTO_TEST_CASE(new_receivers_are_answered_from_the_kept_beams_and_rays) {
    const Workspace workspace(Simulation::parse(corridor));
    workspace.links_at(std::array{Vec3{7.3, 8.8, 0.3}, Vec3{9.7, 8.7, 2.7}});
    LinkResults found;
    const std::string traced = traced_by(
        [&](const Progress& progress) { found = workspace.links_at(std::array{Vec3{8.2, 8, 1.2}}, progress); });
    BOOST_TEST(traced == "");
    BOOST_TEST(figures_of(found) == figures_of(Simulation::parse(corridor).links()));
}

BOOST_AUTO_TEST_CASE(rough_maps_come_first_with_their_error_and_a_cancelled_map_leaves_no_trace) {
    const std::string scene = corridor + "map: {area: [[7, 3], [10, 9]], cell: 0.06, height: 1.2}\n";
    Workspace workspace(Simulation::parse(scene));
    for (const char* moment : {"beams from transmitter 2", "rays from transmitter 2", "cells"}) {
        const auto cancel = [&](const std::string& stage, double /*share*/) {
            if (stage == moment) workspace.cancel();
        };
        BOOST_CHECK_THROW(workspace.map({}, cancel), Cancelled);
    }
    std::vector<CoverageMap> rough;
    const CoverageMap map = workspace.map([&](CoverageMap picture) { rough.push_back(std::move(picture)); });
    BOOST_TEST((map.layers == Simulation::parse(scene).map().layers));
    BOOST_REQUIRE(rough.size() == 1U);
    std::string coarse = corridor + "map: {area: [[7, 3], [10, 9]], cell: 0.12, height: 1.2}\n";
    coarse.replace(coarse.find("tolerance: 2"), 12, "tolerance: 4");
    BOOST_TEST((rough[0].layers == Simulation::parse(coarse).map().layers));
}

BOOST_AUTO_TEST_CASE(a_refused_edit_says_why_and_changes_nothing) {
    Workspace workspace(Simulation::parse(corridor));
    const auto refusal = [&](const std::function<void()>& edit) {
        std::string message;
        try {
            edit();
        } catch (const InputError& error) {
            message = error.what();
        }
        BOOST_TEST(workspace.text() == corridor);
        return message;
    };
    check_mentions(refusal([&] { workspace.move("tilt", {}); }), {"the edit of 'tilt'", "'tile'"});
    check_mentions(refusal([&] { workspace.move("ap", {NAN, 0, 0}); }), {"the edit of 'ap'", "position"});
    check_mentions(refusal([&] { workspace.turn("tile", {}); }), {"direction"});
    check_mentions(refusal([&] { workspace.set_power("desk", 3); }), {"'transmitters'"});
    check_mentions(refusal([&] { workspace.set_profile("tile", "{type: optimal"); }), {"the edit of 'tile'"});
    check_mentions(refusal([&] { workspace.set_states("tile", {{0, 2}}); }),
                   {"the edit of 'tile'", "above the limit of 1"});
    check_mentions(refusal([&] { workspace.add(Workspace::Kind::receiver, "ap", {1, 1, 1}); }), {"already used"});
    check_mentions(refusal([&] { workspace.add(Workspace::Kind::tile, "new", {1, 1, 1}, "[1]"); }),
                   {"expected the keys"});
    check_mentions(refusal([&] { workspace.links_at(std::array{Vec3{NAN, 0, 0}}); }), {"point1"});
}

BOOST_AUTO_TEST_SUITE_END()
