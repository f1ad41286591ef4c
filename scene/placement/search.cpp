#include "scene/placement/search.hpp"

#include <fmt/core.h>

#include <atomic>
#include <numeric>
#include <set>

#include "scene/parallel.hpp"
#include "scene/placement/placement.hpp"
#include "scene/results/decibels.hpp"
#include "scene/results/statistics.hpp"

namespace risray {
namespace {

constexpr std::size_t screening_cells = 300;
constexpr std::size_t judging_cells = 2000;
constexpr std::size_t finalists_per_tile = 24;
constexpr std::size_t finalists_per_access_point = 8;  // each costs as much as a map
constexpr double max_combinations = 2e7;

std::vector<std::uint32_t> uncovered_cells(const Placement& placement, const PowerMap& baseline) {
    std::vector<std::uint32_t> cells = baseline.counted_cells(placement.region);
    if (cells.empty()) throw InputError(placement.where, "the region holds no cell of the map; check its corners");
    std::erase_if(cells, [&](auto cell) { return baseline[LayerId::power][cell] >= placement.threshold_dbm; });
    if (cells.empty()) {
        throw InputError(placement.where, fmt::format("the region is covered without any {}; raise the threshold",
                                                      placement.tile ? "tile" : "further access point"));
    }
    return cells;
}

// Every process ends with the lists that any one has.
void share(Choices::Powers& powers, std::size_t transmitters, std::size_t cells, const Team& team) {
    std::vector<float> has(transmitters);
    for (std::size_t i = 0; i < powers.size(); ++i) has[i] = powers[i].empty() ? 0 : 1;
    team.merge(has);
    for (std::size_t i = 0; i < transmitters; ++i) {
        if (has[i] == 0) continue;
        powers.resize(transmitters);
        powers[i].resize(cells);
        team.merge(powers[i]);
    }
}

}  // namespace

PlacementSearch::PlacementSearch(const Scene& scene, const PowerMap& baseline, const Progress& progress,
                                 const Team& team)
    : scene_(scene),
      placement_(*scene.placement),
      baseline_(baseline),
      progress_(progress),
      team_(team),
      counted_(baseline.counted_cells(placement_.region).size()),
      uncovered_(uncovered_cells(placement_, baseline)),
      options_(scene, baseline, sample_of(uncovered_, judging_cells)) {
    if (options_.size() > 0) return;
    if (options_.dropped().empty())
        throw InputError(placement_.where,
                         "no allowed wall on the map reaches these heights; check 'walls' and 'heights'");
    std::string message = "every allowed position had to be dropped";
    for (const auto& [cause, count] : count_causes(options_.dropped()))
        message += fmt::format("; {} where {}", count, cause);
    throw InputError(placement_.where, message);
}

Choices PlacementSearch::evaluate(const std::vector<std::size_t>& wanted, bool in_full) const {
    const std::vector<std::uint32_t> cells = sample_of(uncovered_, in_full ? judging_cells : screening_cells);
    const auto threshold = static_cast<float>(from_db(placement_.threshold_dbm));
    Choices choices{{},
                    std::vector<Choices::Powers>(options_.size()),
                    placement_.access_point.has_value(),
                    [this](std::size_t a, std::size_t b) { return options_.overlap(a, b); }};
    for (const Layer& layer : baseline_.by_transmitter) {
        for (float& level : choices.baseline.emplace_back(pick(layer, cells)))
            level = static_cast<float>(from_db(level - placement_.threshold_dbm));
    }
    std::vector<std::vector<std::size_t>> groups;
    for (const std::size_t option : wanted) {
        if (groups.empty() || options_.group(groups.back()[0]) != options_.group(option)) groups.emplace_back();
        groups.back().push_back(option);
    }
    std::atomic<std::size_t> done = 0;
    parallel_for(groups.size(), [&](std::size_t group) {
        progress_(in_full ? "judging" : "screening", static_cast<double>(done++) / static_cast<double>(groups.size()));
        if (!team_.takes(group)) return;
        for (std::size_t i = 0; PointPowers & powers : options_.powers(groups[group], cells, in_full)) {
            for (std::vector<float>& list : powers)
                std::ranges::transform(list, list.begin(), [&](float milliwatts) { return milliwatts / threshold; });
            choices.added[groups[group][i++]] = std::move(powers);
        }
    });
    for (const std::size_t option : wanted)
        share(choices.added[option], placement_.tile ? scene_.transmitters.size() : 1, cells.size(), team_);
    return choices;
}

// For each device that screening picks, the best others in its place.
std::vector<std::size_t> PlacementSearch::finalists_of(const Choices& screened) const {
    const std::vector<std::size_t> picks = screened.search(placement_.count);
    std::set<std::size_t> finalists;
    for (const std::size_t pick : picks) {
        std::vector<std::size_t> others = picks;
        std::erase(others, pick);
        std::vector<std::size_t> rivals = screened.ranking(others);
        rivals.resize(std::min(rivals.size(), placement_.tile ? finalists_per_tile : finalists_per_access_point));
        finalists.insert(rivals.begin(), rivals.end());
    }
    if (picks.size() > 1) finalists.insert(screened.search(1)[0]);  // in case that one is enough
    return {finalists.begin(), finalists.end()};
}

double PlacementSearch::coverage(const Choices& choices, const std::vector<std::size_t>& chosen) const {
    return 1 -
           (1 - choices.share_covered(chosen)) * static_cast<double>(uncovered_.size()) / static_cast<double>(counted_);
}

std::string PlacementSearch::why_no_more(const Choices& judged, const std::vector<std::size_t>& chosen,
                                         const std::string& kind) const {
    if (judged.share_covered(chosen) == 1) return "the region is covered";
    const std::vector<std::size_t> next = judged.ranking(chosen);
    if (next.empty()) return fmt::format("there is no room for {} {}", chosen.empty() ? "any" : "a further", kind);
    std::vector<std::size_t> more = chosen;
    more.push_back(next[0]);
    Layer left = judged.levels(more);
    std::erase_if(left, [](float level) { return level >= 1; });
    const double shortfall_db = -to_db(Distribution(left).median());
    std::string why = fmt::format(
        "the best {}{} would add {:.2f} points, and 'least_gain' asks for {:g}", chosen.empty() ? "" : "further ", kind,
        100 * (coverage(judged, more) - coverage(judged, chosen)), 100 * placement_.least_gain);
    if (left.empty()) return why;
    why += std::isfinite(shortfall_db)
               ? fmt::format("; even with it, the typical uncovered cell is {:.0f} dB short", shortfall_db)
               : "; even with it, most uncovered cells have no path";
    return why + (placement_.tile ? ", so try a larger size, other walls or an access point"
                                  : ", so try more power or other heights");
}

void PlacementSearch::run(bool exhaustive, PlacementResults& results) const {
    if (exhaustive && std::pow(options_.size(), placement_.count) > max_combinations) {
        throw InputError(placement_.where,
                         fmt::format("{} candidates are too many to try in every combination", options_.size()));
    }
    std::vector<std::size_t> all(options_.size());
    std::iota(all.begin(), all.end(), 0);
    const Choices screened = evaluate(all, exhaustive);
    const std::vector<std::size_t> finalists = exhaustive ? all : finalists_of(screened);
    const Choices judged = exhaustive ? screened : evaluate(finalists, true);

    std::vector<std::size_t> chosen;
    for (int count = 1; count <= placement_.count; ++count) {
        const std::vector<std::size_t> more = exhaustive ? judged.exhaust(count) : judged.search(count);
        const double gain = coverage(judged, more) - coverage(judged, chosen);
        if (gain > 0 && gain >= placement_.least_gain * static_cast<double>(std::ssize(more) - std::ssize(chosen)))
            chosen = more;
    }
    for (const std::size_t option : chosen) results.chosen.push_back(options_.device(option));
    if (std::ssize(chosen) < placement_.count) results.stopped_because = why_no_more(judged, chosen, results.kind);

    std::set<std::size_t> listed;
    for (const Choices* choices : {&judged, &screened}) {
        for (const std::size_t option : choices->ranking({})) {
            if (listed.insert(options_[option].mount).second)
                results.ranking.push_back({options_.device(option), coverage(*choices, {option}), choices == &judged});
        }
    }
    results.dropped = options_.dropped();
    for (const std::size_t option : all) {
        if (listed.insert(options_[option].mount).second)
            results.dropped.push_back({options_.device(option).position, "the profile cannot be built for its angles"});
    }
}

}  // namespace risray
