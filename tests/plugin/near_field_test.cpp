// Expected values: the radiation integral summed directly in double precision, with the orders solved anew
// at every point.
#include <algorithm>

#include "plugin/floquet/floquet_model.hpp"
#include "plugin/tile/caching_reradiation.hpp"
#include "plugin/tiles.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double frequency = 28e9;
constexpr double wavelength = speed_of_light / frequency;
constexpr double k = 2 * pi / wavelength;

struct Case {
    Vec2 size;
    std::shared_ptr<const Surface> tile;
    std::shared_ptr<const FloquetModel> model;
};

Case paper_case(Vec2 size, const RationalProfile& profile) {
    return {size, paper_tile({size, frequency}, profile), rational_model(profile)};
}

using Weight = std::function<double(Vec2)>;
double everywhere(Vec2 /*point*/) { return 1; }

class DirectIntegral {
public:
    DirectIntegral(const Case& tile, const Vec3& source, const CVec3& polarization, const Weight& weight = everywhere,
                   double step = wavelength / 5) {
        const Vec2 axis = tile.tile->summary().axis;
        const Vec3 along{axis.x, axis.y, 0};
        const Vec3 sideways{axis.y, -axis.x, 0};
        const Vec3 normal{0, 0, 1};
        const double order_step = tile.model->order_step();
        const int reach = order_step > 0 ? static_cast<int>(2 / order_step) : 0;
        const Vec3 central = -unit(source);
        const LocalSolver solver =
            tile.model->around({dot(central, sideways), dot(central, along)}, {-reach, reach}, 1e-3);
        for (const auto& [x, width] : gauss_nodes(tile.size.x, step)) {
            for (const auto& [y, height] : gauss_nodes(tile.size.y, step)) {
                const Vec3 point{x, y, 0};
                const double distance = length(point - source);
                const Vec3 ray = (point - source) / distance;
                const CVec3 incident =
                    weight({x, y}) * width * height / distance * lag(k * distance) * across(polarization, ray);
                CVec3 electric = incident;
                CVec3 magnetic = cross(ray, incident);
                const Responses responses = solver.solve({dot(ray, sideways), dot(ray, along)});
                for (int order = -reach; order <= reach; ++order) {
                    Vec3 leaving = across(ray, normal) + order * order_step * along;
                    if (length(leaving) >= 1) continue;
                    leaving.z = std::sqrt(1 - dot(leaving, leaving));
                    const CVec2 b =
                        responses[order + reach].electric * CVec2{dot(incident, sideways), dot(incident, along)};
                    CVec3 field = lag(k * order * order_step * dot(along, point)) * (b.x * sideways + b.y * along);
                    field.z = -dot(field, leaving) / leaving.z;
                    electric += field;
                    magnetic += cross(leaving, field);
                }
                elements_.push_back({point, cross(normal, magnetic), cross(electric, normal)});
            }
        }
    }

    CVec3 field(const Vec3& observer, const Weight& weight = everywhere) const {
        CVec3 sum;
        for (const auto& [point, j, m] : elements_) {
            const double distance = length(observer - point);
            const Vec3 ray = (observer - point) / distance;
            sum += weight(point.xy()) / distance * lag(k * distance) * (cross(ray, cross(ray, j)) + cross(ray, m));
        }
        return imaginary_unit * (k / (4 * pi)) * sum;
    }

private:
    struct Element {
        Vec3 point;
        CVec3 j, m;
    };

    // Two-point Gauss rules, with nodes `step` apart on average.
    static std::vector<std::pair<double, double>> gauss_nodes(double side, double step) {
        const int count = 4 * static_cast<int>(std::ceil(side / step / 8));
        std::vector<std::pair<double, double>> nodes;
        for (int i = 0; i < count; ++i) {
            for (const double offset : {-1, 1}) {
                nodes.emplace_back(side * ((i + 0.5 + offset / std::sqrt(12.0)) / count - 0.5), side / count / 2);
            }
        }
        return nodes;
    }

    std::vector<Element> elements_;
};

// The largest error in dB among the points within 20 dB of the strongest.
double worst_error(const std::vector<double>& powers, const std::vector<double>& expected) {
    const double beam = std::ranges::max(expected);
    double worst = 0;
    for (std::size_t i = 0; i < powers.size(); ++i) {
        if (expected[i] > beam / 100) worst = std::max(worst, std::abs(db(powers[i] / expected[i])));
    }
    return worst;
}

// Points in and around the beam, none nearer than ten wavelengths.
std::vector<Vec3> around_beam(Vec2 size, const Vec3& beam, double distance, double width, Random& random) {
    std::vector<Vec3> points;
    while (points.size() < 24) {
        const Vec3 point = distance * unit(beam + width * static_cast<double>(points.size()) / 24 * random.direction());
        if (point.z <= 0) continue;
        points.push_back(point);
        while (distance_to_tile(points.back(), size) < 10 * wavelength) points.back().z += wavelength;
    }
    return points;
}

void check_against_integral(const Case& tile, const Vec3& source, const Vec3& beam, Random& random,
                            double step = wavelength / 5) {
    const CVec3 polarization = to_complex(any_perpendicular(source)) + Complex{0.3, 0.4} * random.direction();
    const DirectIntegral integral(tile, source, polarization, everywhere, step);
    const auto lit = tile.tile->illuminate({.origin = source, .pattern = polarization, .is_one_way = true});
    const double side = std::max(tile.size.x, tile.size.y);
    for (const double distance : {0.12, 0.5, 2.0, 30.0}) {
        const double width = std::min(1.5, 3 * wavelength / side + side / distance + side / length(source));
        const std::vector<Vec3> points = around_beam(tile.size, beam, distance, width, random);
        std::vector<double> powers;
        std::vector<double> expected;
        double worst_difference = 0;
        for (const Vec3& point : points) {
            const CVec3 field = lit->field({&point, 1})[0];
            const CVec3 exact = integral.field(point);
            powers.push_back(squared_norm(field));
            expected.push_back(squared_norm(exact));
            worst_difference = std::max(worst_difference, squared_norm(field - exact));
        }
        CHECK_NEAR(worst_error(powers, expected), 0, 0.1);
        BOOST_TEST(std::sqrt(worst_difference / std::ranges::max(expected)) < 0.01);  // phase and polarization too
    }
}

/// Two bits, on a grid that does not fill its last SIMD lanes.
struct Elements {
    static constexpr Vec2 size{0.16, 0.2};
    static constexpr int rows = 31;
    static constexpr int columns = 39;

    ElementStates states{4, [](int state, double, double) { return lag(pi / 2 * state + 0.3); }};
    ElementLayout layout;
    std::shared_ptr<const Surface> tile;

    Elements(const Vec3& source, const Vec3& beam)
        : layout(steered_layout({size, frequency}, states, columns, rows, Steering::between_points(source, beam))),
          tile(element_tile({size, frequency}, states, layout)) {}

    static Outline lit_part() { return {{-0.08, -0.1}, {0.08, -0.1}, {0.08, 0.061}, {-0.08, -0.011}}; }
    static double shadow(Vec2 p) { return p.y < 0.025 + 0.45 * p.x ? 1 : 0; }

    // Each is an antenna with the pattern sqrt(cos) that keeps Ludwig's polarizations. Six by six points on it find how
    // much of it is in the shadow.
    CVec3 sum(const Vec3& source, const CVec3& polarization, const Vec3& observer, const Weight& weight) const {
        const auto ludwig = [](const Vec3& axis, const Vec3& d) {
            return axis - dot(axis, d) / (1 + d.z) * (d + Vec3{0, 0, 1});
        };
        CVec3 field;
        for (int element = 0; element < rows * columns; ++element) {
            const auto [i, j] = std::div(element, columns);
            const auto at = [&, i = i, j = j](double down, double along) {
                return Vec3{size.x * (0.5 - (i + down) / rows), size.y * ((j + along) / columns - 0.5), 0};
            };
            double lit = 0;
            for (int point = 0; point < 36; ++point) {
                const auto [a, b] = std::div(point, 6);
                lit += weight(at((a + 0.5) / 6, (b + 0.5) / 6).xy()) / 36;
            }
            const Vec3 in = source - at(0.5, 0.5);
            const Vec3 out = observer - at(0.5, 0.5);
            const Complex factor = lit * states.reflection(layout.states[element], 0, 0) *
                                   std::sqrt(unit(in).z * unit(out).z) / (length(in) * length(out)) *
                                   lag(k * (length(in) + length(out)));
            for (const Vec3& axis : {Vec3{1, 0, 0}, Vec3{0, 1, 0}})
                field += factor * dot(polarization, ludwig(axis, unit(in))) * ludwig(axis, unit(out));
        }
        return imaginary_unit * (size.x * size.y / (wavelength * rows * columns)) * field;
    }
};

Vec3 in_plane(double angle_deg) { return {0, std::sin(radians(angle_deg)), std::cos(radians(angle_deg))}; }

}  // namespace

BOOST_AUTO_TEST_SUITE(near_field_suite)

BOOST_AUTO_TEST_CASE(a_large_tile_matches_the_integral) {
    Random random(1);
    check_against_integral(paper_case({0.5, 0.5}, optimal_profile(Steering::between_angles(0, radians(50)))), {0, 0, 5},
                           in_plane(50), random, wavelength / 4);
}

BOOST_AUTO_TEST_CASE(an_order_that_is_cut_off_on_the_tile_matches_the_integral) {
    Random random(2);
    check_against_integral(paper_case({0.1, 0.2}, optimal_profile(Steering::between_angles(0, radians(70)))), {0, 0, 1},
                           in_plane(70), random, wavelength / 32);
}

BOOST_AUTO_TEST_CASE(random_tiles_match_the_integral) {
    Random random(3);
    const std::array profiles{cotangent_profile, geometric_profile, optimal_profile};
    for (int trial = 0; trial < 9; ++trial) {
        const Vec3 source = std::pow(10, random.between(-0.5, 1.5)) * random.direction(radians(60));
        const Vec3 beam = random.direction(radians(65));
        const Vec2 size{random.between(0.04, 0.2), random.between(0.04, 0.2)};
        check_against_integral(paper_case(size, profiles[trial % 3](Steering::between_points(source, beam))), source,
                               beam, random, wavelength / 8);
    }
}

BOOST_AUTO_TEST_CASE(metal_and_cells_match_the_integral) {
    Random random(4);
    const Vec2 size{0.05, 0.08};
    check_against_integral({size, metal_tile({size, frequency}), metal_model()}, 0.13 * in_plane(-30), in_plane(30),
                           random);
    const std::vector<Complex> cells{{10, -300}, {25, 120}, {5, 800}, {15, -90}, {20, 260}};
    check_against_integral(
        {size, stepped_tile({size, frequency}, 0.018, cells), stepped_model(cells, wavelength / 0.018)}, {0.2, -0.2, 1},
        in_plane(-23), random);
}

// The source is near and off the design's direction, so the surface is solved for the observers' waves.
BOOST_AUTO_TEST_CASE(a_link_from_near_the_tile_is_the_integral_from_its_far_end) {
    const Case tile = paper_case({0.12, 0.15}, cotangent_profile(Steering::between_angles(0, radians(60))));
    const Vec3 near = 0.3 * in_plane(60);
    const CVec3 polarization{1, {0.2, 0.5}, 0};
    const CVec3 vertical{1, 0, 0};
    const auto lit = tile.tile->illuminate({near, polarization});
    double beam = 0;
    for (const Vec3& far : {6.0 * in_plane(0), Vec3{0.2, -0.3, 2}, 9.0 * in_plane(-58)}) {
        const Complex exact =
            dot(polarization, DirectIntegral(tile, far, vertical, everywhere, wavelength / 16).field(near));
        beam = std::max(beam, length(far) * std::abs(exact));
        CHECK_NEAR(length(far) * std::abs(lit->field({&far, 1})[0].x - exact) / beam, 0, 0.01);
    }
}

BOOST_AUTO_TEST_CASE(shadows_and_tapers_weight_the_aperture_from_either_end) {
    Random random(5);
    const Case tile = paper_case({0.2, 0.3}, optimal_profile(Steering::between_angles(0, radians(40))));
    const Vec3 source{0, 0, 4};
    const CVec3 vertical{1, 0, 0};
    const Outline lit_part{{-0.1, -0.15}, {0.1, -0.15}, {0.1, 0.07}, {-0.1, -0.02}};
    const Weight shadow = [](Vec2 p) { return p.y < 0.025 + 0.45 * p.x ? 1 : 0; };
    const Weight taper = [](Vec2 p) { return std::exp(-dot(p, p) / square(0.07)); };
    const AperturePattern tapered(tile.size, 0.18 / 0.05, [&](Vec2 p) { return taper(p) * vertical; });

    const std::vector<Vec3> points = around_beam(tile.size, in_plane(40), 3, 0.2, random);
    const DirectIntegral whole(tile, source, vertical);
    for (const auto& [weight, wave] : {std::pair{shadow, Wave{{}, vertical, {lit_part}}}, {taper, Wave{{}, tapered}}}) {
        const auto weighted_source = tile.tile->illuminate({source, wave.pattern, wave.visible});
        const auto plain_source = tile.tile->illuminate({source, vertical});
        std::vector<double> expected;
        std::vector<double> at_source;
        std::vector<double> at_observer;
        for (const Vec3& point : points) {
            const Wave observer{point, wave.pattern, wave.visible};
            Complex amplitude;
            plain_source->receive({&observer, 1}, {&amplitude, 1});
            at_observer.push_back(std::norm(amplitude));
            at_source.push_back(std::norm(weighted_source->field({&point, 1})[0].x));
            expected.push_back(std::norm(whole.field(point, weight).x));
        }
        CHECK_NEAR(worst_error(at_source, expected), 0, 0.1);
        CHECK_NEAR(worst_error(at_observer, expected), 0, 0.1);
    }
}

BOOST_AUTO_TEST_CASE(elements_match_their_sum) {
    Random random(6);
    const CVec3 polarization{1, {0.2, 0.5}, 0};
    for (const auto& [source, distance] :
         {std::pair{Vec3{0.5, -1, 3}, 0.15}, {{0.5, -1, 3}, 0.7}, {{-0.2, 0.1, 0.6}, 4}, {{9, 2, 30}, 30}}) {
        const Vec3 beam = random.direction(radians(60));
        const Elements grid(source, distance * beam);
        const bool is_shadowed = distance == 4;
        const auto lit = grid.tile->illuminate(
            {source, polarization, std::vector<Outline>(is_shadowed ? 1 : 0, Elements::lit_part())});
        const double width = std::min(1.5, 0.2 + 0.2 / distance + 0.2 / length(source));
        std::vector<double> powers;
        std::vector<double> expected;
        double worst_difference = 0;
        for (const Vec3& point : around_beam(Elements::size, beam, distance, width, random)) {
            const CVec3 field = lit->field({&point, 1})[0];
            const CVec3 exact = grid.sum(source, polarization, point, is_shadowed ? Elements::shadow : everywhere);
            powers.push_back(squared_norm(field));
            expected.push_back(squared_norm(exact));
            worst_difference = std::max(worst_difference, squared_norm(field - exact));
        }
        CHECK_NEAR(worst_error(powers, expected), 0, 0.1);
        BOOST_TEST(std::sqrt(worst_difference / std::ranges::max(expected)) < 0.01);
    }
}

BOOST_AUTO_TEST_CASE(a_shadow_on_the_way_out_weights_elements_too) {
    Random random(7);
    const Vec3 source{0.5, -1, 3};
    const CVec3 vertical{1, 0, 0};
    const Elements grid(source, in_plane(40));
    const auto lit = grid.tile->illuminate({source, vertical});
    std::vector<double> powers;
    std::vector<double> expected;
    for (const Vec3& point : around_beam(Elements::size, in_plane(40), 3, 0.3, random)) {
        const Wave observer{point, vertical, {Elements::lit_part()}};
        Complex amplitude;
        lit->receive({&observer, 1}, {&amplitude, 1});
        powers.push_back(std::norm(amplitude));
        expected.push_back(std::norm(grid.sum(source, vertical, point, Elements::shadow).x));
    }
    CHECK_NEAR(worst_error(powers, expected), 0, 0.1);
}

BOOST_AUTO_TEST_CASE(idle_patches_are_dropped_and_cut_again_the_same) {
    const Vec3 source{0, 0, 3};
    const Vec3 near{0, 0.1, 0.3};
    const Vec3 far{0, 9, 20};
    const auto lit = metal_tile({Elements::size, frequency})->illuminate({source, CVec3{1, 0, 0}});
    const auto& cache = dynamic_cast<const CachingReradiation&>(*lit);
    lit->field({&far, 1});
    const std::size_t for_the_far_one = cache.cached_bytes();
    const CVec3 before = lit->field({&near, 1})[0];
    cache.drop_idle_patches();
    BOOST_TEST(cache.cached_bytes() > for_the_far_one);
    lit->field({&far, 1});
    cache.drop_idle_patches();
    BOOST_TEST(cache.cached_bytes() == for_the_far_one);
    BOOST_TEST((lit->field({&near, 1})[0] == before));

    const auto grid = Elements(source, far).tile->illuminate({source, CVec3{1, 0, 0}});
    const auto& waves = dynamic_cast<const CachingReradiation&>(*grid);
    const CVec3 first = grid->field({&near, 1})[0];
    for (const bool is_kept : {true, false}) {
        waves.drop_idle_patches();
        BOOST_TEST((waves.cached_bytes() > 0) == is_kept);
    }
    BOOST_TEST((grid->field({&near, 1})[0] == first));
}

BOOST_AUTO_TEST_SUITE_END()
