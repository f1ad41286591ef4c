// The tiles are solved with every element absorbing, which gives the direct channel. Without coupling, a link is linear
// in the reflections, so a solution with every element reflecting 1 gives each one's part.
#include "scene/channels/element_channels.hpp"

#include <fmt/core.h>

#include "plugin/array/antenna_grid.hpp"
#include "scene/channels/coupled_terms.hpp"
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
            if (const std::optional<PrintedBoard>& board = elements_of(tile)->board) {
                tile.surface = board->matched_tile({tile.size(), tile.frequency}, layout.columns, layout.rows);
                continue;
            }
            std::ranges::fill(layout.states, 0);
            const auto reflection = [setting](int, double, double) {
                return Complex{setting == reflecting ? 1.0 : 0.0};
            };
            tile.surface = element_tile({tile.size(), tile.frequency}, {1, reflection}, layout);
        }
    }
    return variants;
}

Vec2 centre_of(const Tile& tile, int element) {
    const SurfaceSummary& summary = tile.surface->summary();
    const int columns = summary.layout->columns;
    const int rows = summary.layout->rows;
    const AntennaGrid grid{
        rows, columns, summary.cell ? summary.cell->cell.pitch : Vec2{tile.size().x / rows, tile.size().y / columns}};
    return {grid.x(element / columns), grid.y(element % columns)};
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
            if (const ElementsProfile* profile = elements_of(scene.tiles[tile]))
                profile->board ? add_printed(tile) : add_uncoupled(tile);
        }
        const std::size_t elements = found_.reflections.values.size();
        found_.reflections.shape = {elements};
        found_.positions.shape = {elements, 3};
        require_room_for(scene, static_cast<double>(links()) * static_cast<double>(uncoupled_elements_.size()));
        cascade_ = {{receivers.ports.size(), senders(), uncoupled_elements_.size()},
                    std::vector<Complex>(links() * uncoupled_elements_.size())};
        found_.direct = {{receivers.ports.size(), senders()}, std::vector<Complex>(links())};
        links_.resize(links());
    }

    ElementChannels trace(bool one_term, const Progress& progress) {
        for_each_batch_of_devices(
            fields_, [&](double share) { progress("elements", share); },
            [&](Selection batch, std::span<const Index> numbers, auto antennas) {
                fields_.solve(batch, antennas, [&](const Arrival& arrival) { add(arrival, numbers[arrival.slot]); });
                for (const Span& own : uncoupled_) {
                    fields_.for_each_junction(own.tile, batch, antennas,
                                              [&](const Junction& at) { add(at, own, numbers[at.slot]); });
                }
            });
        std::vector<Terms> parts;
        if (!uncoupled_.empty())
            parts.push_back(
                split_into_terms(cascade_, incident(), uncoupled_elements_, found_.reflections.values, one_term));
        for (const auto& [tile, first] : printed_)
            parts.push_back(coupled_terms(fields_, tile, first, receivers_, one_term));
        join_terms(parts, links_, found_);
        return std::move(found_);
    }

private:
    /// A tile's elements, among those without coupling.
    struct Span {
        Index tile;
        std::size_t first, count;
    };

    std::size_t senders() const { return scene_.transmitters.size(); }
    std::size_t links() const { return receivers_.ports.size() * senders(); }
    const IncomingWaves& incoming(Index tile) const { return fields_.illuminations(tile)[0].incoming; }

    void add_grid(const Tile& tile, ElementGrid grid, const std::vector<int>& states) {
        grid.first = found_.reflections.values.size();
        for (int element = 0; const int state : states) {
            found_.reflections.values.push_back(grid.states[state]);
            const Vec2 centre = centre_of(tile, element++);
            const Vec3 position = tile.position + tile.frame.to_world(Vec3{centre.x, centre.y, 0});
            found_.positions.values.insert(found_.positions.values.end(), {position.x, position.y, position.z});
        }
        found_.grids.push_back(std::move(grid));
    }

    void add_printed(Index index) {
        const Tile& tile = scene_.tiles[index];
        const SurfaceSummary& summary = tile.surface->summary();
        const std::vector<CellLoad>& loads = summary.cell->cell.loads;
        printed_.emplace_back(index, found_.reflections.values.size());
        for (const ElementGrid& grid : grids_of_loads(tile))
            add_grid(tile, grid, loads[grid.load].states_in(*summary.layout));
    }

    void add_uncoupled(Index index) {
        const Tile& tile = scene_.tiles[index];
        const ElementLayout& layout = *tile.surface->summary().layout;
        const ElementStates& states = elements_of(tile)->states;
        const Wave* wave = strongest_wave(incoming(index));
        const CVec3 field = wave != nullptr ? wave->pattern({}) : CVec3{1};
        const bool is_tm = states.tm_reflection && 2 * std::norm(field.x) < squared_norm(field);
        const double incidence = wave != nullptr ? std::acos(unit(wave->origin).z) : 0;
        ElementGrid grid{tile.name, 0, layout.columns, layout.rows};
        for (int state = 0; state < states.count; ++state)
            grid.states.push_back((is_tm ? states.tm_reflection : states.reflection)(state, tile.frequency, incidence));
        uncoupled_.push_back({index, uncoupled_elements_.size(), layout.states.size()});
        for (std::size_t i = 0; i < layout.states.size(); ++i)
            uncoupled_elements_.push_back(static_cast<std::int32_t>(found_.reflections.values.size() + i));
        add_grid(tile, std::move(grid), layout.states);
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

    void add(const Junction& at, const Span& own, Index receiver) {
        const int ports = scene_.receivers[receiver].antenna.ports();
        for (int polarization = 0; polarization < ports; ++polarization) {
            std::vector<Complex> reflected(own.count);
            at.illumination.incoming.for_each_pair(at.source, at.outgoing,
                                                   [&](std::size_t wave, const LegPart& /*in*/, std::size_t out) {
                                                       at.illumination.lighting[reflecting][wave]->add_by_element(
                                                           at.observers[out * ports + polarization], reflected);
                                                   });
            const std::size_t link = receivers_.port(receiver, polarization) * senders() + at.source.transmitter;
            Complex* parts = &cascade_.values[link * cascade_.shape[2] + own.first];
            for (std::size_t i = 0; i < own.count; ++i) parts[i] += fields_.medium().aperture_length() * reflected[i];
        }
    }

    // By element and sending port: the wave in that port's strongest polarization, whose square is the share of the
    // port's power that falls on the element.
    Tensor<Complex> incident() const {
        Tensor<Complex> all{{cascade_.shape[2], senders()}, std::vector<Complex>(cascade_.shape[2] * senders())};
        for (const auto& [tile, first, count] : uncoupled_) {
            const Vec2 size = scene_.tiles[tile].size();
            const double area = size.x * size.y / static_cast<double>(count);
            for (const IncomingWaves::Source& source : incoming(tile).sources()) {
                const Wave* strongest = strongest_wave(incoming(tile), source.transmitter);
                if (!source.lights || strongest == nullptr) continue;
                const CVec3 probe = probe_for(strongest->pattern({}));
                const auto waves =
                    std::span(incoming(tile).waves()).subspan(source.first_wave, source.leg->parts.size());
                for (int element = 0; element < static_cast<int>(count); ++element) {
                    const Vec2 point = centre_of(scene_.tiles[tile], element);
                    const double cosine = unit(source.leg->image - Vec3{point.x, point.y, 0}).z;
                    all.values[(first + element) * senders() + source.transmitter] +=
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
    std::vector<Span> uncoupled_;
    std::vector<std::pair<Index, std::size_t>> printed_;  // each tile, and its first element
    std::vector<std::int32_t> uncoupled_elements_;
    ElementChannels found_;
    Tensor<Complex> cascade_;     // by receiving port, sending port and element without coupling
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
