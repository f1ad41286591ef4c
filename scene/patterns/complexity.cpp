#include "scene/patterns/complexity.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/profile/stack.hpp"
#include "scene/fields/tile_warnings.hpp"

namespace risray {

std::optional<Complexity> complexity_of(const SurfaceSummary& summary) {
    constexpr int samples = 720;
    if (!summary.impedance || !summary.period) return std::nullopt;
    Complexity result;
    for (int i = 0; i < samples; ++i) {
        const Complex z = result.impedances.emplace_back(summary.impedance((i + 0.5) / samples));
        result.needs_gain |= z.real() < -1e-6 * std::abs(z);
        result.needs_loss |= z.real() > 1e-6 * std::abs(z);
    }
    const auto [lowest, highest] = std::ranges::minmax(result.impedances, {}, [](Complex z) { return z.imag(); });
    const bool has_pole = !(std::abs(summary.impedance(1e-12)) < 1e11);
    result.min_reactance = has_pole ? -INFINITY : lowest.imag();
    result.max_reactance = has_pole ? INFINITY : highest.imag();
    return result;
}

bool amplifies(const Surface& surface) {
    if (const std::optional<Complexity> needs = complexity_of(surface.summary())) return needs->needs_gain;
    if (const std::shared_ptr<const Stack>& stack = surface.summary().stack) {
        return std::ranges::any_of(stack->sheets(), [](const PatternedSheet& sheet) {
            return std::ranges::any_of(sheet.impedances, [](Complex z) { return z.real() < 0; });
        });
    }
    return sent_on_at_most(surface.scatter(surface.summary().design)) > doubtful_reflected_fraction;
}

std::string describe(const Complexity& complexity) {
    const std::array needs{"passive, lossless", "passive, lossy", "needs gain", "needs gain and loss"};
    const std::string range =
        std::isfinite(complexity.max_reactance)
            ? fmt::format("{:.0f} to {:.0f} ohm", complexity.min_reactance, complexity.max_reactance)
            : "unbounded";
    return fmt::format("{}; reactance {}", needs[(complexity.needs_gain ? 2 : 0) + (complexity.needs_loss ? 1 : 0)],
                       range);
}

}  // namespace risray
