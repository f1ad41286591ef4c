#include "scene/maps/path_notes.hpp"

namespace risray {
namespace {

// Shares of the allowed error. A tile's beam may pass between two nodes, which then see only its side lobes.
constexpr double notable_edge = 0.2;
constexpr double notable_by_a_tile = 0.01;
constexpr double listed_over_notable = 0.15;
constexpr double bright_over_notable = 2;

auto order_of(const PathNote& note) { return std::pair(note.account, note.path_key.path); }

}  // namespace

float NodeNotes::power_of(const PathNote& note) const {
    const auto found = std::ranges::lower_bound(listed, order_of(note), {}, order_of);
    return found != listed.end() && order_of(*found) == order_of(note) ? found->power : 0;
}

void NoteTaker::add(const Arrival& arrival) {
    const Leg& leg = *arrival.legs[0];
    const bool is_a_ray = arrival.tiles.empty() && !leg.is_a_row() && leg.counts().diffractions == 0;
    double gain = arrival.unlocked_power;
    for (const auto& [ray, amplitude] : arrival.locked) {
        gain += power(amplitude);
        if (is_a_ray) ray_powers_[ray.then(arrival.transmitter).hash] += power(amplitude);
    }
    paths_.push_back({arrival.path_key, arrival.variant, arrival.transmitter, is_a_ray, gain, arrival.length,
                      leg.departure, arrival.source_direction(), arrival.locked});
}

double NoteTaker::weight_of(const Met& path) const {
    double weight = path.power;
    for (const auto& [ray, amplitude] : path.locked) {
        const auto found = ray_powers_.find(ray.then(path.transmitter).hash);
        if (!path.is_a_ray && found != ray_powers_.end()) weight += 2 * std::sqrt(found->second * power(amplitude));
    }
    return weight;
}

NodeNotes NoteTaker::on_edges(std::span<const double> allowed) const {
    return notes([](const Met& path) { return path.variant == no_index ? path.transmitter : no_index; }, allowed,
                 notable_edge);
}

NodeNotes NoteTaker::on_tiles(std::span<const double> allowed, std::size_t transmitters) const {
    const auto account_of = [&](const Met& path) -> Index {
        return path.variant == no_index ? no_index : path.variant * transmitters + path.transmitter;
    };
    return notes(account_of, allowed, notable_by_a_tile);
}

NodeNotes NoteTaker::notes(const std::function<Index(const Met&)>& account_of, std::span<const double> allowed,
                           double notable_share) const {
    std::vector<std::tuple<Index, StepsKey, const Met*>> sorted;
    for (const Met& path : paths_) {
        if (const Index account = account_of(path); account != no_index)
            sorted.emplace_back(account, path.path_key.path, &path);
    }
    std::ranges::sort(sorted);

    NodeNotes found{.unlisted = std::vector<WeakSum>(allowed.size())};
    for (auto at = sorted.begin(); at != sorted.end();) {
        const auto [account, name, first] = *at;
        const Met* strongest = first;
        double gain = 0;
        double weight = 0;
        for (; at != sorted.end() && std::get<0>(*at) == account && std::get<1>(*at) == name; ++at) {  // several rows
            const Met* path = std::get<2>(*at);
            gain += path->power;
            weight += weight_of(*path);
            if (path->power > strongest->power) strongest = path;
        }
        using enum PathNote::Kind;
        const double notability = weight / (notable_share * allowed[account]);
        const PathNote::Kind kind =
            first->is_a_ray ? (notability > bright_over_notable ? bright_ray : ray) : (notability > 1 ? notable : weak);
        WeakSum& rest = found.unlisted[account];
        if (notability > listed_over_notable) {
            found.listed.push_back(
                {first->path_key, account, static_cast<float>(gain), static_cast<float>(strongest->length), kind});
        } else if (kind == weak) {
            rest.add(gain, strongest->length);
        }
        if (kind != weak || strongest->power <= rest.strongest) continue;
        rest.strongest = static_cast<float>(strongest->power);
        rest.departure = in_single_precision(strongest->departure);
        rest.source_direction = in_single_precision(strongest->source_direction);
    }
    found.listed.shrink_to_fit();
    return found;
}

}  // namespace risray
