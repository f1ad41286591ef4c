#include "scene/remainder/tally.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// A point differs from the mean over its ball by about this share, even if the two balls agree, and by this many
// times their difference. Both are fitted to rooms in which every path was listed.
constexpr double least_blur = 0.1;
constexpr double blur_per_difference = 1.8;

// How many standard deviations hold 95 %. Student's t is wider for few volleys. And where a few rays bring most of the
// power, stronger ones that have not come yet widen it more; that part is fitted to a city traced with ten times the
// rays.
double deviations_for(double volleys, double relative_spread) {
    return 2 * (1 + 1.3 / volleys) * (1 + std::min(1.5, 16 * square(relative_spread)));
}

}  // namespace

Catch::Catch(const Probes& probes, int accounts, bool with_profiles)
    : probes_(probes), accounts_(accounts), with_profiles_(with_profiles), places_(probes.size(), no_index) {}

void Catch::add(const Track& track, Accounts always, Accounts unless_hidden) {
    constexpr std::size_t sampled = 8;
    ++tracks_;
    if ((always | unless_hidden) == 0) return;
    const Flight& ray = track.ray;
    if (tracks_ % sampled == 0 && ray.power() > 0) {
        log_power_sum_ += std::log(ray.power());
        ++log_power_count_;
    }
    probes_.find_passages(track, passages_);
    const Antenna* antenna = nullptr;
    CVec2 received;
    for (const auto& [probe, density, inner_density, distance] : passages_) {
        if (probes_[probe].antenna != antenna) {
            antenna = probes_[probe].antenna;
            received = Reception(*antenna, -ray.direction)(ray.field);
        }
        if (places_[probe] == no_index) {
            places_[probe] = touched_.size();
            touched_.push_back(probe);
            sums_.resize(sums_.size() + accounts_);
        }
        const double brought = ray.weight * squared_norm(received);
        const double power = brought * density;
        const double length = ray.travelled + distance;
        const Accounts credited = always | (distance < track.hidden_from ? unless_hidden : 0);
        for (int account = 0; account < accounts_; ++account) {
            if ((credited >> account & 1U) == 0) continue;
            Sums& sums = sums_[places_[probe] * accounts_ + account];
            sums.power += power;
            sums.inner += brought * inner_density;
            sums.second_port += ray.weight * std::norm(received.y) * density;
            sums.length_moment += power * length;
            sums.square_moment += power * length * length;
            if (with_profiles_) echoes_.push_back({probe * accounts_ + account, DelayProfile::bin_of(length), power});
        }
    }
}

Tally::Tally(const Probes& probes, int accounts, bool with_profiles)
    : probes_(probes),
      effective_area_(square(probes.site().wavelength) / (4 * pi * Volley::size)),
      accounts_(accounts),
      totals_(probes.size() * accounts),
      profiles_(with_profiles ? totals_.size() : 0),
      closed_(probes.size()) {}

void Tally::fire(Purpose purpose, std::size_t volleys, const Launch& launch) {
    const std::size_t at_once = 8 * thread_slots();  // which bounds the memory, and changes no sum
    for (const std::size_t end = volleys_ + volleys; volleys_ < end;) {
        std::vector<std::optional<Catch>> catches(std::min(at_once, end - volleys_));
        parallel_for(catches.size(), [&](std::size_t i) {
            const Volley volley(purpose, volleys_ + i);
            Catch caught(probes_, accounts_, !profiles_.empty());
            for (int ray = 0; ray < Volley::size; ++ray) {
                Dice dice = volley.dice(ray);
                launch(volley.place(ray), dice, caught);
            }
            catches[i].emplace(std::move(caught));
        });
        for (const std::optional<Catch>& caught : catches) add(*caught);
    }
}

void Tally::add(const Catch& caught) {
    ++volleys_;
    tracks_ += caught.tracks_;
    log_power_sum_ += caught.log_power_sum_;
    log_power_count_ += caught.log_power_count_;
    for (std::size_t i = 0; i < caught.sums_.size(); ++i) {
        const Index probe = caught.touched_[i / accounts_];
        if (is_closed(probe)) continue;
        const Catch::Sums& more = caught.sums_[i];
        Totals& totals = totals_[probe * accounts_ + i % accounts_];
        totals.sums.power += more.power;
        totals.sums.inner += more.inner;
        totals.sums.second_port += more.second_port;
        totals.sums.length_moment += more.length_moment;
        totals.sums.square_moment += more.square_moment;
        totals.squared_power += square(more.power);
        totals.squared_difference += square(more.inner - more.power);
        totals.hits += more.power > 0 ? 1 : 0;
    }
    for (const auto& [entry, bin, power] : caught.echoes_) {
        if (!is_closed(entry / accounts_)) profiles_[entry].add(bin, power);
    }
}

Tally::State Tally::state() const {
    return {volleys_, log_power_count_ > 0 ? std::exp(log_power_sum_ / static_cast<double>(log_power_count_)) : 0};
}

void Tally::close(Index probe) { closed_[probe] = state_of(probe); }

Remainder Tally::estimate(Index probe, int account) const {
    const auto [count, typical_power] = state_of(probe);
    if (count == 0) return {};
    const auto volleys = static_cast<double>(count);
    const Totals& totals = totals_[probe * accounts_ + account];
    const auto variance_of = [&](double sum, double squares) {
        return std::max(0.0, squares - square(sum) / volleys) * volleys / (volleys - 1);
    };
    const Catch::Sums& sums = totals.sums;
    // Few hits say little about their own spread. With none, three typical rays may have been missed by chance.
    const double missed = 3 * typical_power / (pi * square(probes_[probe].radius) * square(1.0 + totals.hits));
    const double spread = std::sqrt(variance_of(sums.power, totals.squared_power));
    const double noise = std::hypot(deviations_for(volleys, sums.power > 0 ? spread / sums.power : 0) * spread, missed);
    const double difference = sums.inner - sums.power;
    const double beyond_noise = std::max(0.0, square(difference) - variance_of(difference, totals.squared_difference));
    const double blur = std::hypot(least_blur * probe_scale(probes_.site().propagation) * sums.power,
                                   blur_per_difference * std::sqrt(beyond_noise));
    Remainder mean;
    mean.mix_in({sums.power, sums.second_port, sums.length_moment, sums.square_moment, noise, blur},
                effective_area_ / volleys);
    return mean;
}

DelayProfile Tally::profile(Index probe, int account) const {
    DelayProfile mean;
    if (const std::size_t volleys = state_of(probe).volleys; volleys > 0 && !profiles_.empty())
        mean.add(profiles_[probe * accounts_ + account], effective_area_ / static_cast<double>(volleys));
    return mean;
}

}  // namespace risray
