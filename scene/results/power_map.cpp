#include "scene/results/power_map.hpp"

#include <algorithm>

namespace risray {

bool has_layer(const Scene& scene, LayerId id) {
    return scene.bandwidth || (id != LayerId::snr && id != LayerId::sinr && id != LayerId::rate);
}

void require_layers(const Scene& scene, const std::vector<std::string>& names) {
    for (const std::string& name : names) {
        const auto* kind = std::ranges::find(layer_kinds, name, &LayerKind::name);
        if (kind == layer_kinds.end()) throw InputError("a map has no layer '" + name + "'");
        if (!has_layer(scene, static_cast<LayerId>(kind - layer_kinds.begin())))
            throw InputError(scene.where, name + " needs a band; add one, as in bandwidth: 400 MHz");
    }
}

CellClass Counting::in(const Ring& region) const {
    if (std::ranges::count(regions_of_the_other_class, region) == 0) return map;
    return map == CellClass::indoors ? CellClass::outdoors : CellClass::indoors;
}

std::vector<std::uint32_t> PowerMap::counted_cells(const Ring& region) const {
    const CellClass counted = counting.in(region);
    const auto within_the_area = [&](double side) {
        return std::max(1, static_cast<int>(std::ceil(side / grid.cell - 0.5 - 1e-6)));
    };
    std::vector<std::uint32_t> cells;
    for (int row = 0; row < within_the_area(grid.extent.y); ++row) {
        for (int column = 0; column < within_the_area(grid.extent.x); ++column) {
            const std::uint32_t cell = row * grid.columns + column;
            if (classes[cell] == counted && (region.empty() || encloses(region, grid.centre(cell))))
                cells.push_back(cell);
        }
    }
    return cells;
}

MapGrid coarsened(MapGrid grid, int stride) {
    grid.cell *= stride;
    grid.columns = (grid.columns + stride - 1) / stride;
    grid.rows = (grid.rows + stride - 1) / stride;
    return grid;
}

PowerMap PowerMap::thinned(int stride) const {
    PowerMap thin{.grid = coarsened(grid, stride), .counting = counting};
    std::vector<std::uint32_t> kept;
    for (int row = 0; row < grid.rows; row += stride) {
        for (int column = 0; column < grid.columns; column += stride) kept.push_back(row * grid.columns + column);
    }
    for (const std::uint32_t cell : kept) thin.classes.push_back(classes[cell]);
    for (const Layer& layer : layers) thin.layers.push_back(layer.empty() ? layer : pick(layer, kept));
    return thin;
}

Layer pick(const Layer& layer, std::span<const std::uint32_t> cells) {
    Layer values(cells.size());
    std::ranges::transform(cells, values.begin(), [&](std::uint32_t cell) { return layer[cell]; });
    return values;
}

}  // namespace risray
