// Channels as arrays, and power along routes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "plugin/vectors.hpp"
#include "scene/description/diagnostics.hpp"

namespace risray {

/// Row-major.
template <class Number>
struct Tensor {
    std::vector<std::size_t> shape;
    std::vector<Number> values;
};

struct ChannelRequest {
    int response_points = 0;  ///< frequencies from one end of the scene's band to the other
    bool one_term = false;    ///< for each element, even where that is not exact
};

struct Port {
    std::string device;
    int number = 0;  ///< in its device
    Vec3 position;
};

/// The elements of one tile, row after row from the top, each towards its +y. A printed tile has a grid for each of
/// its cell's loads, and each load is an element.
struct ElementGrid {
    std::string tile;
    std::size_t first = 0;  ///< among the elements of all tiles
    int columns = 0;
    int rows = 0;
    std::vector<Complex> states;  ///< the reflection of each, for the strongest wave that comes to the tile
    int load = 0;
    /// Of a printed tile: S from each of its loads, and by how many rows and columns this one lies further on, from
    /// 1 - rows and 1 - columns.
    Tensor<Complex> coupling{};
};

/// The exact paths between all ports are `direct` + `from_elements` diag(`reflections`[`element`]) `to_elements`,
/// whatever the reflections. An element has one term unless several ports at each end see it from different sides.
/// With a coupling S, (1 - diag(`reflections`) S)^-1 diag(`reflections`) acts on the terms of each layer instead.
struct ElementChannels {
    Tensor<Complex> direct;         ///< by receiving and sending port
    Tensor<Complex> from_elements;  ///< by receiving port and term
    Tensor<Complex> to_elements;    ///< by term and sending port
    Tensor<std::int32_t> element;   ///< of each term
    Tensor<Complex> reflections;    ///< of each element, as the scene has it
    Tensor<double> positions;       ///< of each element; m
    Tensor<double> remainder;       ///< by the two ports: the gain of all other paths, with those reflections
    std::vector<ElementGrid> grids;
    double error = 0;  ///< the most that the sum is off a link's field with those reflections, as a share of it
    Tensor<std::int32_t> layer{};  ///< of each term

    bool is_coupled() const {
        return std::ranges::any_of(grids, [](const ElementGrid& grid) { return !grid.coupling.shape.empty(); });
    }
};

/// In the layout of Sionna's arrays without `synthetic_array`: by receiver, its port, transmitter and its port.
/// Gains do not have the transmit power.
struct Channel {
    Tensor<std::complex<float>> gains;     ///< and by path and one time step; zero where there is no path
    Tensor<float> delays;                  ///< and by path; s; -1 where there is no path
    Tensor<float> doppler;                 ///< and by path; Hz
    Tensor<double> frequencies;            ///< Hz
    Tensor<std::complex<float>> response;  ///< and by one time step and frequency
    std::vector<Port> receiving_ports, sending_ports;
    std::optional<ElementChannels> elements;  ///< if the scene has tiles of type `elements`
    Messages warnings;
};

/// The powers added, from one transmitter; dBm.
struct RouteLevels {
    std::string route;
    std::string transmitter;
    std::vector<double> distance_m;
    std::vector<double> no_tiles_dbm, fixed_dbm, tracking_dbm;
    std::vector<double> error_db;  ///< the largest of the three
};

struct RouteResults {
    std::vector<RouteLevels> routes;
    Messages warnings;
};

}  // namespace risray
