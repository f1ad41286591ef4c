#include "plugin/synthesis/aims.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

namespace risray {
namespace {

constexpr double cap_penalty = 300;
constexpr double cap_aim = 0.8;  // a penalty only pushes from outside, so it aims below the cap

std::vector<double> with_first(std::vector<double> values, double first) {
    std::erase(values, first);
    values.insert(values.begin(), first);
    return values;
}

std::map<Outlet, double> by_outlet(const std::map<int, double>& reflected, const std::map<int, double>& transmitted) {
    std::map<Outlet, double> all;
    for (const auto& [order, value] : reflected) all[{order, false}] = value;
    for (const auto& [order, value] : transmitted) all[{order, true}] = value;
    return all;
}

}  // namespace

void check_goal(const DesignGoal& goal) {
    const auto require = [](bool holds, const char* message) {
        if (!holds) throw std::invalid_argument(message);
    };
    require(goal.cells >= 2 && goal.cells <= 64, "a design takes 2 to 64 cells");
    require(goal.steering.order_step() >= 0.05,
            "the period is over 20 wavelengths; so near a mirror's angle, use the cotangent profile");
    require(!goal.steering.foci(), "cells of one period cannot focus; design those of the lens's centre");
    require(goal.resistance >= 0, "a passive cell cannot have a negative resistance");
    require(goal.min_reactance < goal.max_reactance, "the lower bound of the reactance must be below the upper one");
    require(
        std::ranges::all_of(goal.states, [&](double x) { return x >= goal.min_reactance && x <= goal.max_reactance; }),
        "a state lies outside the reactance bounds");
    require(!goal.polarizations.empty(), "a design needs a polarization");
    require(!goal.board || !goal.board->stack.sheets().empty(), "the layers have no sheet to design");
    require(!goal.board || goal.board->frequency > 0, "a board needs its frequency");
}

Aims::Aims(const DesignGoal& goal)
    : split_(by_outlet(goal.split, goal.transmitted_split)), caps_(by_outlet(goal.caps, goal.transmitted_caps)) {
    const Steering& steering = goal.steering;
    if (split_.empty()) split_[{steering.wanted_order(), steering.crosses()}] = 1;
    double total = 0;
    for (const auto& [outlet, share] : split_) {
        if (!(share > 0)) throw std::invalid_argument("each share of a split must be above zero");
        if (caps_.contains(outlet)) throw std::invalid_argument("an order cannot be both wanted and capped");
        total += share;
    }
    for (auto& [outlet, share] : split_) share /= total;

    Substrate substrate =
        goal.board ? Substrate(goal.board->stack, speed_of_light / goal.board->frequency) : Substrate();
    if (!substrate.transmits() && (steering.crosses() || steering.comes_from_behind() ||
                                   !goal.transmitted_split.empty() || !goal.transmitted_caps.empty()))
        throw std::invalid_argument("nothing goes through this tile; give it 'layers' without a ground");
    if (steering.comes_from_behind()) substrate = substrate.turned();
    const double sideways = cross(steering.incident(), steering.axis());
    const double radius = std::sqrt(1 - square(sideways));
    const double angle = std::asin(dot(steering.incident(), steering.axis()) / radius);
    for (const Polarization polarization : goal.polarizations) {
        for (const double ratio : with_first(goal.frequency_ratios, 1)) {
            for (const double offset : with_first(goal.incidence_offsets, 0)) {
                if (std::abs(angle + offset) >= pi / 2)
                    throw std::invalid_argument("the angles to hold reach behind the tile");
                const HeldWave wave{polarization,
                                    ratio,
                                    {sideways, radius * std::sin(angle + offset)},
                                    steering.order_step() / ratio,
                                    substrate.retuned(ratio)};
                check(wave);
                waves_.push_back(wave);
            }
        }
    }
}

void Aims::check(const HeldWave& wave) const {
    for (const auto& [outlet, share] : split_) {
        if (propagates(order_cosines(wave.incidence, outlet.order, wave.order_step))) continue;
        throw std::invalid_argument("order " + std::to_string(outlet.order) + " does not propagate" +
                                    (waves_.empty() ? "" : " at every frequency and angle to hold") +
                                    ", so no power can go there");
    }
}

double Aims::efficiency(const Powers& powers) const {
    double sum = 0;
    for (const auto& [outlet, share] : split_) sum += powers(outlet);
    return sum;
}

bool Aims::caps_hold(const Powers& powers) const {
    return std::ranges::all_of(caps_, [&](const auto& cap) { return powers(cap.first) <= cap.second + 1e-6; });
}

double Aims::shortfall(const Powers& powers, Weights& weights) const {
    weights.clear();
    double overlap = 0;
    for (const auto& [outlet, share] : split_) overlap += std::sqrt(share * powers(outlet));
    double missing = 1 - square(overlap);
    for (const auto& [outlet, share] : split_)
        weights.emplace_back(outlet, -overlap * std::sqrt(share / (powers(outlet) + 1e-30)));
    for (const auto& [outlet, cap] : caps_) {
        const double excess = std::sqrt(powers(outlet)) - std::sqrt(cap_aim * cap);
        if (excess <= 0) continue;
        missing += cap_penalty * square(excess);
        weights.emplace_back(outlet, cap_penalty * excess / std::sqrt(powers(outlet)));
    }
    return missing;
}

int Aims::reach() const {
    int highest = 0;
    for (const HeldWave& wave : waves_)
        highest = std::max(highest, propagating_orders(wave.incidence, wave.order_step).reach());
    return highest;
}

}  // namespace risray
