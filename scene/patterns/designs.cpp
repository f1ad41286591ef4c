#include "scene/patterns/designs.hpp"

#include <fmt/core.h>

#include <atomic>

#include "scene/description/profile.hpp"
#include "scene/parallel.hpp"
#include "scene/patterns/cell_reports.hpp"
#include "scene/patterns/power_balance.hpp"

namespace risray {
namespace {

void add_copper(const Tile& tile, const PassiveProfile& profile, DesignedTile& designed, Messages& warnings) {
    constexpr double notable_loss = 0.03;
    const Design& design = *tile.surface->summary().synthesis;
    DesignGoal goal = profile.goal;
    goal.steering = *tile.recipe.steering;
    try {
        if (designed.is_a_lens) throw std::invalid_argument("a lens has another period at every place");
        designed.copper = design_copper(goal, design, profile.smallest_gap);
    } catch (const std::invalid_argument& error) {
        return warnings.add(tile.where, fmt::format("tile '{}' gets no copper: {}", tile.name, error.what()));
    }
    const Copper& copper = *designed.copper;
    if (copper.worst_efficiency > design.worst_efficiency + notable_loss) {
        warnings.add(
            tile.where,
            fmt::format(
                "the copper of tile '{}' reaches {:.1f} % where its cells, which links and maps use, reach only {:.1f} "
                "%; the copper ignores 'resistance' and 'bounds', so leave out any that you gave, or try another "
                "'seed'",
                tile.name, 100 * copper.worst_efficiency, 100 * design.worst_efficiency));
    } else if (copper.worst_efficiency < design.worst_efficiency - notable_loss) {
        warnings.add(
            tile.where,
            fmt::format("the copper of tile '{}' reaches {:.1f} % where its cells, which links and maps use, reach "
                        "{:.1f} %; try 'bounds: [-5000, -20]', another 'seed' or a smaller 'smallest_gap'",
                        tile.name, 100 * copper.worst_efficiency, 100 * design.worst_efficiency));
    }
    if (copper.error > doubtful_truncation_error) {
        warnings.add(tile.where,
                     fmt::format("the figures of the copper of tile '{}' have settled only to {:.1f} points; "
                                 "check it in a full-wave solver",
                                 tile.name, 100 * copper.error));
    }
}

ChosenStates states_of(const Tile& tile, const ElementsProfile& profile) {
    const ElementLayout& layout = *tile.surface->summary().layout;
    ChosenStates chosen{tile.name, tile.size(), layout.columns, layout.rows, {}, layout.states};
    const PlaneWave& wave = tile.surface->summary().design;
    for (int state = 0; state < profile.states.count; ++state)
        chosen.reflections.push_back(profile.states.reflection(state, tile.frequency, std::abs(wave.incidence)));
    chosen.codebook.resize(profile.codebook.size());
    parallel_for(profile.codebook.size(), [&](std::size_t i) {
        const auto& [name, target] = profile.codebook[i];
        const auto own = tile.steered_to(tile.to_local(target)).surface->summary().layout;
        chosen.codebook[i] = {name, target, own->states, own->y_states};
    });
    chosen.y_states = layout.y_states;
    chosen.cell = cell_report_of(tile);
    Tile flat = tile;
    if (tile.recipe.steering && tile.recipe.steering->foci()) {
        flat.recipe.steering = Steering::towards(tile.recipe.steering->foci()->from, tile.recipe.steering->foci()->to);
        flat.surface = flat.rebuilt(flat.recipe);
    }
    for (const int axis : {0, 1}) {
        if (profile.board ? profile.board->cell.has_loads_along(axis) : axis == 0)
            chosen.balances.push_back(design_balance_of(flat, axis));
    }
    return chosen;
}

}  // namespace

DesignResults compute_designs(const Scene& scene, const Progress& progress) {
    DesignResults results;
    std::vector<const Tile*> passive;
    for (const Tile& tile : scene.tiles) {
        if (tile.surface->summary().synthesis) passive.push_back(&tile);
        const auto* elements = std::get_if<ElementsProfile>(&tile.profile->kind);
        if (elements != nullptr && (elements->board || !elements->layout))
            results.elements.push_back(states_of(tile, *elements));
    }
    if (passive.empty() && results.elements.empty()) {
        throw InputError(
            scene.where,
            "no tile has a profile to design; give one as in profile: {type: passive, incidence: 0, reflection: 70}");
    }
    results.passive.resize(passive.size());
    std::vector<Messages> warnings(passive.size());
    std::atomic<std::size_t> done = 0;
    parallel_for(passive.size(), [&](std::size_t i) {
        const Tile& tile = *passive[i];
        const auto& profile = std::get<PassiveProfile>(tile.profile->kind);
        results.passive[i] = {tile, {}, profile.smallest_gap, tile.recipe.steering->foci().has_value()};
        progress("copper", static_cast<double>(done) / static_cast<double>(passive.size()));
        if (profile.goal.board) add_copper(tile, profile, results.passive[i], warnings[i]);
        ++done;
    });
    for (const Messages& own : warnings) results.warnings.add(own);
    return results;
}

}  // namespace risray
