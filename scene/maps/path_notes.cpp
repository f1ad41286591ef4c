#include "scene/maps/path_notes.hpp"

#include "scene/paths/edge_ends.hpp"

namespace risray {
namespace {

// Shares of the allowed error. A tile's beam may pass between two nodes, which then see only its side lobes.
constexpr double notable_edge = 0.6;
constexpr double notable_by_a_tile = 0.01;
constexpr double listed_over_notable = 0.15;

// A diffracted wave is strong only in a strip along a ray's boundary, which may pass between the nodes. There it is
// 1 + pi x^2 times as strong as where its detour is x^2 rad.
double rise_within(double reach, const Site& site, const Leg& leg) {
    const Interaction* edge = leg.first_edge();
    if (edge == nullptr) return 1;
    const Wedge& wedge = site.wedges[edge->step.place];
    const double before = edge->travelled;
    const double after = leg.length - before;
    const Vec3 arriving = edge == leg.interactions.data() ? leg.departure : edge[-1].leaving;
    const double ray = leg.is_a_row() ? length(leg.end() - leg.start)
                                      : longest_ray(wedge, wedge.frame.to_local(-before * arriving),
                                                    wedge.frame.to_local(after * edge->leaving));
    const double phase = 2 * pi / site.wavelength * std::max(0.0, leg.length - ray);
    const double moved = reach * before / leg.length / fresnel_scale(before, after, site.wavelength);
    return (1 + pi * phase) / (1 + pi * square(std::max(0.0, std::sqrt(phase) - moved)));
}

}  // namespace

void NoteTaker::add(const Arrival& arrival) {
    const Leg& leg = *arrival.legs[0];
    const bool is_a_ray = arrival.tiles.empty() && !leg.is_a_row() && leg.counts().diffractions == 0;
    double gain = arrival.unlocked_power;
    for (const auto& [ray, amplitude] : arrival.locked) {
        gain += power(amplitude);
        if (is_a_ray) ray_powers_[ray.then(arrival.transmitter).hash] += power(amplitude);
    }
    if (is_a_ray) return;  // every cell solves those
    // Wherever a boundary crosses a square, some corner is nearer than this.
    const double rise = arrival.tiles.empty() ? rise_within(0.75 * spacing_, site_, leg) : 1;
    paths_.push_back({arrival.path_key, arrival.variant, arrival.transmitter, gain, arrival.length, rise * gain,
                      leg.departure, arrival.source_direction(), arrival.locked});
}

double NoteTaker::weight_of(const Met& path) const {
    double weight = path.peak;
    for (const auto& [ray, amplitude] : path.locked) {
        const auto found = ray_powers_.find(ray.then(path.transmitter).hash);
        if (found != ray_powers_.end()) weight += 2 * std::sqrt(found->second * power(amplitude));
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
        const double notability = weight / (notable_share * allowed[account]);
        WeakSum& rest = found.unlisted[account];
        if (notability > listed_over_notable) {
            found.listed.push_back({first->path_key, account, static_cast<float>(gain),
                                    static_cast<float>(strongest->length), notability > 1});
        } else {
            rest.add(gain, strongest->length);
        }
        if (notability > 1 || strongest->power <= rest.strongest) continue;
        rest.strongest = static_cast<float>(strongest->power);
        rest.departure = in_single_precision(strongest->departure);
        rest.source_direction = in_single_precision(strongest->source_direction);
    }
    found.listed.shrink_to_fit();
    return found;
}

}  // namespace risray
