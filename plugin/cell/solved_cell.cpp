#include "plugin/cell/solved_cell.hpp"

#include <algorithm>
#include <list>

namespace risray {
namespace {

std::string key_of(const PrintedCell& cell, double frequency) {
    std::vector<double> numbers{frequency, cell.pitch.x, cell.pitch.y, static_cast<double>(cell.board.size()),
                                static_cast<double>(cell.copper.size())};
    const auto add = [&](const CellRectangle& place) {
        numbers.insert(numbers.end(), {place.low.x, place.low.y, place.high.x, place.high.y});
    };
    for (const auto& [permittivity, loss_tangent, thickness] : cell.board)
        numbers.insert(numbers.end(), {permittivity, loss_tangent, thickness});
    std::ranges::for_each(cell.copper, add);
    for (const CellLoad& load : cell.loads) {
        add(load.place);
        numbers.push_back(load.is_along_y ? 1 : 0);
    }
    return {reinterpret_cast<const char*>(numbers.data()), numbers.size() * sizeof(double)};
}

ReducedCell reduced_cell(const PrintedCell& cell, double frequency, const std::string& key, const CellHost& host) {
    const CellLattice lattice(cell, frequency);
    return {lattice, host.kept("cell " + key, [&] { return ReducedCell::solve(cell, lattice, host); })};
}

struct Shelved {
    std::string key;
    std::mutex mutex{};
    std::shared_ptr<const SolvedCell> cell{};
};

// The latest few stay, and so does every one that a tile uses.
std::shared_ptr<Shelved> shelved(const std::string& key) {
    constexpr std::size_t always_kept = 4;
    static std::mutex mutex;
    static std::list<std::shared_ptr<Shelved>> shelf;
    const std::scoped_lock lock(mutex);
    const auto found = std::ranges::find(shelf, key, [](const auto& entry) { return entry->key; });
    if (found != shelf.end()) return *found;
    std::size_t place = 0;
    shelf.remove_if([&](const std::shared_ptr<Shelved>& entry) {
        return ++place >= always_kept && entry.use_count() == 1 && entry->cell.use_count() <= 1;
    });
    shelf.push_front(std::make_shared<Shelved>());
    shelf.front()->key = key;
    return shelf.front();
}

}  // namespace

std::shared_ptr<const SolvedCell> SolvedCell::of(const PrintedCell& cell, double frequency, const CellHost& host) {
    const std::shared_ptr<Shelved> entry = shelved(key_of(cell, frequency));
    const std::scoped_lock lock(entry->mutex);
    if (!entry->cell) entry->cell = std::make_shared<const SolvedCell>(cell, frequency, entry->key, host);
    return entry->cell;
}

SolvedCell::SolvedCell(const PrintedCell& cell, double frequency, const std::string& key, const CellHost& host)
    : key_(key),
      reduced_(reduced_cell(cell, frequency, key, host)),
      patterns_(reduced_.lattice(), host.kept("patterns " + key, [&] { return CellPatterns::solve(reduced_, host); })) {
}

const Coupling& SolvedCell::coupling(Vector2<int> cells, const CellHost& host) const {
    const std::scoped_lock lock(mutex_);
    if (const auto found = couplings_.find({cells.x, cells.y}); found != couplings_.end()) return found->second;
    const Vector2<int> period = Coupling::period_for(reduced_.lattice(), cells);
    const CellHost::Table table =
        host.kept("coupling " + std::to_string(period.x) + " " + std::to_string(period.y) + " " + key_,
                  [&] { return Coupling::solve(reduced_, period, host); });
    return couplings_.try_emplace({cells.x, cells.y}, cells, period, reduced_.lattice().loads(), table).first->second;
}

Eigen::MatrixXcd SolvedCell::reflections(const LoadStates& states, double frequency) const {
    Eigen::MatrixXcd all(states.count, reduced_.lattice().loads());
    for (int load = 0; load < all.cols(); ++load) {
        const Complex reference = reduced_.references()[load];
        for (int state = 0; state < states.count; ++state) {
            const Complex own = states.impedance(state, load, frequency) / free_space_impedance;
            all(state, load) = std::isinf(std::abs(own)) ? 1 : (own - reference) / (own + std::conj(reference));
        }
    }
    if (!all.allFinite()) throw std::invalid_argument("a state's impedance is not a number");
    return all;
}

}  // namespace risray
