#include "scene/tallies/tally.hpp"

#include <numeric>

#include "scene/parallel.hpp"

namespace risray {
namespace {

// A point differs from the mean over its probe by about this share, even if the inner half agrees. It is fitted to
// rooms in which every path was listed.
constexpr double least_blur = 0.12;
// Where the level curves evenly, the inner half has a quarter of the whole's bias.
constexpr double blur_per_difference = 4.0 / 3;
// At the rim of a beam it has more, so going over to it takes away only so much of the difference.
constexpr double trusted_correction = 0.7;

// How many standard deviations hold 95 %. Student's t is wider for few batches. And where a few rays bring most of the
// power, stronger ones that have not come yet widen it more; that part is fitted to a city traced with ten times the
// rays.
double deviations_for(double batches, double relative_spread) {
    return 2 * (1 + 1.3 / batches + 18 / std::pow(batches, 3)) * (1 + std::min(1.5, 16 * square(relative_spread)));
}

}  // namespace

Tally::Tally(BatchTally::Setup setup, const Accounts& accounts, double floor_flux)
    : setup_(std::move(setup)), accounts_(accounts), floor_flux_(floor_flux), closed_(setup_.probes.size()) {
    setup_.accounts = accounts.count;
    setup_.closed_blocks.resize(setup_.probes.block_count());
    totals_.resize(setup_.probes.size() * setup_.columns());
    if (setup_.with_profiles) profiles_.resize(totals_.size() * DelayProfile::bins);
}

std::size_t Tally::bytes_per_batch() const {
    return totals_.size() * sizeof(BlockSums) / row_width + profiles_.size() * sizeof(float);
}

bool Tally::respond(double launches) {
    if (accounts_.exact < 0) return false;
    const Probes& probes = setup_.probes;
    setup_.launches = static_cast<float>(std::max(1.0, launches));
    setup_.levels.resize(probes.block_count());
    setup_.stakes.resize(probes.block_count());
    parallel_for(probes.block_count(), [&](Index block) {
        for (int lane = 0; lane < row_width; ++lane) {
            const Index probe = probes.member(block, lane);
            double sum = 0;
            for (int antenna = 0; probe != no_index && antenna < setup_.antennas; ++antenna)
                sum += totals_[place_of(probe, 0, antenna)].power +
                       totals_[place_of(probe, accounts_.exact, antenna)].power;
            setup_.levels[block][lane] = static_cast<float>(floor_flux_ + (sum > 0 ? sum / state_.weight : 0));
            setup_.stakes[block][lane] = probe != no_index ? static_cast<float>(probes[probe].stake) : 0;
        }
    });
    return true;
}

void Tally::add(std::span<const BatchTally> batches, double weight, std::size_t launches) {
    if (state_.launches != static_cast<double>(launches)) state_.rays = {};
    state_.launches = static_cast<double>(launches);
    for (const BatchTally& batch : batches) {
        state_.weight += weight;
        state_.squared_weight += square(weight);
        ++state_.batches;
        state_.rays = {state_.rays.sum + batch.weights().sum, state_.rays.count + batch.weights().count};
    }
    parallel_for(setup_.probes.block_count(), [&](Index block) {
        for (const BatchTally& batch : batches) {
            for (int lane = 0; !batch.sums(block).empty() && lane < row_width; ++lane)
                add(batch, block * row_width + lane, weight, state_.launches);
        }
    });
}

void Tally::add(const BatchTally& batch, Index seat, double weight, double launches) {
    const int lane = static_cast<int>(seat % row_width);
    const Index probe = setup_.probes.member(seat / row_width, lane);
    if (probe == no_index || is_closed(probe)) return;
    const std::span<const BlockSums> sums = batch.sums(seat / row_width);
    const auto scale = static_cast<float>(weight / launches);
    for (int column = 0; column < setup_.columns(); ++column) {
        const int whole = column / setup_.antennas == accounts_.deducted ? column % setup_.antennas : column;
        const auto net = [&](float all, float own) { return whole == column ? own : std::max(0.0F, all - own); };
        const auto value = [&](FloatRow BlockSums::* row) {
            return net((sums[whole].*row)[lane], (sums[column].*row)[lane]);
        };
        const float power = value(&BlockSums::power);
        if (!(power > 0)) continue;
        const float inner = value(&BlockSums::inner);
        const std::size_t place = place_of(probe, 0, 0) + column;
        Totals& totals = totals_[place];
        totals.power += scale * power;
        totals.inner += scale * inner;
        totals.second_port += scale * value(&BlockSums::second_port);
        totals.length_moment += scale * value(&BlockSums::length_moment);
        totals.square_moment += scale * value(&BlockSums::square_moment);
        totals.of_power.add(weight, power / launches);
        totals.of_difference.add(weight, (inner - power) / launches);
        ++totals.hits;
        if (!setup_.with_profiles) continue;
        const std::span<const float> all = batch.profile(seat, whole);
        const std::span<const float> own = batch.profile(seat, column);
        for (std::size_t bin = 0; bin < DelayProfile::bins; ++bin)
            profiles_[place * DelayProfile::bins + bin] += scale * net(all[bin], own[bin]);
    }
}

void Tally::close(Index probe) {
    closed_[probe] = state_of(probe);
    const Index block = setup_.probes.seat_of(probe) / row_width;
    for (int lane = 0; lane < row_width; ++lane) {
        if (const Index other = setup_.probes.member(block, lane); other != no_index && !is_closed(other)) return;
    }
    setup_.closed_blocks[block] = 1;
}

double Tally::State::variance_of(double sum, const Squares& squares) const {
    const double mean = sum / weight;
    return std::max(0.0, squares.squared - 2 * mean * squares.plain + square(mean) * squared_weight) * even_batches() /
           (even_batches() - 1);
}

Tally::Unevenness Tally::unevenness(const State& state, const Totals& totals) {
    const double difference = totals.inner - totals.power;
    const double variance = state.variance_of(difference, totals.of_difference);
    const double clearness = square(difference) > 9 * variance ? 1 - 9 * variance / square(difference) : 0;
    const double bias = blur_per_difference - trusted_correction * clearness;
    return {bias * std::sqrt(std::max(0.0, square(difference) - variance)), clearness * difference};
}

double Tally::doubtful_blur(Index probe, int antenna) const {
    const State& state = state_of(probe);
    const auto [blur, correction] = unevenness(state, totals_[place_of(probe, 0, antenna)]);
    return correction != 0 ? 0 : blur * gain_per_flux() / state.weight;
}

double Tally::sharpening(const State& state, const Totals& totals) {
    return totals.power > 0 ? 1 + unevenness(state, totals).correction / totals.power : 1;
}

Remainder Tally::estimate(Index probe, int account, int antenna) const {
    const State& state = state_of(probe);
    if (state.batches == 0) return {};
    const Totals& totals = totals_[place_of(probe, account, antenna)];
    const double batches = state.even_batches();
    // Few hits say little about their own spread. With none, three typical rays may have been missed by chance.
    const double typical = state.rays.count > 0 ? state.rays.sum / state.rays.count : 0;
    const double missed = 3 * typical * state.weight /
                          (batches * state.launches * pi * square(setup_.probes[probe].radius)) *
                          std::exp(-totals.hits);
    const double spread = std::sqrt(state.variance_of(totals.power, totals.of_power));
    const double noise =
        std::hypot(deviations_for(batches, totals.power > 0 ? spread / totals.power : 0) * spread, missed);
    const double blur = std::hypot(least_blur * probe_scale(setup_.probes.site().propagation) * totals.power,
                                   unevenness(state, totals).blur);
    Remainder mean;
    const double scale = sharpening(state, totals);
    mean.mix_in(
        {scale * totals.power, scale * totals.second_port, scale * totals.length_moment, scale * totals.square_moment,
         noise, blur, accounts_.locked < 0 ? 0 : totals_[place_of(probe, accounts_.locked, antenna)].power},
        gain_per_flux() / state.weight);
    return mean;
}

DelayProfile Tally::profile(Index probe, int account, int antenna) const {
    DelayProfile mean;
    const std::size_t place = place_of(probe, account, antenna);
    const std::span<const float> bins = std::span(profiles_).subspan(place * DelayProfile::bins, DelayProfile::bins);
    // The two sums are rounded differently.
    const double scale = sharpening(state_of(probe), totals_[place]) * totals_[place].power /
                         std::accumulate(bins.begin(), bins.end(), 0.0) * gain_per_flux() / state_of(probe).weight;
    for (std::size_t bin = bins.size(); bin-- > 0;) {
        if (bins[bin] > 0) mean.add(bin, scale * bins[bin]);
    }
    return mean;
}

}  // namespace risray
