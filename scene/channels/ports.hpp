// A scene in which each element of an array with `ports` is a device of its own.
#pragma once

#include "scene/channels/channel_results.hpp"
#include "scene/fields/batches.hpp"

namespace risray {

/// The ports at one end of a channel.
struct PortList {
    /// Of a device of the scene of elements.
    struct Place {
        Index device;      ///< the one that it is part of
        Index element;     ///< its number there
        Index elements;    ///< of that device
        Index first_port;  ///< of that device, among all ports
    };

    explicit PortList(const std::vector<Device>& devices);

    /// Within its device. A second polarization follows all elements of the first, as in Sionna.
    Index number(Index element, int polarization) const {
        return polarization * places[element].elements + places[element].element;
    }
    Index port(Index element, int polarization) const {
        return places[element].first_port + number(element, polarization);
    }

    std::vector<Device> elements;
    std::vector<Place> places;
    std::vector<Port> ports;
    std::size_t most_ports = 0;  ///< of one device
};

/// Each array is one of its elements, at its centre.
std::vector<Device> at_their_centres(std::vector<Device> devices);

/// Throws InputError if so many numbers are more than a channel may have.
void require_room_for(const Scene& scene, double numbers);

}  // namespace risray
