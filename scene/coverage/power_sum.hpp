#pragma once

#include "scene/fields/field_solver.hpp"

namespace risray {

/// The paths from one transmitter to one receiver, summed both ways.
struct PowerSum {
    Ports field{};
    double incoherent = 0;
    double through_tiles = 0;

    void add(const Arrival& arrival) {
        field[0] += arrival.amplitude[0];
        field[1] += arrival.amplitude[1];
        incoherent += power(arrival.amplitude);
        if (arrival.tile != no_index) through_tiles += power(arrival.amplitude);
    }

    double total(Combine combine) const { return combine == Combine::coherent ? power(field) : incoherent; }
};

}  // namespace risray
