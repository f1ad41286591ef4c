// What `channel` and `route` print and write.
#pragma once

#include "scene/channels/channel_results.hpp"
#include "scene/storage/result_folder.hpp"

namespace risray {

/// As in states, states2, states3.
inline std::string name_of_a_grid(const std::string& stem, std::size_t grid) {
    return grid == 0 ? stem : stem + std::to_string(grid + 1);
}

/// Calls `visit(name, tensor)` for each of a channel's arrays. Files, MATLAB and Python share these names.
template <class SomeChannel, class Visit>
void for_each_array(SomeChannel& channel, const Visit& visit) {
    visit("a", channel.gains);
    visit("tau", channel.delays);
    visit("doppler", channel.doppler);
    if (!channel.frequencies.values.empty()) {
        visit("frequencies", channel.frequencies);
        visit("response", channel.response);
    }
    if (!channel.elements) return;
    visit("D", channel.elements->direct);
    visit("G", channel.elements->from_elements);
    visit("H", channel.elements->to_elements);
    visit("element", channel.elements->element);
    visit("gamma", channel.elements->reflections);
    visit("positions", channel.elements->positions);
    visit("remainder", channel.elements->remainder);
    if (!channel.elements->is_coupled()) return;
    visit("layer", channel.elements->layer);
    for (std::size_t number = 0; auto& grid : channel.elements->grids) {
        const std::string name = name_of_a_grid("coupling", number++);
        if (!grid.coupling.shape.empty()) visit(name.c_str(), grid.coupling);
    }
}

std::string to_text(const Channel& channel);
void write_channel(const Channel& channel, const Messages& read, ResultFolder& folder);

std::string to_text(const RouteResults& results);
void write_routes(const RouteResults& results, const Messages& read, ResultFolder& folder);

}  // namespace risray
