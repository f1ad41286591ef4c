// Work whose results every process of a team needs. Items travel as their bytes, so they must point to nothing.
#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "scene/parallel.hpp"
#include "scene/team.hpp"

namespace risray {

/// A team that cannot broadcast leaves each process to do all such work itself.
inline Team those_who_share(const Team& team) { return team.size > 1 && team.broadcast ? team : Team{}; }

/// Every process ends up with the items of the one that takes `piece`.
template <class Item>
void share(const Team& team, std::size_t piece, std::vector<Item>& items) {
    static_assert(std::is_trivially_copyable_v<Item>);
    if (team.size == 1) return;
    std::string bytes(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
    team.broadcast(bytes, static_cast<int>(piece % team.size));
    items.resize(bytes.size() / sizeof(Item));
    if (!items.empty()) std::memcpy(items.data(), bytes.data(), bytes.size());
}

template <class Item>
void share_one(const Team& team, std::size_t piece, Item& item) {
    std::vector<Item> items{item};
    share(team, piece, items);
    item = items[0];
}

/// The lists of `count` pieces, one after the other. Each is made by one thread of one process.
template <class Item>
std::vector<Item> gathered(const Team& team, std::size_t count,
                           const std::function<std::vector<Item>(std::size_t piece)>& make) {
    std::vector<std::vector<Item>> lists(count);
    parallel_for(count, [&](std::size_t piece) {
        if (team.takes(piece)) lists[piece] = make(piece);
    });
    std::vector<Item> all;
    for (std::size_t piece = 0; piece < count; ++piece) {
        share(team, piece, lists[piece]);
        all.insert(all.end(), lists[piece].begin(), lists[piece].end());
    }
    return all;
}

}  // namespace risray
