#include "plugin/synthesis/design_book.hpp"

#include <algorithm>

namespace risray {
namespace {

constexpr double page_step = 0.125;  // in direction cosines

Reactances search_briefly(const DesignGoal& goal) {
    constexpr int starts = 8;
    Objective coarse(goal, coarse_truncation(goal));
    Objective medium(goal, 2 * coarse_truncation(goal));
    SeededDraws draws(goal.seed);
    std::vector<Reactances> candidates;
    for (int start = 0; start < starts; ++start) {
        candidates.push_back(starting_point(goal, 0.04 * (start % 4), draws));
        descend(goal, coarse, candidates.back(), goal.states.empty() ? 30 : 100);
    }
    keep_best(candidates, 1, [&](const Reactances& x) { return medium(x); });
    return candidates[0];
}

}  // namespace

// A page is in the profile's frame, mirrored so that the wanted order is +1.
const Reactances& DesignBook::start_near(const Steering& steering) const {
    const Vec2 forwards = steering.wanted_order() * steering.axis();
    const auto node = [](double cosine) { return static_cast<int>(std::lround(cosine / page_step)); };
    const int sideways = std::min(node(std::abs(cross(steering.incident(), forwards))), node(1) - 1);
    const int arriving = node(dot(steering.incident(), forwards));
    const int leaving = std::max(node(dot(steering.reflected(), forwards)), arriving + 1);
    std::unique_lock lock(mutex_);
    Page& page =
        pages_[{sideways, arriving, leaving, steering.comes_from_behind() ? 1 : 0, steering.crosses() ? 1 : 0}];
    lock.unlock();
    std::call_once(page.searched, [&] {
        const double u = sideways * page_step;
        const double widest = 0.98 * std::sqrt(1 - u * u);
        const auto point = [&](double x, double y, bool is_behind) {
            return Vec3{x, y, (is_behind ? -1 : 1) * std::sqrt(1 - x * x - y * y)};
        };
        const double from = std::clamp(arriving * page_step, -widest, widest - page_step);
        const double to = std::clamp(leaving * page_step, from + page_step / 2, widest);
        DesignGoal goal = goal_;
        goal.steering =
            Steering::towards(point(-u, -from, steering.comes_from_behind()),
                              point(u, to, steering.comes_from_behind() != steering.crosses()), 0, Faces::both);
        page.reactances = search_briefly(goal);
    });
    return page.reactances;
}

std::vector<Complex> DesignBook::cells_for(const Steering& steering) const {
    DesignGoal goal = goal_;
    goal.steering = steering;
    check_goal(goal);
    Reactances reactances = start_near(steering);
    if (steering.wanted_order() < 0) mirror_each_sheet(reactances, goal.cells);
    Objective medium(goal, 2 * coarse_truncation(goal));
    descend(goal, medium, reactances, goal.states.empty() ? 12 : 30);
    return impedances_of(goal, reactances);
}

}  // namespace risray
