#include "plugin/models/layouts.hpp"

#include <algorithm>
#include <stdexcept>

namespace risray {

void check_grid(int columns, int rows, int states) {
    constexpr double max_elements = 1e6;
    if (columns < 1 || rows < 1 || 1.0 * columns * rows > max_elements)
        throw std::invalid_argument("a tile takes 1 to 1 000 000 elements");
    if (states < 1) throw std::invalid_argument("an element needs at least one state");
}

void check_layout(const ElementLayout& layout, int states) {
    check_grid(layout.columns, layout.rows, states);
    const auto fills = [&](const std::vector<int>& own) {
        return std::ssize(own) == layout.columns * layout.rows &&
               std::ranges::all_of(own, [&](int state) { return state >= 0 && state < states; });
    };
    if (!fills(layout.states) || !(layout.y_states.empty() || fills(layout.y_states)))
        throw std::invalid_argument("the layout needs one valid state for each element");
}

ControlGroups::ControlGroups(int columns, int rows, Vector2<int> group)
    : columns_(columns), rows_(rows), group_{std::min(group.x, columns), std::min(group.y, rows)} {
    if (group.x < 1 || group.y < 1) throw std::invalid_argument("a group needs at least one element");
    across_ = (columns + group_.x - 1) / group_.x;
}

std::vector<int> ControlGroups::spread(const std::vector<int>& states) const {
    if (group_ == Vector2<int>{1, 1}) return states;
    std::vector<int> all(static_cast<std::size_t>(columns_) * rows_);
    for (int element = 0; element < std::ssize(all); ++element) all[element] = states[of(element)];
    return all;
}

std::vector<int> best_aligned_states(std::span<const Complex> weights, std::span<const Complex> reflections,
                                     bool is_phase_free) {
    const int phases = is_phase_free ? 16 : 1;
    std::vector<int> best;
    double strongest = -1;
    for (int phase = 0; phase < phases; ++phase) {
        std::vector<int> states;
        const Complex common = lag(-2 * pi * phase / phases - 1e-3);  // the small turn settles ties the same way
        Complex beam;
        for (const Complex weight : weights) {
            const Complex turned = weight * common;
            const auto state =
                std::ranges::max_element(reflections, {}, [&](Complex gamma) { return std::real(gamma * turned); });
            states.push_back(static_cast<int>(state - reflections.begin()));
            beam += *state * weight;
        }
        if (std::abs(beam) <= strongest * (1 + 1e-9)) continue;
        strongest = std::abs(beam);
        best = std::move(states);
    }
    return best;
}

}  // namespace risray
