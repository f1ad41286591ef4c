#pragma once

#include "plugin/tile/local_surface.hpp"
#include "plugin/tile/rectangle.hpp"

namespace risray {

/// The orders' responses across a tile lit from one point. Each point of the tile sees its own incidence;
/// the responses are solved on an adaptive grid and interpolated.
class ResponseField {
public:
    ResponseField(const LocalSurface& surface, Vec2 size, const Vec3& source);

    /// The orders that carry a field somewhere on the tile. Order 0 is always one.
    const std::vector<int>& orders() const { return orders_; }

    /// Fills `responses` with one entry for each of orders().
    void interpolate(Vec2 point, Responses& responses) const;

private:
    struct Cell {
        Rectangle bounds;
        std::array<int, 9> samples{};  // at the rectangle's nodes
        bool split_along_x = false;
        double error = 0;
        int first_child = 0;  // 0 for a leaf
    };
    class Builder;

    std::vector<Cell> cells_;
    std::vector<Responses> samples_;
    std::vector<int> orders_;
    int first_order_ = 0;
};

}  // namespace risray
