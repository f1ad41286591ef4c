// A link is linear in its elements' reflections. So the tiles are solved with every element absorbing, which gives the
// direct channel, and with every element reflecting 1, which gives each one's part.
#include "scene/channels/element_channels.hpp"

#include <fmt/core.h>

#include "scene/channels/terms.hpp"
#include "scene/description/profile.hpp"
#include "scene/fields/leg_wave.hpp"

namespace risray {
namespace {

enum Setting : std::uint8_t { as_it_is, absorbing, reflecting };

const ElementsProfile* elements_of(const Tile& tile) { return std::get_if<ElementsProfile>(&tile.profile->kind); }

std::array<Variant, 3> settings_of(const std::vector<Tile>& tiles) {
    std::array<Variant, 3> variants{{{"", tiles}, {"", tiles}, {"", tiles}}};
    for (std::size_t setting = 0; setting < variants.size(); ++setting) {
        for (Tile& tile : variants[setting].tiles) {
            if (elements_of(tile) == nullptr) continue;
            tile.recipe.tracks = false;
            if (setting == as_it_is) continue;
            ElementLayout layout = *tile.surface->summary().layout;
            std::ranges::fill(layout.states, 0);
            const auto reflection = [setting](int, double, double) {
                return Complex{setting == reflecting ? 1.0 : 0.0};
            };
            tile.surface = element_tile({tile.size(), tile.frequency}, {1, reflection}, layout);
        }
    }
    return variants;
}

Vec2 centre_of(const ElementGrid& grid, Vec2 size, int element) {
    const auto [row, column] = std::div(element, grid.columns);
    return {(0.5 - (row + 0.5) / grid.rows) * size.x, ((column + 0.5) / grid.columns - 0.5) * size.y};
}

// Of any transmitter, if none is named. Null if the tile is dark.
const Wave* strongest_wave(const IncomingWaves& incoming, Index transmitter = no_index) {
    const Wave* strongest = nullptr;
    double most = 0;
    for (const IncomingWaves::Source& source : incoming.sources()) {
        if (transmitter != no_index && source.transmitter != transmitter) continue;
        if (!(incoming.intercepted(source.first_wave) > most)) continue;
        most = incoming.intercepted(source.first_wave);
        strongest = &incoming.waves()[source.first_wave];
    }
    return strongest;
}

class ElementTracer {
public:
    ElementTracer(const Scene& scene, const PathFinder& paths, const PortList& receivers)
        : scene_(scene), receivers_(receivers), variants_(settings_of(scene.tiles)), fields_(scene, paths, variants_) {
        for (Index tile = 0; tile < scene.tiles.size(); ++tile) {
            if (elements_of(scene.tiles[tile]) != nullptr) add_grid(tile);
        }
        const std::size_t elements = found_.reflections.values.size();
        found_.reflections.shape = {elements};
        found_.positions.shape = {elements, 3};
        require_room_for(scene, static_cast<double>(links()) * static_cast<double>(elements));
        cascade_ = {{receivers.ports.size(), senders(), elements}, std::vector<Complex>(links() * elements)};
        found_.direct = {{receivers.ports.size(), senders()}, std::vector<Complex>(links())};
        links_.resize(links());
    }

    ElementChannels trace(bool one_term, const Progress& progress) {
        for_each_batch_of_devices(
            fields_, [&](double share) { progress("elements", share); },
            [&](Selection batch, std::span<const Index> numbers, auto antennas) {
                fields_.solve(batch, antennas, [&](const Arrival& arrival) { add(arrival, numbers[arrival.slot]); });
                for (std::size_t grid = 0; grid < tiles_.size(); ++grid) {
                    fields_.for_each_junction(tiles_[grid], batch, antennas, [&](const Junction& at) {
                        add(at, found_.grids[grid], numbers[at.slot]);
                    });
                }
            });
        split_into_terms(cascade_, incident(), one_term, found_);
        found_.error = largest_error(found_, cascade_, links_);
        return std::move(found_);
    }

private:
    std::size_t senders() const { return scene_.transmitters.size(); }
    std::size_t links() const { return receivers_.ports.size() * senders(); }
    const IncomingWaves& incoming(Index tile) const { return fields_.supplies(tile)[0].incoming; }

    void add_grid(Index index) {
        const Tile& tile = scene_.tiles[index];
        const ElementLayout& layout = *tile.surface->summary().layout;
        const ElementStates& states = elements_of(tile)->states;
        const Wave* wave = strongest_wave(incoming(index));
        const CVec3 field = wave != nullptr ? wave->pattern({}) : CVec3{1};
        const bool is_tm = states.tm_reflection && 2 * std::norm(field.x) < squared_norm(field);
        const double incidence = wave != nullptr ? std::acos(unit(wave->origin).z) : 0;
        tiles_.push_back(index);
        ElementGrid& grid = found_.grids.emplace_back(
            ElementGrid{tile.name, found_.reflections.values.size(), layout.columns, layout.rows});
        for (int state = 0; state < states.count; ++state)
            grid.states.push_back((is_tm ? states.tm_reflection : states.reflection)(state, tile.frequency, incidence));
        for (int element = 0; const int state : layout.states) {
            found_.reflections.values.push_back(grid.states[state]);
            const Vec2 centre = centre_of(grid, tile.size(), element++);
            const Vec3 position = tile.position + tile.frame.to_world(Vec3{centre.x, centre.y, 0});
            found_.positions.values.insert(found_.positions.values.end(), {position.x, position.y, position.z});
        }
    }

    void add(const Arrival& arrival, Index receiver) {
        const Ports amplitude = arrival.shadow.field * arrival.amplitude;
        for (int polarization = 0; polarization < scene_.receivers[receiver].antenna.ports(); ++polarization) {
            const std::size_t link = receivers_.port(receiver, polarization) * senders() + arrival.transmitter;
            const Complex own = polarization == 0 ? amplitude.x : amplitude.y;
            if (arrival.tiles.empty() || arrival.variant == as_it_is) links_[link] += own;
            if (arrival.tiles.empty() || arrival.variant == absorbing) found_.direct.values[link] += own;
        }
    }

    void add(const Junction& at, const ElementGrid& grid, Index receiver) {
        const std::size_t count = static_cast<std::size_t>(grid.rows) * grid.columns;
        const int ports = scene_.receivers[receiver].antenna.ports();
        for (int polarization = 0; polarization < ports; ++polarization) {
            std::vector<Complex> reflected(count);
            std::vector<Complex> absorbed(count);
            at.supply.incoming.for_each_pair(at.source, at.outgoing,
                                             [&](std::size_t wave, const LegPart& /*in*/, std::size_t out) {
                                                 at.supply.lighting[reflecting][wave]->add_by_element(
                                                     at.observers[out * ports + polarization], reflected);
                                                 at.supply.lighting[absorbing][wave]->add_by_element(
                                                     at.observers[out * ports + polarization], absorbed);
                                             });
            const std::size_t link = receivers_.port(receiver, polarization) * senders() + at.source.transmitter;
            Complex* parts = &cascade_.values[link * cascade_.shape[2] + grid.first];
            for (std::size_t i = 0; i < count; ++i)
                parts[i] += fields_.medium().aperture_length() * (reflected[i] - absorbed[i]);
        }
    }

    // By element and sending port: the wave in that port's strongest polarization, whose square is the share of the
    // port's power that falls on the element.
    Tensor<Complex> incident() const {
        Tensor<Complex> all{{cascade_.shape[2], senders()}, std::vector<Complex>(cascade_.shape[2] * senders())};
        for (std::size_t i = 0; i < tiles_.size(); ++i) {
            const ElementGrid& grid = found_.grids[i];
            const Vec2 size = scene_.tiles[tiles_[i]].size();
            const double area = size.x * size.y / (grid.rows * grid.columns);
            for (const IncomingWaves::Source& source : incoming(tiles_[i]).sources()) {
                const Wave* strongest = strongest_wave(incoming(tiles_[i]), source.transmitter);
                if (!source.lights || strongest == nullptr) continue;
                const CVec3 probe = probe_for(strongest->pattern({}));
                const auto waves =
                    std::span(incoming(tiles_[i]).waves()).subspan(source.first_wave, source.leg->parts.size());
                for (int element = 0; element < grid.rows * grid.columns; ++element) {
                    const Vec2 point = centre_of(grid, size, element);
                    const double cosine = unit(source.leg->image - Vec3{point.x, point.y, 0}).z;
                    all.values[(grid.first + element) * senders() + source.transmitter] +=
                        std::sqrt(area * cosine / (4 * pi)) *
                        dot(probe, field_on_the_tile(waves, point, fields_.medium().wavenumber()));
                }
            }
        }
        return all;
    }

    // The unit vector that takes all of `field`, and leaves it the phase of its largest component.
    static CVec3 probe_for(const CVec3& field) {
        const Complex largest =
            std::ranges::max({field.x, field.y, field.z}, {}, [](Complex c) { return std::norm(c); });
        if (largest == 0.0) return {1};
        return lag(-std::arg(largest)) / std::sqrt(squared_norm(field)) *
               CVec3{std::conj(field.x), std::conj(field.y), std::conj(field.z)};
    }

    const Scene& scene_;
    const PortList& receivers_;
    std::array<Variant, 3> variants_;
    FieldSolver fields_;
    std::vector<Index> tiles_;  // of each grid
    ElementChannels found_;
    Tensor<Complex> cascade_;     // by receiving port, sending port and element
    std::vector<Complex> links_;  // with the tiles as they are
};

}  // namespace

std::optional<ElementChannels> element_channels(const Scene& scene, const PathFinder& paths, const PortList& receivers,
                                                bool one_term, const Progress& progress, Messages& warnings) {
    constexpr double notable_error = 0.01;
    const auto first = std::ranges::find_if(scene.tiles, [](const Tile& tile) { return elements_of(tile) != nullptr; });
    if (first == scene.tiles.end()) return std::nullopt;
    if (scene.propagation.tiles == 2) {
        warnings.add(first->where,
                     "with two tiles in a row a channel is not D + G diag(gamma) H, so those matrices are "
                     "left out; give 'propagation: {tiles: 1}' to have them");
        return std::nullopt;
    }
    ElementChannels found = ElementTracer(scene, paths, receivers).trace(one_term, progress);
    if (found.error > notable_error) {
        warnings.add(first->where,
                     fmt::format("D + G diag(gamma) H is up to {:.0f} % off a link's field, since {}the states "
                                 "change with the angle or the polarization, and gamma has one value for each",
                                 100 * found.error, one_term ? "one term cannot serve all ports, or since " : ""));
    }
    return found;
}

}  // namespace risray
