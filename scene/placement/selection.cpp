#include "scene/placement/selection.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace risray {
namespace {

std::vector<float> total_power(const Choices& choices, const std::vector<std::size_t>& chosen) {
    std::vector<float> total = choices.baseline;
    for (const std::size_t candidate : chosen)
        std::ranges::transform(total, choices.added[candidate], total.begin(), std::plus());
    return total;
}

bool can_join(const Choices& choices, const std::vector<std::size_t>& chosen, std::size_t candidate) {
    return !choices.added[candidate].empty() &&
           std::ranges::none_of(chosen, [&](std::size_t other) { return choices.overlap(candidate, other); });
}

void improve_by_exchanges(const Choices& choices, std::vector<std::size_t>& chosen) {
    for (std::size_t unchanged = 0; unchanged < chosen.size();) {
        const double before = choices.score(chosen);
        chosen.erase(chosen.begin());
        chosen.push_back(choices.ranking(chosen)[0]);
        unchanged = choices.score(chosen) > before + 1e-7 ? 0 : unchanged + 1;
    }
}

}  // namespace

double Choices::score(const std::vector<std::size_t>& chosen) const {
    double sum = 0;
    for (const float power : total_power(*this, chosen)) sum += (power >= 1 ? 1 : 0) + 0.01 * power / (1 + power);
    return sum / static_cast<double>(baseline.size());
}

double Choices::share_covered(const std::vector<std::size_t>& chosen) const {
    return static_cast<double>(
               std::ranges::count_if(total_power(*this, chosen), [](float power) { return power >= 1; })) /
           static_cast<double>(baseline.size());
}

std::vector<std::size_t> Choices::ranking(std::vector<std::size_t> chosen) const {
    std::multimap<double, std::size_t, std::greater<>> ranked;
    for (std::size_t candidate = 0; candidate < added.size(); ++candidate) {
        if (!can_join(*this, chosen, candidate)) continue;
        chosen.push_back(candidate);
        ranked.emplace(score(chosen), candidate);
        chosen.pop_back();
    }
    std::vector<std::size_t> order;
    for (const auto& entry : ranked) order.push_back(entry.second);
    return order;
}

std::vector<std::size_t> Choices::search(int count) const {
    constexpr std::size_t starts = 8;
    const std::vector<std::size_t> firsts = ranking({});
    std::vector<std::size_t> best;
    for (std::size_t start = 0; start < std::min(count > 1 ? starts : 1, firsts.size()); ++start) {
        std::vector chosen{firsts[start]};
        while (std::ssize(chosen) < count) {
            const std::vector<std::size_t> next = ranking(chosen);
            if (next.empty()) break;
            chosen.push_back(next[0]);
        }
        improve_by_exchanges(*this, chosen);
        if (best.empty() || score(chosen) > score(best)) best = chosen;
    }
    return best;
}

std::vector<std::size_t> Choices::exhaust(int count, const std::vector<std::size_t>& chosen) const {
    std::vector<std::size_t> best = chosen;
    double best_score = -1;
    for (std::size_t candidate = chosen.empty() ? 0 : chosen.back() + 1; count > 0 && candidate < added.size();
         ++candidate) {
        if (!can_join(*this, chosen, candidate)) continue;
        std::vector<std::size_t> more = chosen;
        more.push_back(candidate);
        more = exhaust(count - 1, more);
        if (score(more) <= best_score) continue;
        best_score = score(more);
        best = more;
    }
    return best;
}

}  // namespace risray
