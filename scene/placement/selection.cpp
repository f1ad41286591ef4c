#include "scene/placement/selection.hpp"

#include <algorithm>
#include <map>

namespace risray {
namespace {

/// The powers with some options chosen.
class Layout {
public:
    Layout(const Choices& choices, const std::vector<std::size_t>& chosen)
        : choices_(choices), sums_(choices.baseline), levels_(sums_[0].size()) {
        for (const std::vector<float>& sum : sums_) raise(levels_, sum);
        for (const std::size_t option : chosen) {
            levels_ = levels_with(option);
            for (std::size_t i = 0; !choices.are_transmitters && i < sums_.size(); ++i)
                std::ranges::transform(sums_[i], choices.added[option][i], sums_[i].begin(), std::plus());
        }
    }

    const std::vector<float>& levels() const { return levels_; }

    std::vector<float> levels_with(std::size_t option) const {
        std::vector<float> levels = levels_;
        for (std::size_t i = 0; std::vector<float> power : choices_.added[option]) {
            if (!choices_.are_transmitters) std::ranges::transform(power, sums_[i++], power.begin(), std::plus());
            raise(levels, power);
        }
        return levels;
    }

private:
    static void raise(std::vector<float>& levels, const std::vector<float>& to) {
        std::ranges::transform(levels, to, levels.begin(), [](float a, float b) { return std::max(a, b); });
    }

    const Choices& choices_;
    Choices::Powers sums_;
    std::vector<float> levels_;
};

// The share of the cells that are covered, plus a little for nearing or passing the threshold, to break ties.
double score(const std::vector<float>& levels) {
    double sum = 0;
    for (const float power : levels) sum += (power >= 1 ? 1 : 0) + 0.01 * power / (1 + power);
    return sum / static_cast<double>(levels.size());
}

bool can_join(const Choices& choices, const std::vector<std::size_t>& chosen, std::size_t option) {
    return !choices.added[option].empty() &&
           std::ranges::none_of(chosen, [&](std::size_t other) { return choices.overlap(option, other); });
}

void improve_by_exchanges(const Choices& choices, std::vector<std::size_t>& chosen) {
    for (std::size_t unchanged = 0; unchanged < chosen.size();) {
        const double before = score(choices.levels(chosen));
        chosen.erase(chosen.begin());
        chosen.push_back(choices.ranking(chosen)[0]);
        unchanged = score(choices.levels(chosen)) > before + 1e-7 ? 0 : unchanged + 1;
    }
}

}  // namespace

std::vector<float> Choices::levels(const std::vector<std::size_t>& chosen) const {
    return Layout(*this, chosen).levels();
}

double Choices::share_covered(const std::vector<std::size_t>& chosen) const {
    return static_cast<double>(std::ranges::count_if(levels(chosen), [](float power) { return power >= 1; })) /
           static_cast<double>(baseline[0].size());
}

std::vector<std::size_t> Choices::ranking(const std::vector<std::size_t>& chosen) const {
    const Layout layout(*this, chosen);
    std::multimap<double, std::size_t, std::greater<>> ranked;
    for (std::size_t option = 0; option < added.size(); ++option) {
        if (can_join(*this, chosen, option)) ranked.emplace(score(layout.levels_with(option)), option);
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
        if (best.empty() || score(levels(chosen)) > score(levels(best))) best = chosen;
    }
    return best;
}

std::vector<std::size_t> Choices::exhaust(int count, const std::vector<std::size_t>& chosen) const {
    std::vector<std::size_t> best = chosen;
    double best_score = -1;
    for (std::size_t option = chosen.empty() ? 0 : chosen.back() + 1; count > 0 && option < added.size(); ++option) {
        if (!can_join(*this, chosen, option)) continue;
        std::vector<std::size_t> more = chosen;
        more.push_back(option);
        more = exhaust(count - 1, more);
        const double own = score(levels(more));
        if (own <= best_score) continue;
        best_score = own;
        best = more;
    }
    return best;
}

}  // namespace risray
