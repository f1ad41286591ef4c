// What the tiles of elements share.
#pragma once

#include "plugin/tiles.hpp"

namespace risray {

/// Throws std::invalid_argument for a grid that is empty or too large, and for no states.
void check_grid(int columns, int rows, int states);
/// The same, and for a layout that does not fill its grid with states.
void check_layout(const ElementLayout& layout, int states);

/// The elements that share a state.
class ControlGroups {
public:
    /// `group` has so many columns (x) and rows (y). Those at the far rims may be smaller.
    ControlGroups(int columns, int rows, Vector2<int> group);

    int count() const { return across_ * ((rows_ + group_.y - 1) / group_.y); }
    int of(int element) const { return element / columns_ / group_.y * across_ + element % columns_ / group_.x; }
    /// For each element, from the groups' states.
    std::vector<int> spread(const std::vector<int>& states) const;

private:
    int columns_, rows_;
    Vector2<int> group_;
    int across_;
};

/// For each group, the state whose reflection times its weight has the largest real part. If the beam's own phase is
/// free, several are tried, and the one that the states serve best is taken.
std::vector<int> best_aligned_states(std::span<const Complex> weights, std::span<const Complex> reflections,
                                     bool is_phase_free);

/// A panel's tiles must share the phase of their beams.
inline bool has_a_free_phase(const Steering& steering) { return steering.delay() == 0; }

}  // namespace risray
