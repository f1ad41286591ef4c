#pragma once

#include <cstdint>

#include "scene/description/scene.hpp"

namespace risray {

/// One value for each cell: rows by rising y, columns by rising x. Minus infinity means no path.
using Layer = std::vector<float>;

Layer pick(const Layer& layer, std::span<const std::uint32_t> cells);

/// With one cell for every `stride` along each side.
MapGrid coarsened(MapGrid grid, int stride);

/// In the order of `layer_kinds`. SNR, SINR and rate need a bandwidth.
enum class LayerId : std::uint8_t {
    power,
    ris,
    best_server,
    delay_spread,
    departure_azimuth,
    departure_elevation,
    arrival_azimuth,
    arrival_elevation,
    snr,
    sinr,
    rate,
    error
};

struct LayerKind {
    const char* name;
    const char* title;
    const char* unit;
};

inline constexpr auto layer_kinds = std::to_array<LayerKind>({
    {"power_dbm", "Received power", "dBm"},
    {"ris_dbm", "Power by way of tiles", "dBm"},
    {"best_server", "Best server", "number, from 0"},
    {"delay_spread_ns", "Delay spread", "ns"},
    {"departure_azimuth_deg", "Departure azimuth", "degrees"},
    {"departure_elevation_deg", "Departure elevation", "degrees"},
    {"arrival_azimuth_deg", "Arrival azimuth", "degrees"},
    {"arrival_elevation_deg", "Arrival elevation", "degrees"},
    {"snr_db", "SNR", "dB"},
    {"sinr_db", "SINR", "dB"},
    {"rate_mbps", "Shannon rate", "Mbit/s"},
    {"error_db", "Estimated error of the power", "dB"},
});

/// Whether a map of the scene has the layer.
bool has_layer(const Scene& scene, LayerId id);

/// Throws InputError unless it has all the layers of these names.
void require_layers(const Scene& scene, const std::vector<std::string>& names);

enum class CellClass : std::uint8_t { outdoors, indoors, outside_polygon };

/// Statistics are about either the cells indoors or those outdoors.
struct Counting {
    CellClass map = CellClass::outdoors;
    std::vector<Ring> regions_of_the_other_class;

    CellClass in(const Ring& region) const;
};

/// Each cell is the link from its strongest transmitter to its centre, or the mean over its samples.
struct PowerMap {
    MapGrid grid;
    std::vector<Layer> layers;  ///< by LayerId; empty for one that the scene cannot give
    std::vector<CellClass> classes;
    Messages warnings;
    std::vector<Layer> by_transmitter;  ///< the power of each in dBm, if it was asked for
    Counting counting;

    bool has(LayerId id) const { return !(*this)[id].empty(); }
    const Layer& operator[](LayerId id) const { return layers[static_cast<std::size_t>(id)]; }

    /// Calls `visit(kind, layer)` for the layers that it has.
    template <class Visit>
    void for_each_layer(Visit visit) const {
        for (std::size_t i = 0; i < layers.size(); ++i) {
            if (!layers[i].empty()) visit(layer_kinds[i], layers[i]);
        }
    }

    /// The cells that statistics cover; only within `region`, if one is given.
    std::vector<std::uint32_t> counted_cells(const Ring& region = {}) const;
    Layer counted(LayerId id, const Ring& region = {}) const { return pick((*this)[id], counted_cells(region)); }

    /// The first of every `stride` cells along each side, for drawing.
    PowerMap thinned(int stride) const;
};

}  // namespace risray
