#include "scene/checks/limit_warnings.hpp"

#include <fmt/core.h>

#include <numeric>

#include "scene/results/noise.hpp"

namespace risray {
namespace {

// Empty for a limit that is not set.
std::string setting_text(const PathLimits& limits, std::size_t limit) {
    const std::array numbers{limits.reflections, limits.transmissions, limits.diffractions};
    if (limit == numbers.size()) return limits.reflected_diffraction ? "" : "'reflected_diffraction: false'";
    if (!numbers[limit]) return "";
    if (&numbers[limit] == &numbers.back() && limits.diffractions == 0) return "'diffraction: false'";
    return fmt::format("'{}: {}'", limit_keys[limit], *numbers[limit]);
}

std::string decibels_text(double loss_db) { return fmt::format("{:.{}f} dB", loss_db, loss_db < 3 ? 1 : 0); }

/// What some omitted power does to the results.
class Losses {
public:
    Losses(const Scene& scene, std::size_t total, bool is_a_map)
        : tolerance_db_(scene.propagation.tolerance_db),
          floor_(from_db(floor_dbm(scene))),
          total_(total),
          is_a_map_(is_a_map) {}

    void add(double kept, double omitted) {
        if (to_db((kept + omitted) / std::max(kept, floor_)) <= tolerance_db_) return;
        kept > 0 ? losses_db_.push_back(to_db(1 + omitted / kept)) : dark_.push_back(to_db(omitted));
    }

    bool matter() const { return losses_db_.size() + dark_.size() > (is_a_map_ ? total_ / 20 : 0); }

    std::string text() {
        std::ranges::sort(losses_db_);
        std::string effect;
        if (!losses_db_.empty()) {
            const std::string median = decibels_text(losses_db_[losses_db_.size() / 2]);
            const std::string most = decibels_text(losses_db_.back());
            effect = fmt::format("makes {} too weak by about {}{}", how_many(losses_db_.size()), median,
                                 most != median ? " (at most " + most + ")" : "");
        }
        if (!dark_.empty()) {
            std::ranges::sort(dark_);
            effect += fmt::format("{}leaves {} without a path, in place of about {:.0f} dBm",
                                  effect.empty() ? "" : " and ", how_many(dark_.size()), dark_[dark_.size() / 2]);
        }
        return effect;
    }

private:
    std::string how_many(std::size_t count) const {
        if (is_a_map_) return fmt::format("{} % of the map", (100 * count + total_ - 1) / total_);
        return total_ == 1 ? std::string("the link") : fmt::format("{} of the {} links", count, total_);
    }

    double tolerance_db_, floor_;
    std::size_t total_;
    bool is_a_map_;
    std::vector<double> losses_db_;
    std::vector<double> dark_;  // what those without a path would get; dBm
};

}  // namespace

void warn_about_limits(const Scene& scene, std::span<const LimitedResult> results, bool is_a_map, Messages& warnings) {
    const Propagation& propagation = scene.propagation;
    std::string all_settings;
    std::vector<double> told(results.size());
    for (std::size_t limit = 0; limit < limit_keys.size(); ++limit) {
        const std::string setting = setting_text(propagation.limits, limit);
        if (setting.empty()) continue;
        all_settings += (all_settings.empty() ? "" : " and ") + setting;
        Losses losses(scene, results.size(), is_a_map);
        for (const auto& [kept, omitted] : results) losses.add(kept, omitted[limit]);
        if (!losses.matter()) continue;
        warnings.add(propagation.where, fmt::format("{} {}; leave that limit out", setting, losses.text()));
        for (std::size_t i = 0; i < told.size(); ++i) told[i] += results[i].omitted[limit];
    }
    Losses losses(scene, results.size(), is_a_map);
    Losses untold = losses;
    for (std::size_t i = 0; const auto& [kept, omitted] : results) {
        const double all = std::accumulate(omitted.begin(), omitted.end(), 0.0);
        losses.add(kept, all);
        untold.add(kept + told[i], all - told[i]);
        ++i;
    }
    if (untold.matter() && losses.matter())
        warnings.add(propagation.where,
                     fmt::format("the combination of {} {}; leave those limits out", all_settings, losses.text()));
}

}  // namespace risray
