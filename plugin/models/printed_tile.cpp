#include <algorithm>

#include "plugin/models/array_tile.hpp"
#include "plugin/models/printed_board.hpp"
#include "plugin/models/state_search.hpp"

namespace risray {
namespace {

AntennaGrid grid_of(const PrintedBoard& board, const Aperture& aperture, int columns, int rows) {
    return {rows, columns, board.cell.pitch, aperture.wavenumber()};
}

std::shared_ptr<const CoupledArray> array_of(const PrintedBoard& board, const Aperture& aperture,
                                             const ElementLayout& layout) {
    const auto solved = SolvedCell::of(board.cell, aperture.frequency, board.host);
    return std::make_shared<const CoupledArray>(
        solved, grid_of(board, aperture, layout.columns, layout.rows), board.host,
        reflections_in(layout, board.cell, solved->reflections(board.states, aperture.frequency)));
}

class PrintedTile final : public ArrayTile {
public:
    PrintedTile(const Aperture& aperture, PrintedBoard board, const SurfaceSummary& summary)
        : ArrayTile(array_of(board, aperture, *summary.layout), summary), board_(std::move(board)) {}

    std::shared_ptr<const Surface> at_frequency(double frequency) const override;

private:
    PrintedBoard board_;
};

std::shared_ptr<const Surface> tile_of(const PrintedBoard& board, const Aperture& aperture, SurfaceSummary summary,
                                       std::optional<double> coupling_gain_db = {}) {
    board.states.impedance(0, 0, aperture.frequency);  // refuses a frequency before the cell is solved for it
    const double error = SolvedCell::of(board.cell, aperture.frequency, board.host)->reduced().error();
    summary.states = board.states.count;
    summary.cell = std::make_shared<const CellSummary>(CellSummary{board.cell, error, coupling_gain_db});
    return std::make_shared<PrintedTile>(aperture, board, summary);
}

std::shared_ptr<const Surface> PrintedTile::at_frequency(double frequency) const {
    const Aperture other{summary().size, frequency};
    return tile_of(board_, other, retuned(summary(), other));
}

}  // namespace

Vector2<int> PrintedBoard::cells_on(Vec2 size) const {
    constexpr double rounding = 0.05;  // of a cell, by which a size may fall short
    const auto count = [](double side, double pitch) {
        return static_cast<int>(std::min(side / pitch + rounding, 1e7));
    };
    if (!(cell.pitch.x > 0 && cell.pitch.y > 0)) throw std::invalid_argument("a cell's pitch must be positive");
    const Vector2<int> cells{count(size.y, cell.pitch.y), count(size.x, cell.pitch.x)};
    if (cells.x < 1 || cells.y < 1) throw std::invalid_argument("the tile is smaller than one cell");
    return cells;
}

std::vector<Matrix2> PrintedBoard::uniform_reflections(double frequency, Vec2 incidence) const {
    const auto solved = SolvedCell::of(cell, frequency, host);
    return solved->reduced().scan(incidence).reflections(solved->reflections(states, frequency));
}

std::vector<std::vector<Matrix2>> PrintedBoard::uniform_reflections(double centre,
                                                                    std::span<const double> frequencies) const {
    const auto solved = SolvedCell::of(cell, centre, host);
    std::vector<std::vector<Matrix2>> all(frequencies.size());
    host.for_each(all.size(), [&](std::size_t i) {
        try {
            const Eigen::MatrixXcd loads = solved->reflections(states, frequencies[i]);
            const CellLattice lattice(cell, frequencies[i]);
            const CellMesh mesh(cell, lattice.wavenumber(), solved->reduced().fineness());
            all[i] = lattice.respond(lattice.system(mesh, {}), {}, solved->reduced().references()).reflections(loads);
        } catch (const std::invalid_argument&) {  // NOLINT(bugprone-empty-catch): its entries stay empty
        }
    });
    return all;
}

std::shared_ptr<const Surface> PrintedBoard::tile(const Aperture& aperture, const ElementLayout& layout) const {
    check_layout(layout, states.count);
    if (!layout.y_states.empty() && !(cell.has_loads_along(0) && cell.has_loads_along(1)))
        throw std::invalid_argument("a layout for each polarization needs loads along both x and y");
    SurfaceSummary summary = basic_summary(aperture, {});
    const auto [columns, rows] = cells_on(aperture.size);
    if (layout.columns > columns || layout.rows > rows) {
        throw std::invalid_argument("the layout is larger than the tile, which holds " + std::to_string(columns) +
                                    " columns and " + std::to_string(rows) + " rows of cells");
    }
    summary.layout = std::make_shared<const ElementLayout>(layout);
    return tile_of(*this, aperture, std::move(summary));
}

std::shared_ptr<const Surface> PrintedBoard::steered_tile(const Aperture& aperture, const Steering& steering,
                                                          Vector2<int> group, bool in_haste) const {
    SurfaceSummary summary = basic_summary(aperture, steering);
    const auto [columns, rows] = cells_on(aperture.size);
    check_grid(columns, rows, states.count);
    const ControlGroups groups(columns, rows, group);
    const auto solved = SolvedCell::of(cell, aperture.frequency, host);
    const CoupledArray bare(solved, grid_of(*this, aperture, columns, rows), host, {});
    ChosenLayout chosen =
        search_states(bare, cell, solved->reflections(states, aperture.frequency), steering, groups, host, in_haste);
    summary.layout = std::make_shared<const ElementLayout>(std::move(chosen.layout));
    return tile_of(*this, aperture, std::move(summary), chosen.gain_db);
}

std::shared_ptr<const Surface> PrintedBoard::matched_tile(const Aperture& aperture, int columns, int rows) const {
    const auto reference = [solved = SolvedCell::of(cell, aperture.frequency, host)](int, int load, double) {
        return free_space_impedance * solved->reduced().references()[load];
    };
    return PrintedBoard{cell, {1, reference}, host}.tile(
        aperture, {columns, rows, std::vector<int>(static_cast<std::size_t>(columns) * rows)});
}

const CoupledArray* coupled_array_of(const Surface& surface) {
    const auto* tile = dynamic_cast<const ArrayTile*>(&surface);
    return tile != nullptr ? dynamic_cast<const CoupledArray*>(tile->array().get()) : nullptr;
}

std::shared_ptr<const Surface> printed_tile(const Aperture& aperture, const PrintedCell& cell, const LoadStates& states,
                                            const ElementLayout& layout) {
    return PrintedBoard{cell, states}.tile(aperture, layout);
}

std::shared_ptr<const Surface> printed_tile(const Aperture& aperture, const PrintedCell& cell, const LoadStates& states,
                                            const Steering& steering, Vector2<int> group) {
    return PrintedBoard{cell, states}.steered_tile(aperture, steering, group);
}

}  // namespace risray
