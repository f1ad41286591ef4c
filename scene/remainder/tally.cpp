#include "scene/remainder/tally.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/sharing.hpp"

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
    return 2 * (1 + 1.3 / volleys + 18 / std::pow(volleys, 3)) * (1 + std::min(1.5, 16 * square(relative_spread)));
}

std::size_t volleys_at_once(const Team& team) {
    std::array threads{static_cast<float>(thread_slots())};
    team.merge(threads);
    return 8 * static_cast<std::size_t>(threads[0]) * team.size;
}

}  // namespace

void Catch::Haul::share_with(const Team& team, std::size_t piece) {
    std::vector efforts{effort};
    share(team, piece, touched);
    share(team, piece, sums);
    share(team, piece, echoes);
    share(team, piece, efforts);
    effort = efforts[0];
}

Catch::Catch(const Probes& probes, int accounts, bool with_profiles)
    : probes_(probes), accounts_(accounts), with_profiles_(with_profiles), places_(probes.size(), no_index) {}

void Catch::add(const Track& track, Accounts always, Accounts unless_hidden) {
    constexpr std::size_t sampled = 8;
    auto& [touched, all_sums, echoes, effort] = haul_;
    ++effort.tracks;
    if ((always | unless_hidden) == 0) return;
    const Flight& ray = track.ray;
    if (effort.tracks % sampled == 0 && ray.power() > 0) {
        effort.log_power_sum += std::log(ray.power());
        ++effort.log_power_count;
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
            places_[probe] = touched.size();
            touched.push_back(probe);
            for (int account = 0; account < accounts_; ++account) all_sums.emplace_back();
        }
        const double brought = ray.weight * squared_norm(received);
        const double power = brought * density;
        const double length = ray.travelled + distance;
        const Accounts credited = always | (distance < track.hidden_from ? unless_hidden : 0);
        for (int account = 0; account < accounts_; ++account) {
            if ((credited >> account & 1U) == 0) continue;
            Sums& sums = all_sums[places_[probe] * accounts_ + account];
            sums.power += power;
            sums.inner += brought * inner_density;
            sums.second_port += ray.weight * std::norm(received.y) * density;
            sums.length_moment += power * length;
            sums.square_moment += power * length * length;
            if (with_profiles_) echoes.push_back({probe * accounts_ + account, DelayProfile::bin_of(length), power});
        }
    }
}

Tally::Tally(const Probes& probes, const Volleys& volleys, int accounts, bool with_profiles, Team team)
    : probes_(probes),
      kind_(volleys),
      effective_area_(square(probes.site().wavelength) / (4 * pi * volleys.size())),
      accounts_(accounts),
      totals_(probes.size() * accounts),
      profiles_(with_profiles ? totals_.size() : 0),
      closed_(probes.size()),
      team_(std::move(team)),
      volleys_at_once_(volleys_at_once(team_)) {}

void Tally::fire(std::size_t volleys, const Launch& launch, const std::function<void()>& after_some) {
    for (const std::size_t end = volleys_ + volleys; volleys_ < end;) {
        std::vector<Catch::Haul> hauls(std::min(volleys_at_once_, end - volleys_));
        parallel_for(hauls.size(), [&](std::size_t i) {
            if (!team_.takes(i)) return;
            const Volley volley(kind_, volleys_ + i);
            Catch caught(probes_, accounts_, !profiles_.empty());
            for (int ray = 0; ray < kind_.size(); ++ray) {
                Dice dice = volley.dice(ray);
                launch(volley.place(ray), dice, caught);
            }
            hauls[i] = std::move(caught.haul_);
        });
        for (std::size_t i = 0; i < hauls.size(); ++i) {
            hauls[i].share_with(team_, i);
            add(hauls[i]);
        }
        if (after_some) after_some();
    }
}

void Tally::add(const Catch::Haul& haul) {
    ++volleys_;
    effort_.tracks += haul.effort.tracks;
    effort_.log_power_sum += haul.effort.log_power_sum;
    effort_.log_power_count += haul.effort.log_power_count;
    for (std::size_t i = 0; i < haul.sums.size(); ++i) {
        const Index probe = haul.touched[i / accounts_];
        if (is_closed(probe)) continue;
        const Catch::Sums& more = haul.sums[i];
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
    for (const auto& [entry, bin, power] : haul.echoes) {
        if (!is_closed(entry / accounts_)) profiles_[entry].add(bin, power);
    }
}

Tally::State Tally::state() const {
    const auto count = static_cast<double>(effort_.log_power_count);
    return {volleys_, count > 0 ? std::exp(effort_.log_power_sum / count) : 0};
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
