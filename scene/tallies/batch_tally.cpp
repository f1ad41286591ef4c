#include "scene/tallies/batch_tally.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/sharing.hpp"

namespace risray {

void BatchTally::add(const RayTree& tree, std::span<float> responses) {
    responses_ = responses;
    setup_.sort(tree, *this);
}

Index BatchTally::slot_of(Index block) {
    if (slots_.empty()) slots_.assign(setup_.probes.block_count(), no_index);
    if (slots_[block] != no_index) return slots_[block];
    slots_[block] = sums_.size();
    sums_.resize(sums_.size() + setup_.columns());
    if (setup_.with_profiles) profiles_.resize(sums_.size() * row_width * DelayProfile::bins);
    return slots_[block];
}

BatchTally::Received BatchTally::received_by(const Antenna& antenna, const Ray& ray) {
    Received ports{};
    for (int port = 0; port < antenna.ports(); ++port)
        ports[port] = ray.received_by(antenna_field(antenna, port, -in_double_precision(ray.direction)));
    return ports;
}

void BatchTally::credit(const RayTree& tree, const Ray& ray, int account, Span part) {
    if (account == 0) weights_ = {weights_.sum + ray.weight, weights_.count + 1};
    passages_ = finder_.passages(ray, part);
    if (passages_.empty()) return;
    if (const Antenna* common = setup_.probes.common_antenna()) received_ = received_by(*common, ray);
    const float gain = add_passages(tree, ray, account, 1);
    if (responds() && account == 0)
        responses_[&ray - tree.rays.data()] =
            response_to(passages_, gain, setup_.levels.data(), setup_.stakes.data(), setup_.launches);
}

void BatchTally::credit_again(const RayTree& tree, const Ray& ray, int account, float factor) {
    if (!passages_.empty() && factor > 0) add_passages(tree, ray, account, factor);
}

float BatchTally::add_passages(const RayTree& tree, const Ray& ray, int account, float factor) {
    const Probes& probes = setup_.probes;
    const float travelled = static_cast<float>(tree.launches[ray.launch].travelled) + ray.travelled;
    float whole_gain = 0;
    for (int antenna = 0; antenna < setup_.antennas; ++antenna) {
        const auto gains_of = [&](const Received& ports) {
            const float second = factor * tree.power(ray, ports[1], antenna, setup_.antennas);
            return std::pair(factor * tree.power(ray, ports[0], antenna, setup_.antennas) + second, second);
        };
        BlockGains gains;
        const auto [whole, second] = gains_of(received_);
        gains.whole.fill(whole);
        gains.second_port.fill(second);
        whole_gain += whole;
        for (const Passage& passage : passages_) {
            for (int lane = 0; probes.common_antenna() == nullptr && lane < row_width; ++lane) {
                if (passage.density[lane] > 0)
                    std::tie(gains.whole[lane], gains.second_port[lane]) =
                        gains_of(received_by(*probes[probes.member(passage.block, lane)].antenna, ray));
            }
            const Index slot = slot_of(passage.block) + account * setup_.antennas + antenna;
            risray::credit(passage, gains, travelled, sums_[slot]);
            if (setup_.with_profiles) add_to_profiles(passage, gains, travelled, slot);
        }
    }
    return whole_gain;
}

void BatchTally::add_to_profiles(const Passage& passage, const BlockGains& gains, float travelled, Index slot) {
    for (int lane = 0; lane < row_width; ++lane) {
        if (passage.density[lane] > 0)
            profiles_[(std::size_t{slot} * row_width + lane) * DelayProfile::bins +
                      DelayProfile::bin_of(travelled + passage.distance[lane])] +=
                gains.whole[lane] * passage.density[lane];
    }
}

void BatchTally::share_with(const Team& team, std::size_t piece) {
    share(team, piece, slots_);
    share(team, piece, sums_);
    share(team, piece, profiles_);
    share_one(team, piece, weights_);
}

std::span<const BlockSums> BatchTally::sums(Index block) const {
    if (slots_.empty() || slots_[block] == no_index) return {};
    return std::span(sums_).subspan(slots_[block], setup_.columns());
}

std::span<const float> BatchTally::profile(Index seat, int column) const {
    const std::size_t slot = slots_[seat / row_width] + column;
    return std::span(profiles_).subspan((slot * row_width + seat % row_width) * DelayProfile::bins, DelayProfile::bins);
}

}  // namespace risray
