#include "scene/tallies/probes.hpp"

#include "tests/scene/scenes.hpp"

using namespace risray;
using namespace risray::testing;

BOOST_AUTO_TEST_SUITE(probes_suite)

// The part of a ball within h of its equator has the volume 2 pi h (r^2 - h^2 / 3).
BOOST_AUTO_TEST_CASE(a_probe_over_the_ground_is_even_about_its_height) {
    const Site site(
        parse_scene("frequency: 3.5 GHz\ngeometry: [{polygon: [[-99, -99, 0], [99, -99, 0], [0, 99, 0]], "
                    "material: concrete}]"));
    const ProbeVolume probe(site.world, {{0, 0, 1.5}, 3, nullptr});
    CHECK_NEAR(probe.volume / (2 * pi * 1.5 * (9 - 0.75)), 1, 0.01);
    CHECK_NEAR(probe.inner_volume / (4 * pi / 3 * std::pow(1.5, 3)), 1, 0.01);
}

BOOST_AUTO_TEST_CASE(the_skyline_trims_only_what_meets_no_box) {
    Random random(74);
    Skyline skyline({200, 200}, 8);
    std::vector<Box> boxes;
    for (int i = 0; i < 2000; ++i) {
        const Vec2 place{random.between(2, 198), random.between(2, 198)};
        const Vec3 centre{place.x, place.y, 12 + 10 * std::sin(place.x / 30) * std::cos(place.y / 40)};
        skyline.add(boxes.emplace_back(Box{centre, centre}.padded(2)));
    }
    const auto anywhere = [&] { return Vec3{random.between(0, 200), random.between(0, 200), random.between(0, 24)}; };
    int shortened = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Vec3 from = anywhere();
        const Vec3 way = anywhere() - from;
        const auto boxes_met = [&](Span span) {
            return std::ranges::count_if(boxes, [&](const Box& box) { return box.is_met(from, unit(way), span); });
        };
        const Span kept = skyline.trimmed({0, length(way)}, from, unit(way));
        BOOST_TEST(boxes_met(kept) == boxes_met({0, length(way)}));
        shortened += kept.to - kept.from < length(way) ? 1 : 0;
    }
    BOOST_TEST(shortened > 100);
}

BOOST_AUTO_TEST_SUITE_END()
