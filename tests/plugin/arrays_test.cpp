// Finite tiles of elements, with and without their coupling.
#include "plugin/array/array_far_field.hpp"
#include "plugin/array/coupled_array.hpp"
#include "plugin/floquet/dense_solve.hpp"
#include "plugin/models/printed_board.hpp"
#include "tests/plugin/boards.hpp"
#include "tests/support.hpp"

using namespace risray;
using namespace risray::testing;

namespace {

constexpr double frequency = 28e9;
constexpr double wavelength = speed_of_light / frequency;
constexpr double k = 2 * pi / wavelength;

Aperture filled_by(const PrintedCell& cell, int columns, int rows) {
    return {{rows * cell.pitch.x, columns * cell.pitch.y}, frequency};
}

// The peak's power over that of an ideal tile.
double share_towards(const Surface& tile, const PlaneWave& wave, double sine) {
    const Vec2 size = tile.summary().size;
    return squared_norm(tile.scatter(wave).far_field(upwards({0, sine}))) /
           (square(size.x * size.y / wavelength) * std::cos(wave.incidence) * upwards({0, sine}).z);
}

/// Every cell's copper in one system, under a TE wave at normal incidence. The board is endless and otherwise bare, and
/// the group repeats so far away that the lossy board hides its copies.
class DirectSolution {
public:
    static constexpr int period = 24;  // cells

    DirectSolution(const PrintedCell& cell, const LoadStates& states, const ElementLayout& layout)
        : substrate_({{PatternedSheet{}, cell.board[0]}, true}, wavelength),
          grid_{layout.rows, layout.columns, cell.pitch, k},
          mesh_(cell, k, 1.42) {
        const auto axis = [&](int number, double pitch) {
            return OrderAxis(0, wavelength / (period * pitch), period * mesh_.highest_order(number), 2 * period);
        };
        const MomentMethod method(substrate_, axis(0, cell.pitch.x), axis(1, cell.pitch.y));
        Eigen::MatrixXcd matrix = method.matrix(terms(method.x().cosines(), method.y().cosines()), unknowns()) /
                                  square(k * period) / grid_.area();
        for (Eigen::Index i = 0; const int state : layout.states) {
            matrix(i, i) += states.impedance(state, 0, frequency) / free_space_impedance;
            i += mesh_.unknowns();
        }
        double condition = 1;
        currents_ =
            dense_solve(matrix, substrate_.line({}, Polarization::te).lit[0] * spectrum(0).conjugate(), condition);
    }

    /// Along x, in the yz plane, with the bare board's reflection over the tile's own area.
    Complex far_field(double sine) const {
        const Line line = substrate_.line({0, sine}, Polarization::te);
        const Complex bare = grid_.area() * grid_.count() * sinc(k * sine * grid_.size().y / 2) *
                             substrate_.line({}, Polarization::te).passage[0];
        return imaginary_unit / wavelength * upwards({0, sine}).z *
               (bare - line.radiation[0][0] * spectrum(sine).cwiseProduct(currents_).sum() / square(k));
    }

private:
    Eigen::Index unknowns() const { return mesh_.unknowns() * grid_.count(); }

    std::array<CurrentTerms, 2> terms(const Eigen::VectorXd& us, const Eigen::VectorXd& vs) const {
        const auto moved = [](const Eigen::MatrixXcd& spectra, const Eigen::VectorXd& cosines,
                              double place) -> Eigen::MatrixXcd {
            return cosines.unaryExpr([&](double u) { return lag(-k * u * place); }).asDiagonal() * spectra;
        };
        std::array<CurrentTerms, 2> all{{{0, 0}, {0, 1}}};
        for (const CurrentTerms& one : mesh_.terms(us, vs)) {
            for (int column = 0; column < grid_.columns; ++column) {
                const Eigen::Index first = all[one.component].add_along_y(moved(one.along_y, vs, grid_.y(column)))[0];
                for (int row = 0; row < grid_.rows; ++row) {
                    for (CurrentTerms::Group group : one.groups) {
                        group.along_x = moved(group.along_x, us, grid_.x(row));
                        for (Eigen::Index& own : group.columns) own += first;
                        group.first_unknown += (row * grid_.columns + column) * mesh_.unknowns();
                        all[one.component].groups.push_back(std::move(group));
                    }
                }
            }
        }
        return all;
    }

    Eigen::VectorXcd spectrum(double sine) const {
        const CurrentTerms along_x = terms(Eigen::VectorXd::Zero(1), Eigen::VectorXd::Constant(1, sine))[0];
        Eigen::VectorXcd values = Eigen::VectorXcd::Zero(unknowns());
        for (const auto& [factors, columns, first] : along_x.groups)
            values.segment(first, factors.size() * std::ssize(columns)) =
                (factors.transpose() * along_x.along_y(0, columns)).reshaped();
        return values;
    }

    Substrate substrate_;
    AntennaGrid grid_;
    CellMesh mesh_;
    Eigen::VectorXcd currents_;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(arrays_suite)

// Over half of these cells lie on the rim, which alone is approximate. The weak mirror lobe feels that the most.
BOOST_AUTO_TEST_CASE(a_small_tile_matches_a_direct_solution_of_all_its_copper) {
    const PrintedCell dipole{{5e-3, 4.5e-3},
                             {{3, 0.01, 1e-3}},
                             {{{-1.9e-3, -0.4e-3}, {1.9e-3, 0.4e-3}}},
                             {{{{-0.25e-3, -0.4e-3}, {0.25e-3, 0.4e-3}}}}};
    const LoadStates states = series_states({{1, 0, 30e-15}, {1, 0, 75e-15}, {1, 0.2e-9, 0}});
    ElementLayout layout = striped(6, 5, {0, 1, 2});
    layout.states[8] = 1;
    const DirectSolution direct(dipole, states, layout);
    const Scattering ours = printed_tile(filled_by(dipole, 6, 5), dipole, states, layout)->scatter({});
    const double sine = wavelength / (3 * dipole.pitch.y);
    for (const double beam : {-sine, sine})
        CHECK_NEAR(std::abs(ours.far_field(upwards({0, beam})).x / direct.far_field(beam) - 1.0), 0, 0.056);  // 0.5 dB
    CHECK_NEAR(std::abs((ours.far_field({0, 0, 1}).x - direct.far_field(0)) / direct.far_field(sine)), 0, 0.08);
}

// An independent solver gives these shares for the endless board. A local model has no mirror lobe here.
BOOST_AUTO_TEST_CASE(a_large_tile_tends_to_its_period_and_accounts_for_its_power) {
    const auto tile = printed_tile(filled_by(dense_cell(), 128, 64), dense_cell(), dense_cell_states(),
                                   striped(128, 64, {0, 0, 1, 1}));
    CHECK_NEAR(share_towards(*tile, {}, 0), 0.337, 0.01);
    CHECK_NEAR(share_towards(*tile, {}, wavelength / (4 * dense_cell().pitch.y)), 0.310, 0.01);
    const Scattering scattering = tile->scatter({});
    CHECK_NEAR(scattering.losses->loads + scattering.losses->dielectric, 1 - 0.958, 0.005);
    CHECK_NEAR(scattering.reflected_fraction, 0.958, 0.02);
}

BOOST_AUTO_TEST_CASE(a_lossless_tile_loses_only_at_its_rim) {
    Random random(1);
    ElementLayout layout{60, 50};
    for (int i = 0; i < 3000; ++i) layout.states.push_back(random.between(0, 1) < 0.5 ? 0 : 1);
    const auto tile = printed_tile(filled_by(dense_cell(), 60, 50), dense_cell(0), dense_cell_states(0), layout);
    const CoupledArray& array = *coupled_array_of(*tile);
    const Vector2<int> period = Coupling::period_for(array.cell().reduced().lattice(), {50, 60});
    const Coupling surroundings(period, period, 1, Coupling::solve(array.cell().reduced(), period, {}));
    for (const PlaneWave& wave : {PlaneWave{}, {0.7, 0.4, Polarization::te}, {-0.9, 1.2, Polarization::tm}}) {
        const Scattering scattering = tile->scatter(wave);
        CHECK_NEAR(scattering.losses->loads, 0, 2e-3);
        CHECK_NEAR(scattering.losses->dielectric, 0, 1e-4);
        Eigen::MatrixXcd waves = Eigen::MatrixXcd::Zero(period.y, period.x);
        waves.topLeftCorner(60, 50) =
            array.respond(received_waves(array, -wave.direction(), ludwig_field_of(wave)), 1e-4)
                .col(0)
                .reshaped(60, 50);
        waves = (surroundings * waves.reshaped()).reshaped(period.y, period.x);
        waves.topLeftCorner(60, 50).setZero();
        const double past_the_rim = waves.squaredNorm() / (3000 * array.grid().area() * std::cos(wave.incidence));
        CHECK_NEAR(scattering.reflected_fraction + past_the_rim, 1, 0.015);
    }
}

BOOST_AUTO_TEST_CASE(the_fast_solution_is_that_of_the_dense_system_with_any_period) {
    Random random(2);
    const auto cell = SolvedCell::of(dense_cell(), frequency, {});
    const Coupling& coupling = cell->coupling({7, 18}, {});
    const Eigen::MatrixXcd kernel = coupling.kernel(0);
    const Eigen::MatrixXcd matrix = Eigen::MatrixXcd::NullaryExpr(126, 126, [&](Eigen::Index to, Eigen::Index from) {
        return kernel((to / 18 - from / 18 + 6) * 35 + to % 18 - from % 18 + 17, 0);
    });
    const auto phases = [&] {
        return Eigen::VectorXcd::NullaryExpr(126, [&] { return lag(random.between(0, 7)); }).eval();
    };
    const Eigen::VectorXcd reflections = 0.95 * phases();
    const Eigen::VectorXcd incident = Eigen::VectorXcd::Ones(126);
    double condition = 1;
    const Eigen::MatrixXcd exact = dense_solve(Eigen::MatrixXcd::Identity(126, 126) - reflections.asDiagonal() * matrix,
                                               reflections.cwiseProduct(incident), condition);
    BOOST_TEST(coupling.solve(reflections, incident, 1e-5).isApprox(exact, 1e-4));
    const Vector2<int> wider{160, 192};
    BOOST_TEST(Coupling({7, 18}, wider, 1, Coupling::solve(cell->reduced(), wider, {}))
                   .solve(reflections, incident, 1e-5)
                   .isApprox(exact, 0.01));
}

BOOST_AUTO_TEST_CASE(steering_with_the_coupling_beats_the_local_choice_by_its_stated_gain) {
    const Aperture aperture = filled_by(dense_cell(), 40, 24);
    const PrintedBoard board{dense_cell(), dense_cell_states()};
    const Steering steering = Steering::between_angles(0, radians(70));
    const ElementStates local{
        2, [all = board.uniform_reflections(frequency, Vec2{})](int state, double, double) { return all[state].x.x; }};
    const auto beam_of = [&](const Surface& tile) { return share_towards(tile, {}, steering.reflected().y); };
    const auto chosen = board.steered_tile(aperture, steering, {1, 1});
    const double gain_db =
        db(beam_of(*chosen) / beam_of(*board.tile(aperture, steered_layout(aperture, local, 40, 24, steering))));
    BOOST_TEST(gain_db > 1.5);
    CHECK_NEAR(chosen->summary().cell->coupling_gain_db.value(), gain_db, 0.1);

    const auto by_column = board.steered_tile(aperture, steering, {1, 24});
    const std::vector<int>& states = by_column->summary().layout->states;
    BOOST_TEST(std::equal(states.begin() + 40, states.end(), states.begin()));
    BOOST_TEST(beam_of(*by_column) < beam_of(*chosen));
}

// The cell is the same with x and y swapped, and its two loads hardly meet.
BOOST_AUTO_TEST_CASE(each_polarization_follows_its_own_layout) {
    const PrintedCell cell{{3.2e-3, 3.2e-3},
                           {{3, 0.002, 0.8e-3}},
                           {{{-1.3e-3, -1.3e-3}, {1.3e-3, 1.3e-3}}},
                           {{{{1.3e-3, -1.3e-3}, {1.9e-3, 1.3e-3}}}, {{{-1.3e-3, 1.3e-3}, {1.3e-3, 1.9e-3}}, true}}};
    const LoadStates states = series_states({{1, 1.3e-9, 0}, {1, 0, 6e-15}});
    ElementLayout layout = striped(24, 24, {0, 0, 0, 1, 1, 1});
    layout.y_states = striped(24, 24, {0, 0, 0, 0, 1, 1, 1, 1}).states;
    const auto tile = printed_tile(filled_by(cell, 24, 24), cell, states, layout);
    for (const auto& [polarization, own, other] : {std::tuple{Polarization::te, 6, 8}, {Polarization::tm, 8, 6}}) {
        BOOST_TEST(share_towards(*tile, {0, 0, polarization}, wavelength / (own * cell.pitch.y)) > 0.1);
        BOOST_TEST(share_towards(*tile, {0, 0, polarization}, wavelength / (other * cell.pitch.y)) < 0.005);
    }
    const auto steered = printed_tile(filled_by(cell, 24, 24), cell, states, Steering::between_angles(0, 0.5));
    for (const Polarization polarization : {Polarization::te, Polarization::tm})
        BOOST_TEST(share_towards(*steered, {0, 0, polarization}, std::sin(0.5)) > 0.2);
}

// Two opposite states in turn are one pure phase step, which half-wave antennas send wholly into one beam.
BOOST_AUTO_TEST_CASE(uncoupled_elements_lose_nothing_to_a_sharp_turn) {
    const ElementStates states{2, [](int state, double, double) { return Complex(1 - 2 * state); }};
    const auto tile = element_tile({{16 * wavelength, 16 * wavelength}, frequency}, states, striped(32, 32, {0, 1}));
    CHECK_NEAR(share_towards(*tile, {radians(-30)}, 0.5), 1, 1e-9);
}

BOOST_AUTO_TEST_CASE(uncoupled_elements_never_create_power) {
    Random random(3);
    for (const double pitch : {0.2, 0.5, 0.6, 0.8, 1.0, 1.3, 3.0}) {
        for (const std::vector<int>& period : {std::vector{0}, {0, 1}, {0, 0, 1}, {0, 0, 1, 1}}) {
            const auto tile = element_tile({{12 * pitch * wavelength, 24 * pitch * wavelength}, frequency},
                                           turning_states(), striped(24, 12, period));
            for (const PlaneWave& wave :
                 {PlaneWave{}, {radians(60)}, {random.between(-1.4, 1.4), random.between(0, 6), Polarization::tm}}) {
                BOOST_TEST_CONTEXT(pitch << " wavelengths, " << period.size() << " cells, at " << wave.incidence) {
                    BOOST_TEST(tile->scatter(wave).reflected_fraction < 1.005);
                }
            }
            if (period.size() == 1 && pitch != 1) CHECK_NEAR(share_towards(*tile, {}, 0), 1, 2e-3);
        }
    }
}

BOOST_AUTO_TEST_SUITE_END()
