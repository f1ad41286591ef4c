// One printed cell as an endless array.
#include "plugin/cell/reduced_cell.hpp"
#include "tests/plugin/boards.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double frequency = 28e9;
constexpr double wavelength = speed_of_light / frequency;

ScanResponse solved(const PrintedCell& cell, Vec2 scan, double fineness = 2) {
    const CellLattice lattice(cell, frequency);
    return lattice.respond(lattice.system(CellMesh(cell, lattice.wavenumber(), fineness), lattice.folded(scan)), scan,
                           Eigen::VectorXcd::Ones(lattice.loads()));
}

// With every load at `z`, over eta.
Matrix2 reflection_of(const PrintedCell& cell, Vec2 scan, Complex z, double fineness = 2) {
    return solved(cell, scan, fineness)
        .reflections(Eigen::MatrixXcd::Constant(1, std::ssize(cell.loads), (z - 1.0) / (z + 1.0)))[0];
}

CellRectangle in_mm(double low_x, double high_x, double low_y, double high_y) {
    return {1e-3 * Vec2{low_x, low_y}, 1e-3 * Vec2{high_x, high_y}};
}

/// Lossless, with grating lobes, two layers, overlapping copper, and a load in each direction. One joins the next cell.
PrintedCell awkward_cell() {
    return {{7e-3, 6e-3},
            {{2.2, 0, 0.5e-3}, {4.4, 0, 0.7e-3}},
            {in_mm(-3, 3, -0.6, 0.6), in_mm(-1, 0.5, -2, 2.4)},
            {{in_mm(3, 4, -0.6, 0)}, {in_mm(-1, 0.5, 1.2, 1.5), true}}};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(cell_suite)

// Marcuvitz, Waveguide Handbook, sections 5.18 and 5.19. A quarter of a wavelength of air hides the ground, so a sheet
// of impedance z reflects (z - 1) / (z + 1). Each wire's load adds its impedance, times the cell's aspect. That leaves
// out the capacitance of the load's own gap, and the tolerance is a quarter of a degree.
BOOST_AUTO_TEST_CASE(loaded_wires_and_open_strips_have_their_closed_forms) {
    const Vec2 pitch{wavelength / 40, wavelength / 32};
    const std::vector<Dielectric> air{{1, 0, wavelength / 4}};
    const auto sheet_impedance = [](Complex reflection) { return (1.0 + reflection) / (1.0 - reflection); };
    const double half = pitch.y / 40;
    const PrintedCell wires{
        pitch, air, {{{-pitch.x / 2, -half}, {pitch.x / 2, half}}}, {{{{-half / 4, -half}, {half / 4, half}}}}};
    const Complex bare{0, -pitch.y / wavelength * std::log(std::sin(pi * half / pitch.y))};
    for (const Complex load : {Complex{}, {0.1, 0}, {0.02, -0.15}})
        CHECK_NEAR(std::abs(sheet_impedance(reflection_of(wires, {}, load).x.x) - bare - load * pitch.y / pitch.x), 0,
                   2e-3);

    const double gap = pitch.x / 5;
    const PrintedCell strips{pitch,
                             air,
                             {{{gap / 2, -pitch.y / 2}, {pitch.x - gap / 2, pitch.y / 2}}},
                             {{{{-gap / 2, -half}, {gap / 2, half}}}}};
    const double susceptance = -4 * pitch.x / wavelength * std::log(std::sin(pi * gap / 2 / pitch.x));
    CHECK_NEAR((1.0 / sheet_impedance(reflection_of(strips, {}, 1e9).x.x)).imag() / susceptance, 1, 3e-3);
}

// From an independent solver with rooftops on graded grids, extrapolated.
BOOST_AUTO_TEST_CASE(a_two_bit_cell_has_the_states_of_another_solver) {
    const PrintedCell cell{{5.35e-3, 5.35e-3},
                           {{3.55, 0.0027, 0.813e-3}},
                           {in_mm(-2.2, -0.15, -1.5, 1.5), in_mm(0.15, 2.2, -1.5, 1.5)},
                           {{in_mm(-0.15, 0.15, -0.1, 0.1)}}};
    for (const auto& [load, level_db, phase_deg] : {std::tuple{SeriesLoad{1, 0, 27e-15}, -0.08, -125.6},
                                                    {{1, 0, 160e-15}, -0.18, 146.5},
                                                    {{1, 0.23e-9, 0}, -0.26, 54.8},
                                                    {{1, 1.25e-9, 0}, -0.14, -35.0}}) {
        const Complex reflection = reflection_of(cell, {}, load.impedance(frequency) / free_space_impedance).x.x;
        CHECK_NEAR(db(std::norm(reflection)), level_db, 0.03);
        CHECK_NEAR(degrees(std::arg(reflection)), phase_deg, 0.3);
    }
}

BOOST_AUTO_TEST_CASE(a_lossless_scan_is_unitary_and_reciprocal) {
    Random random(1);
    for (int trial = 0; trial < 4; ++trial) {
        const Vec2 scan{random.between(-0.7, 0.7), random.between(-0.7, 0.7)};
        const ScanResponse there = solved(awkward_cell(), scan, 1);
        const ScanResponse back = solved(awkward_cell(), -scan, 1);
        BOOST_TEST((there.scattering.adjoint() * there.scattering).isIdentity(1e-6));
        BOOST_TEST(
            there.scattering.topLeftCorner(2, 2).isApprox(back.scattering.topLeftCorner(2, 2).transpose(), 1e-6));
        for (const Vector2<int> order : there.orders) {
            BOOST_TEST(there.scattering.block(there.port_of(order), 0, 2, 2)
                           .isApprox(back.scattering.block(0, back.port_of(-order), 2, 2).transpose(), 1e-6));
        }
    }
}

BOOST_AUTO_TEST_CASE(how_the_copper_is_drawn_changes_nothing) {
    const Vec2 scan{0.3, -0.5};
    const Complex load{0.01, 0.2};
    const Matrix2 plain = reflection_of(awkward_cell(), scan, load, 1.42);

    PrintedCell cut = awkward_cell();
    cut.copper = {in_mm(-3, 1.7, -0.6, 0.6), in_mm(1.7, 3, -0.6, 0.6), in_mm(-1, 0.5, -2, 1.2),
                  in_mm(-1, 0.5, 1.5, 2.4)};
    CHECK_NEAR((reflection_of(cut, scan, load, 1.42) - plain).norm(), 0, 1e-9);

    PrintedCell moved = awkward_cell();
    const auto move = [](CellRectangle& place) {
        place = {place.low + Vec2{-2.9e-3, 1.7e-3}, place.high + Vec2{-2.9e-3, 1.7e-3}};
    };
    std::ranges::for_each(moved.copper, move);
    for (CellLoad& own : moved.loads) move(own.place);
    CHECK_NEAR((reflection_of(moved, scan, load, 1.42) - plain).norm(), 0, 1e-6);

    PrintedCell mirrored = awkward_cell();
    const auto swap = [](Vec2& point) { std::swap(point.x, point.y); };
    swap(mirrored.pitch);
    for (CellRectangle& place : mirrored.copper)
        std::ranges::for_each(std::array{std::ref(place.low), std::ref(place.high)}, swap);
    for (CellLoad& own : mirrored.loads) {
        std::ranges::for_each(std::array{std::ref(own.place.low), std::ref(own.place.high)}, swap);
        own.is_along_y = !own.is_along_y;
    }
    const Matrix2 other = reflection_of(mirrored, {scan.y, scan.x}, load, 1.42);
    CHECK_NEAR((Matrix2{{other.y.y, other.y.x}, {other.x.y, other.x.x}} - plain).norm(), 0, 1e-6);
}

BOOST_AUTO_TEST_CASE(the_reduced_cell_is_within_its_error_of_a_finer_mesh) {
    Random random(2);
    for (const PrintedCell& cell : {dense_cell(), awkward_cell()}) {
        const CellLattice lattice(cell, frequency);
        const ReducedCell reduced(lattice, ReducedCell::solve(cell, lattice, {}));
        BOOST_TEST(reduced.error() < 0.01);
        const CellMesh finer(cell, lattice.wavenumber(), 1.3 * reduced.fineness());
        for (int trial = 0; trial < 3; ++trial) {
            const Vec2 scan{random.between(-1, 1), random.between(-1, 1)};
            const ScanResponse full =
                lattice.respond(lattice.system(finer, lattice.folded(scan)), scan, reduced.references());
            BOOST_TEST((full.scattering - reduced.scan(scan).scattering).cwiseAbs().maxCoeff() < reduced.error());
        }
    }
}

BOOST_AUTO_TEST_CASE(a_load_must_end_on_copper) {
    for (const CellLoad& load :
         {CellLoad{in_mm(2, 2.5, 1, 2)}, {in_mm(3, 4, 0.3, 0.9)}, {in_mm(3.2, 3.6, -0.5, -0.1)}}) {
        PrintedCell cell = awkward_cell();
        cell.loads.push_back(load);
        BOOST_CHECK_EXCEPTION(solved(cell, {}), CellFault,
                              [](const CellFault& fault) { return fault.is_a_load && fault.number == 2; });
    }
}

BOOST_AUTO_TEST_SUITE_END()
