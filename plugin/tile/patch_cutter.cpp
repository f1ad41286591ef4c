#include "plugin/tile/patch_cutter.hpp"

#include <algorithm>

namespace risray {
namespace {

class Cutter {
public:
    Cutter(const CurrentField& field, PatchSet& patches)
        : field_(field),
          patches_(patches),
          orders_(patches.orders()),
          smallest_half_(std::min(pi / 4 / patches.wavenumber(), std::max(patches.size().x, patches.size().y) / 32)),
          nodes_(9 * orders_),
          fit_(orders_) {}

    void cut(const Rectangle& patch) {
        const Rectangle just_inside{patch.centre, (1 - 1e-9) * patch.half};
        for (int node = 0; node < 9; ++node) field_.sample(just_inside.node(node), currents_at(node));
        const auto [bend_x, bend_y] = largest_bends(std::bind_front(&Cutter::bend, this));
        const double urge_x = patch.half.x > smallest_half_ ? bend_x : 0;
        const double urge_y = patch.half.y > smallest_half_ ? bend_y : 0;
        if (std::max(urge_x, urge_y) > field_.tolerance) {
            for (const Rectangle& half : patch.halves(urge_x * patch.half.x > urge_y * patch.half.y)) cut(half);
            return;
        }
        std::ranges::fill(fit_, LinearCurrents{});
        if (std::max(bend_x, bend_y) > field_.tolerance) {
            fit_across_a_jump(patch);
        } else {
            fit_by_simpson();
        }
        if (std::ranges::any_of(fit_, [](const LinearCurrents& c) { return c.mean.norm() > 0; })) {
            patches_.add(patch, AddedPath::from_point(field_.source, patch.centre), field_.added_path(patch.centre),
                         fit_);
        }
    }

private:
    std::span<Currents> currents_at(int node) { return {&nodes_[node * orders_], orders_}; }

    double bend(int before, int middle, int after) {
        double largest = 0;
        for (std::size_t i = 0; i < orders_; ++i) {
            const Currents mean = 0.5 * (currents_at(before)[i] + currents_at(after)[i]);
            largest = std::max(largest, (currents_at(middle)[i] - mean).norm());
        }
        return largest;
    }

    void accumulate(std::span<const Currents> currents, double weight, double xi, double eta) {
        for (std::size_t i = 0; i < orders_; ++i) {
            fit_[i] = {fit_[i].mean + weight * currents[i], fit_[i].along_x + 3 * weight * xi * currents[i],
                       fit_[i].along_y + 3 * weight * eta * currents[i]};
        }
    }

    void fit_by_simpson() {
        constexpr std::array weights{1.0 / 6, 4.0 / 6, 1.0 / 6};
        for (int i = 0; i < 3; ++i) {
            for (int j = 0; j < 3; ++j) accumulate(currents_at(3 * i + j), weights[i] * weights[j], i - 1, j - 1);
        }
    }

    // A Fibonacci lattice finds where the jump lies to 1/55 of the patch, whichever way it runs.
    void fit_across_a_jump(const Rectangle& patch) {
        constexpr int count = 55;
        for (int i = 0; i < count; ++i) {
            const double xi = (2 * i + 1.0) / count - 1;
            const double eta = (2 * (i * 34 % count) + 1.0) / count - 1;
            field_.sample(patch.at(xi, eta), currents_at(0));
            accumulate(currents_at(0), 1.0 / count, xi, eta);
        }
    }

    const CurrentField& field_;
    PatchSet& patches_;
    std::size_t orders_;
    double smallest_half_;
    std::vector<Currents> nodes_;
    std::vector<LinearCurrents> fit_;
};

}  // namespace

void cut_into_patches(const CurrentField& field, Vector2<int> counts, PatchSet& patches) {
    const Vec2 half{patches.size().x / (2 * counts.x), patches.size().y / (2 * counts.y)};
    Cutter cutter(field, patches);
    for (int i = 0; i < counts.x; ++i) {
        for (int j = 0; j < counts.y; ++j)
            cutter.cut({{(2 * i + 1 - counts.x) * half.x, (2 * j + 1 - counts.y) * half.y}, half});
    }
    patches.shrink_to_fit();
}

}  // namespace risray
