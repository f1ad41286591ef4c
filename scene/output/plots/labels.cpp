#include "scene/output/plots/labels.hpp"

#include <algorithm>

namespace risray {

void Labels::add(Vec2 mark, Vec2 outwards, const std::string& name) {
    constexpr double size = 10;
    constexpr double line = 12;
    constexpr double max_width = 110;
    constexpr int places = 40;
    const double width = std::min(max_width, canvas_.text_width(name, size));
    // To either side; just above, just below, and then ever farther.
    const auto place = [&](int number) {
        const int row = number / 4;
        const double rise = ((number % 4 < 2) == (outwards.y < 1) ? -1 : 1) * (10 + line * row);
        return Area{(number % 2 == 0) == (outwards.x > -1) ? mark.x + 8 : mark.x - 8 - width, mark.y + rise - line / 2,
                    width, line};
    };
    const auto is_free = [&](const Area& own) {
        const auto overlaps = [&](const Area& other) {
            return own.left < other.right() && other.left < own.right() && own.top < other.bottom() &&
                   other.top < own.bottom();
        };
        return own.left >= area_.left && own.right() <= area_.right() && own.top >= area_.top &&
               own.bottom() <= area_.bottom() && std::ranges::none_of(taken_, overlaps);
    };
    int number = 0;
    while (number < places && !is_free(place(number))) ++number;
    const Area& own = taken_.emplace_back(place(number % places));
    canvas_.text({own.left, own.centre().y}, name, {.size = size, .halo = true, .max_width = max_width});
}

}  // namespace risray
