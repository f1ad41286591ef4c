// The C interface, through the shared library. Expected values come from the C++ tiles that it wraps.
#include <thread>

#include "plugin/models/c_vectors.hpp"
#include "plugin/tiles.hpp"
#include "tests/plugin/boards.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

// Programs that were compiled against version 1 rely on these layouts.
constexpr bool is_64_bit = sizeof(void*) == 8;
static_assert(sizeof(risray_message) == 512 && sizeof(risray_query) == 96 && sizeof(risray_field) == 48);
static_assert(!is_64_bit || (sizeof(risray_description) == 56 && sizeof(risray_parameter) == 24 &&
                             sizeof(risray_order) == 96 && sizeof(risray_plane_wave) == 24));

using Named = std::vector<std::pair<const char*, std::vector<double>>>;

const Aperture aperture{{0.08, 0.1}, 28e9};
const Named to_seventy{{"incidence", {0}}, {"reflection", {70}}};

const Dielectric laminate{3.55, 0, 8e-4};
const Named window{{"period", {0.018}},
                   {"layers", {2, 0, 1}},
                   {"reactance", {-300, -120, -200}},
                   {"permittivity", {3.55}},
                   {"thickness", {8e-4}}};

struct Created {
    explicit Created(const char* kind, const Named& named = {}, double frequency = 28e9) {
        std::vector<risray_parameter> parameters;
        for (const auto& [name, values] : named) parameters.push_back({name, values.data(), values.size()});
        const risray_description description{kind, {0.08, 0.1}, frequency, 28e9, parameters.data(), parameters.size()};
        status = risray_tile_create(&description, &tile, &message);
    }
    Created(const Created&) = delete;
    ~Created() { risray_tile_destroy(tile); }

    risray_status evaluate(const std::vector<risray_query>& queries, std::vector<risray_field>& fields) {
        fields.resize(queries.size());
        return risray_tile_evaluate(tile, queries.data(), queries.size(), fields.data(), &message);
    }

    bool says(const std::string& words) const { return std::string(message.text).find(words) != std::string::npos; }

    risray_tile* tile = nullptr;
    risray_message message{};
    risray_status status;
};

risray_query query_of(const Vec3& source, const Vec3& observer) {
    risray_query query{};
    to_c(source, query.source);
    to_c(CVec3{1, {0, 0.5}, 0}, query.pattern);
    to_c(observer, query.observer);
    return query;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(interface_suite)

BOOST_AUTO_TEST_CASE(each_kind_is_its_cpp_tile) {
    const Steering steering = Steering::between_angles(0, radians(70));
    const Steering lens = Steering::focusing({0, 0, 2}, {0.2, 1, 1});
    const ElementStates two{2, [](int state, double, double) { return Complex(state == 0 ? 1 : -0.1); }};
    const Named elements{{"phase_deg", {0, 180}}, {"magnitude_db", {0, -20}}, {"grid", {2, 1}}, {"layout", {0, 1}}};
    const Named printed{{"pitch", {2.85e-3, 2.85e-3}},
                        {"permittivity", {3.55}},
                        {"loss_tangent", {0.0027}},
                        {"thickness", {0.813e-3}},
                        {"copper", {-1.3e-3, -0.15e-3, -1.2e-3, 1.2e-3, 0.15e-3, 1.3e-3, -1.2e-3, 1.2e-3}},
                        {"loads", {-0.15e-3, 0.15e-3, -0.1e-3, 0.1e-3}},
                        {"resistance", {1, 1}},
                        {"inductance", {0, 0.34e-9}},
                        {"capacitance", {42e-15, 0}},
                        {"control", {1, 100}},
                        to_seventy[0],
                        to_seventy[1]};
    const std::vector<std::tuple<const char*, Named, std::shared_ptr<const Surface>>> kinds{
        {"metal", {}, metal_tile(aperture)},
        {"optimal", to_seventy, paper_tile(aperture, optimal_profile(steering))},
        {"geometric",
         {{"from", {0, 0, 2}}, {"to", {0.2, 1, 1}}, {"focus", {1}}, {"delay", {0.002}}},
         lens_tile(aperture, geometric_profile, lens.delayed(0.002))},
        {"cotangent",
         {to_seventy[0], to_seventy[1], {"cells", {4}}},
         stepped_tile(aperture, steering, cotangent_profile(steering).cut(4, 4))},
        {"cells",
         {{"period", {0.018}}, {"reactance", {-300, 120}}, {"resistance", {5, 9}}, {"axis", {20}}, {"dispersive", {1}}},
         stepped_tile(aperture, 0.018, {{5, -300}, {9, 120}}, Dispersion::lumped, radians(20))},
        {"passive",
         {to_seventy[0], to_seventy[1], {"cells", {3}}, {"resistance", {2}}},
         synthesized_tile(aperture, {steering, 3, 2})},
        {"elements", elements, element_tile(aperture, two, {2, 1, {0, 1}})},
        {"elements", printed, printed_tile(aperture, dense_cell(), dense_cell_states(), steering, {1, 100})},
        {"impedance",
         {{"period", {0.018}}, {"reactance", {300, 120, 200}}},
         impedance_tile(aperture, 0.018, {{0, 300}, {0, 120}, {0, 200}})},
        {"layers", window,
         stack_tile(aperture, 0.018,
                    {{PatternedSheet{{{0, -300}, {0, -120}}}, laminate, PatternedSheet{{{0, -200}}}}})},
        {"passive",
         {{"incidence", {0}},
          {"refraction", {50}},
          {"cells", {3}},
          {"layers", {1, 0}},
          {"permittivity", {3.55}},
          {"thickness", {8e-4}}},
         synthesized_tile(aperture, {.steering = Steering::refracting(0, radians(50)),
                                     .cells = 3,
                                     .board = Board{{{PatternedSheet{}, laminate}}, 28e9}})},
    };
    const risray_query query = query_of({0.1, -0.2, 3}, {0.2, 1.5, 1});
    for (const auto& [kind, named, surface] : kinds) {
        Created created(kind, named, 29e9);
        BOOST_TEST_REQUIRE(created.status == RISRAY_OK, kind << ": " << created.message.text);
        std::vector<risray_field> fields;
        BOOST_TEST(created.evaluate({query}, fields) >= RISRAY_OK);
        const auto lit = surface->at_frequency(29e9)->illuminate({from_c(query.source), from_c(query.pattern)});
        const CVec3 expected = lit->field(std::vector{from_c(query.observer)})[0];
        BOOST_TEST(squared_norm(from_c(fields[0].electric) - expected) < 1e-10 * squared_norm(expected), kind);
    }
}

BOOST_AUTO_TEST_CASE(a_stack_without_a_ground_has_two_sides) {
    Created created("layers", window);
    for (const double incidence : {0, 180}) {
        const risray_plane_wave wave{incidence, 0, RISRAY_TE};
        std::array<risray_order, 6> orders{};
        std::size_t count = 0;
        BOOST_TEST(risray_tile_orders(created.tile, &wave, orders.data(), orders.size(), &count, nullptr) == RISRAY_OK);
        BOOST_TEST(count == 6U);
        BOOST_TEST(orders[1].direction[2] == -orders[4].direction[2]);
        double total = 0;
        for (const risray_order& order : orders) total += order.power_fraction;
        CHECK_NEAR(total, 1, 1e-9);
    }
    std::vector<risray_field> fields;
    BOOST_TEST(created.evaluate({query_of({0, 0, 3}, {0, 0, -4}), query_of({0, 0, -4}, {0, 0, 3})}, fields) ==
               RISRAY_OK);
    CHECK_NEAR(std::abs(from_c(fields[0].electric).x / from_c(fields[1].electric).x - 1.0), 0, 0.03);
}

BOOST_AUTO_TEST_CASE(orders_are_counted_before_they_are_written) {
    const Created created("cotangent", to_seventy);
    const risray_plane_wave wave{0, 0, RISRAY_TE};
    std::size_t count = 0;
    BOOST_TEST(risray_tile_orders(created.tile, &wave, nullptr, 0, &count, nullptr) == RISRAY_OK);
    BOOST_TEST_REQUIRE(count == 3U);
    std::array<risray_order, 3> orders{};
    risray_tile_orders(created.tile, &wave, orders.data(), 2, &count, nullptr);
    BOOST_TEST(orders[2].power_fraction == 0);
    risray_tile_orders(created.tile, &wave, orders.data(), 3, &count, nullptr);
    BOOST_TEST(orders[2].number == 1);
    CHECK_NEAR(orders[2].direction[1], std::sin(radians(70)), 1e-12);
    CHECK_NEAR(orders[0].power_fraction + orders[1].power_fraction + orders[2].power_fraction, 1, 1e-6);  // lossless
}

BOOST_AUTO_TEST_CASE(bad_descriptions_come_back_as_codes_and_messages) {
    const std::vector<std::tuple<const char*, Named, const char*>> faults{
        {"mirror", {}, "choose from metal"},
        {nullptr, {}, "null"},
        {"metal", {{"cells", {3}}}, "'cells' is unknown"},
        {"optimal", {to_seventy[0]}, "'reflection' is missing"},
        {"optimal", {to_seventy[0], to_seventy[0]}, "twice"},
        {"optimal", {{"from", {0, 1}}}, "has 2 values, and needs 3"},
        {"optimal", {{"incidence", {NAN}}}, "not finite"},
        {"optimal", {to_seventy[0], {"reflection", {95}}}, "between -90 and 90"},
        {"optimal", {to_seventy[0], to_seventy[1], {"cells", {2.5}}}, "whole number"},
        {"elements", {{"phase_deg", {0}}, {"grid", {2, 2}}, {"layout", {0}}}, "for each element"},
    };
    for (const auto& [kind, named, cause] : faults) {
        const Created created(kind, named);
        BOOST_TEST(created.status == RISRAY_BAD_INPUT);
        BOOST_TEST(created.tile == nullptr);
        BOOST_TEST(created.says(cause), created.message.text);
    }
    BOOST_TEST(Created("metal", {}, NAN).status == RISRAY_BAD_INPUT);
    BOOST_TEST(risray_tile_create(nullptr, nullptr, nullptr) == RISRAY_BAD_INPUT);
}

BOOST_AUTO_TEST_CASE(doubtful_and_bad_queries_are_named) {
    Created created("metal");
    const risray_query fine = query_of({0, 0, 3}, {0, 0, 2});
    std::vector<risray_field> fields;
    BOOST_TEST(created.evaluate({fine, query_of({0, 0, -3}, {0, 0, 2})}, fields) == RISRAY_OK);
    BOOST_TEST(squared_norm(from_c(fields[1].electric)) == 0);
    const double near = 0.9 * risray_tile_nearest_distance(created.tile);
    BOOST_TEST(created.evaluate({fine, query_of({0, 0, 3}, {0, 0, near}), fine}, fields) == RISRAY_DOUBTFUL);
    BOOST_TEST(created.says("query 1: an end is too near"));
    BOOST_TEST((from_c(fields[2].electric) == from_c(fields[0].electric)));
    BOOST_TEST(created.evaluate({fine, query_of({0, 0, 3}, {0, INFINITY, 1})}, fields) == RISRAY_BAD_INPUT);
    BOOST_TEST(created.says("query 1"));
    BOOST_TEST(risray_tile_evaluate(created.tile, nullptr, 1, nullptr, nullptr) == RISRAY_BAD_INPUT);
}

BOOST_AUTO_TEST_CASE(threads_that_share_a_tile_get_the_same_bits) {
    Random random(5);
    std::vector<risray_query> queries;  // with more sources than a tile keeps
    for (int i = 0; i < 200; ++i)
        queries.push_back(query_of({0, 0.01 * (i % 40), 3}, random.between(1, 9) * random.direction(1.2)));
    std::vector<risray_field> alone;
    BOOST_TEST(Created("optimal", to_seventy).evaluate(queries, alone) == RISRAY_OK);

    const Created shared("optimal", to_seventy);
    std::vector<std::vector<risray_field>> results(4, std::vector<risray_field>(queries.size()));
    {
        std::vector<std::jthread> threads;
        for (auto& fields : results) {
            threads.emplace_back(
                [&] { risray_tile_evaluate(shared.tile, queries.data(), queries.size(), fields.data(), nullptr); });
        }
    }
    for (const auto& fields : results) {
        for (std::size_t i = 0; i < fields.size(); ++i)
            BOOST_TEST((from_c(fields[i].electric) == from_c(alone[i].electric)));
    }
}

BOOST_AUTO_TEST_SUITE_END()
