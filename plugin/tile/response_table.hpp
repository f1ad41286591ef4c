#pragma once

#include <memory>
#include <mutex>

#include "plugin/tile/grating.hpp"
#include "plugin/tile/patch_set.hpp"

namespace risray {

/// A grating's currents under a wave from any direction in front of it. It is solved where it is asked, on a tree of
/// rectangles that are halved until quadratic interpolation holds. What has been asked before changes no answer.
class ResponseTable {
public:
    explicit ResponseTable(Grating grating);
    ~ResponseTable();

    /// For the wave from `origin` on a tile of `size`: the currents on its own side, or else on the other.
    RetracedCurrents currents(const Vec3& origin, Vec2 size, bool on_the_other_side) const;

private:
    static constexpr int roots_per_side = 8;
    struct Root;

    const Root& root_at(Vec2 place) const;

    Grating grating_;
    mutable std::array<std::once_flag, roots_per_side * roots_per_side> planted_;
    mutable std::array<std::unique_ptr<const Root>, roots_per_side * roots_per_side> roots_;
};

}  // namespace risray
