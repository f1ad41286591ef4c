#include "plugin/tile/response_field.hpp"

#include <algorithm>

namespace risray {
namespace {

// A cell is split while its middle is this far from the mean of its ends. Quadratic interpolation does better.
constexpr double bend_tolerance = 4e-3;
constexpr std::size_t max_cells = 256;
constexpr double negligible_amplitude = 1e-4;

}  // namespace

class ResponseField::Builder {
public:
    Builder(ResponseField& field, const LocalSurface& surface, Vec2 size, const Vec3& source)
        : field_(field), surface_(surface), source_(source), range_(surface.orders) {
        field.first_order_ = range_.first;
        add_cell({{}, size / 2}, nullptr);
        while (field.cells_.size() < max_cells && split_worst_cell()) {
        }
        keep_orders_with_a_field();
    }

private:
    Vec2 incidence(Vec2 point) const { return unit(Vec3{point.x, point.y, 0} - source_).xy(); }

    int sample(Vec2 point, const Cell* parent) {
        for (int node = 0; parent != nullptr && node < 9; ++node) {
            if (length(parent->bounds.node(node) - point) < 1e-12) return parent->samples[node];
        }
        field_.samples_.push_back(surface_.solve(point, incidence(point)));
        shifts_.push_back(surface_.added_path(point).slope);
        incidences_.push_back(incidence(point));
        return static_cast<int>(incidences_.size()) - 1;
    }

    bool propagates_at(int sample, int order) const {
        return propagates(incidences_[sample] + order * shifts_[sample]);
    }

    // How far the middle sample is from the mean of the outer two.
    double bend(int before, int middle, int after) const {
        const double cosine = Mode(incidences_[middle]).w.real();  // `magnetic` grows as 1 / cosine
        double largest = 0;
        for (int order = range_.first; order <= range_.last; ++order) {
            if (!propagates_at(before, order) && !propagates_at(after, order)) continue;
            const auto at = [&](int sample) { return field_.samples_[sample][order - range_.first]; };
            const auto off = [&](Matrix2 OrderResponse::* part) {
                return (at(middle).*part - 0.5 * (at(before).*part + at(after).*part)).norm();
            };
            largest = std::max({largest, off(&OrderResponse::electric), cosine * off(&OrderResponse::magnetic)});
        }
        return largest;
    }

    void add_cell(const Rectangle& bounds, const Cell* parent) {
        Cell cell{bounds};
        for (int node = 0; node < 9; ++node) cell.samples[node] = sample(bounds.node(node), parent);
        const auto& s = cell.samples;
        const auto [along_x, along_y] = largest_bends([&](int a, int b, int c) { return bend(s[a], s[b], s[c]); });
        cell.split_along_x = along_x > along_y;
        cell.error = std::max(along_x, along_y);
        field_.cells_.push_back(cell);
    }

    bool split_worst_cell() {
        const auto urgency = [](const Cell& cell) {
            return cell.first_child == 0 && cell.error > bend_tolerance ? cell.error * cell.bounds.area() : 0;
        };
        const auto worst = std::ranges::max_element(field_.cells_, {}, urgency);
        if (urgency(*worst) < 1e-5 * field_.cells_[0].bounds.area()) return false;
        worst->first_child = static_cast<int>(field_.cells_.size());
        const Cell parent = *worst;
        for (const Rectangle& half : parent.bounds.halves(parent.split_along_x)) add_cell(half, &parent);
        return true;
    }

    void keep_orders_with_a_field() {
        for (int order = range_.first; order <= range_.last; ++order) {
            bool carries = order == 0;
            for (int sample = 0; !carries && sample < std::ssize(incidences_); ++sample) {
                const OrderResponse& response = field_.samples_[sample][order - range_.first];
                carries = propagates_at(sample, order) &&
                          response.electric.norm() + response.magnetic.norm() > negligible_amplitude;
            }
            if (carries) field_.orders_.push_back(order);
        }
    }

    ResponseField& field_;
    const LocalSurface& surface_;
    Vec3 source_;
    OrderRange range_;
    std::vector<Vec2> incidences_;  // of each sample
    std::vector<Vec2> shifts_;
};

ResponseField::ResponseField(const LocalSurface& surface, Vec2 size, const Vec3& source) {
    const Builder builder(*this, surface, size, source);
}

void ResponseField::interpolate(Vec2 point, Responses& responses) const {
    const Cell* cell = cells_.data();
    while (cell->first_child != 0) {
        const Vec2 offset = point - cell->bounds.centre;
        cell = &cells_[cell->first_child + ((cell->split_along_x ? offset.x : offset.y) > 0 ? 1 : 0)];
    }
    const std::array<double, 9> weights = cell->bounds.quadratic_weights(point);
    responses.resize(orders_.size());
    for (std::size_t i = 0; i < orders_.size(); ++i) {
        OrderResponse sum;
        for (int node = 0; node < 9; ++node) {
            const double weight = weights[node];
            const OrderResponse& value = samples_[cell->samples[node]][orders_[i] - first_order_];
            sum = {sum.electric + weight * value.electric, sum.magnetic + weight * value.magnetic};
        }
        responses[i] = sum;
    }
}

}  // namespace risray
