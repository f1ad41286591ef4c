#include "scene/channels/coupled_terms.hpp"

#include <map>

#include "plugin/array/array_near_field.hpp"
#include "plugin/array/coupled_array.hpp"
#include "scene/description/profile.hpp"
#include "scene/fields/batches.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

/// Visits each pair of an incoming wave and a part of an outgoing leg that makes an exact path.
template <class Visit>
void for_each_exact_pair(const FieldSolver& fields, Index tile, const Visit& visit) {
    for_each_batch_of_devices(
        fields, [](double) {},
        [&](Selection batch, std::span<const Index> numbers, auto antennas) {
            fields.for_each_junction(tile, batch, antennas, [&](const Junction& at) {
                at.illumination.incoming.for_each_pair(at.source, at.outgoing,
                                                       [&](std::size_t wave, const LegPart& /*in*/, std::size_t out) {
                                                           visit(at, numbers[at.slot], wave, out);
                                                       });
            });
        });
}

/// The waves of each layer, the strongest first.
std::vector<std::vector<std::size_t>> layers_of(const FieldSolver& fields, Index tile, bool one_term) {
    const IncomingWaves& incoming = fields.illuminations(tile)[0].incoming;
    std::vector<std::atomic<std::uint64_t>> signatures(incoming.waves().size());
    for_each_exact_pair(fields, tile, [&](const Junction& at, Index receiver, std::size_t wave, std::size_t out) {
        signatures[wave] += at.path_key.last_leg.then(receiver).then(out).hash;
    });
    std::multimap<double, std::size_t, std::greater<>> by_power;
    for (std::size_t wave = 0; wave < signatures.size(); ++wave) {
        if (signatures[wave] != 0) by_power.emplace(incoming.intercepted(wave), wave);
    }
    std::map<std::uint64_t, std::size_t> numbers;
    std::vector<std::vector<std::size_t>> layers(1);
    for (const auto& [power, wave] : by_power) {
        const std::size_t layer = one_term ? 0 : numbers.try_emplace(signatures[wave], numbers.size()).first->second;
        layers.resize(std::max(layers.size(), layer + 1));
        layers[layer].push_back(wave);
    }
    return layers;
}

}  // namespace

Terms coupled_terms(const FieldSolver& fields, Index tile, std::size_t first, const PortList& receivers,
                    bool one_term) {
    const Scene& scene = fields.scene();
    const CoupledArray& array = *coupled_array_of(*scene.tiles[tile].surface);
    const IncomingWaves& incoming = fields.illuminations(tile)[0].incoming;
    const std::vector<std::vector<std::size_t>> layers = layers_of(fields, tile, one_term);
    const Eigen::Index count = array.reflections().size();
    const Eigen::Index all = count * std::ssize(layers);
    require_room_for(
        scene, static_cast<double>(all) * static_cast<double>(receivers.ports.size() + scene.transmitters.size()));
    Terms terms{Eigen::MatrixXcd::Zero(std::ssize(receivers.ports), all),
                Eigen::MatrixXcd::Zero(all, std::ssize(scene.transmitters))};
    for (Eigen::Index term = 0; term < all; ++term) {
        terms.element.push_back(static_cast<std::int32_t>(first + term % count));
        terms.layer.push_back(static_cast<std::int32_t>(term / count));
    }
    const auto at_the_ports = [&](const Wave& wave) -> Eigen::VectorXcd {
        return received_waves(array, wave).leftCols(array.loads()).reshaped();
    };

    const double of_unit_power = 1 / std::sqrt(4 * pi);
    std::vector<Eigen::Index> led_by(incoming.waves().size(), -1);
    std::vector<Index> senders(incoming.waves().size());
    for (const IncomingWaves::Source& source : incoming.sources())
        std::fill_n(&senders[source.first_wave], source.leg->parts.size(), source.transmitter);
    terms.sent_back = terms.to_elements;
    parallel_for(layers.size(), [&](std::size_t layer) {
        const Eigen::Index top = count * static_cast<Eigen::Index>(layer);
        if (!layers[layer].empty()) led_by[layers[layer][0]] = top;
        for (const std::size_t wave : layers[layer])
            terms.to_elements.col(senders[wave]).segment(top, count) +=
                of_unit_power * at_the_ports(incoming.waves()[wave]);
        for (Eigen::Index sender = 0; sender < terms.to_elements.cols(); ++sender) {
            const Eigen::Map<const Eigen::MatrixXcd> received(&terms.to_elements(top, sender), array.grid().count(),
                                                              array.loads());
            terms.sent_back.col(sender).segment(top, count) =
                array.coupling().solve(array.reflections(), received, circuit_tolerance).reshaped();
        }
    });

    const Complex factor = fields.medium().aperture_length() * reception_factor(array.grid()) / of_unit_power;
    for_each_exact_pair(fields, tile, [&](const Junction& at, Index receiver, std::size_t wave, std::size_t out) {
        const int ports = scene.receivers[receiver].antenna.ports();
        for (int polarization = 0; led_by[wave] >= 0 && polarization < ports; ++polarization) {
            terms.from_elements.row(static_cast<Eigen::Index>(receivers.port(receiver, polarization)))
                .segment(led_by[wave], count) +=
                factor * at_the_ports(at.observers[out * ports + polarization]).transpose();
        }
    });
    return terms;
}

std::vector<ElementGrid> grids_of_loads(const Tile& tile) {
    const CoupledArray& array = *coupled_array_of(*tile.surface);
    const Eigen::MatrixXcd states =
        array.cell().reflections(std::get<ElementsProfile>(tile.profile->kind).board->states, tile.frequency);
    std::vector<Eigen::MatrixXcd> kernels(array.loads());
    for (int from = 0; from < array.loads(); ++from) kernels[from] = array.coupling().kernel(from);
    std::vector<ElementGrid> grids;
    for (int load = 0; load < array.loads(); ++load) {
        ElementGrid grid{
            tile.name, 0, array.grid().columns, array.grid().rows, {states.col(load).begin(), states.col(load).end()},
            load};
        for (const Eigen::MatrixXcd& kernel : kernels)
            std::copy(kernel.col(load).begin(), kernel.col(load).end(), std::back_inserter(grid.coupling.values));
        for (const int side : {array.loads(), 2 * grid.rows - 1, 2 * grid.columns - 1})
            grid.coupling.shape.push_back(side);
        grids.push_back(std::move(grid));
    }
    return grids;
}

}  // namespace risray
