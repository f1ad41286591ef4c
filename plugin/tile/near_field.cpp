#include "plugin/tile/near_field.hpp"

#include <algorithm>
#include <mutex>
#include <stdexcept>

#include "plugin/tile/patch_cutter.hpp"
#include "plugin/tile/response_field.hpp"

namespace risray {
namespace {

// Patches along the tile's longer side. The coarsest grid fills one SIMD block.
constexpr std::array divisions{4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256, 384};
constexpr double max_bend = 0.2;            // rad of quadratic phase from a patch's centre to its edge
constexpr double max_subtense = 0.04;       // a patch's half-size over the observer's distance
constexpr double current_tolerance = 0.01;  // of the strongest incident field
constexpr int divisions_when_shadowed = 16;

bool contains(const Outline& outline, Vec2 point) {
    Vec2 from = outline.back();
    for (const Vec2 to : outline) {
        if (cross(to - from, point - from) < -1e-12 * length(to - from)) return false;
        from = to;
    }
    return true;
}

// A weight that is linear on each patch must follow the pattern, and the shadow's edges.
int divisions_to_follow(const Wave& wave) {
    const int nodes = wave.pattern.nodes();
    return std::max(nodes > 2 ? 4 * (nodes - 1) : 1, wave.visible.empty() ? 1 : divisions_when_shadowed);
}

class LitGrating final : public Reradiation {
public:
    LitGrating(Grating grating, Vec2 size, double wavenumber, Wave source)
        : grating_(std::move(grating)),
          size_(size),
          wavenumber_(wavenumber),
          source_(std::move(source)),
          responses_(grating_, size, source_.origin),
          source_distance_(clearance(source_)) {
        for (const int order : responses_.orders()) shifts_.push_back(grating_.shift(order));
        for (const CVec3& term : source_.pattern.coefficients()) peak_ += squared_norm(term);
        peak_ = std::sqrt(peak_) / source_distance_;
    }

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        std::ranges::transform(observers, amplitudes.begin(), [&](const Wave& observer) {
            return observer.origin.z > 0 && peak_ > 0 ? patches_for(observer).received_by(observer) : 0;
        });
    }

    double reflected_fraction() const override {
        const Vec3 direction = -unit(source_.origin);
        const CVec2 incident = grating_.to_profile(across(source_.pattern({}), direction).xy());
        if (!(squared_norm(incident) > 1e-200)) return 0;
        Responses responses;
        responses_.interpolate({}, responses);
        double sum = 0;
        for (const OrderResponse& response : responses) {
            sum += power_fraction(response, grating_.to_profile(direction.xy()), incident);
        }
        return sum;
    }

    double truncation_error() const override { return responses_.truncation_error(); }

private:
    struct Level {
        std::once_flag built;
        std::optional<PatchSet> patches;
    };

    // Inside the model's limit nothing is promised, so patches stop shrinking there.
    double clearance(const Wave& wave) const {
        return std::max(distance_to_tile(wave.origin, size_), 10 * pi / wavenumber_);
    }

    const PatchSet& patches_for(const Wave& observer) const {
        const double distance = clearance(observer);
        const double for_phase = std::sqrt(2 * max_bend / (wavenumber_ * (1 / source_distance_ + 1 / distance)));
        const double for_amplitude = std::max(max_subtense * distance, pi / (2 * wavenumber_));
        const double needed =
            std::max<double>({std::max(size_.x, size_.y) / (2 * std::min(for_phase, for_amplitude)),
                              1.0 * divisions_to_follow(source_), 1.0 * divisions_to_follow(observer)});
        const auto* const count = std::lower_bound(divisions.begin(), divisions.end() - 1, needed);
        Level& level = levels_[count - divisions.begin()];
        std::call_once(level.built, [&] { level.patches = cut(*count); });
        return *level.patches;
    }

    PatchSet cut(int count) const {
        Responses responses;
        const auto sampler = [&](Vec2 point, std::span<Currents> currents) {
            std::ranges::fill(currents, Currents{});
            const auto covers = [&](const Outline& outline) { return contains(outline, point); };
            if (!source_.visible.empty() && std::ranges::none_of(source_.visible, covers)) return;
            const Vec3 ray = Vec3{point.x, point.y, 0} - source_.origin;
            const Vec3 direction = unit(ray);
            const CVec3 field = across(source_.pattern(point), direction) / length(ray);
            responses_.interpolate(point, responses);
            for (std::size_t i = 0; i < currents.size(); ++i) {
                if (!propagates(direction.xy() + shifts_[i])) continue;
                currents[i] = grating_.currents(responses_.orders()[i], responses[i], direction, field);
            }
        };
        PatchSet patches(size_, wavenumber_, source_.origin, shifts_, peak_);
        cut_into_patches(sampler, count, current_tolerance * peak_, patches);
        return patches;
    }

    Grating grating_;
    Vec2 size_;
    double wavenumber_;
    Wave source_;
    ResponseField responses_;
    double source_distance_;
    std::vector<Vec2> shifts_;
    double peak_ = 0;
    mutable std::array<Level, divisions.size()> levels_;  // cut on first use
};

}  // namespace

std::unique_ptr<const Reradiation> illuminate_grating(const Grating& grating, Vec2 size, double wavenumber,
                                                      const Wave& source) {
    if (!(source.origin.z > 0 && std::isfinite(length(source.origin)))) {
        throw std::invalid_argument("the source must be in front of the tile");
    }
    return std::make_unique<LitGrating>(grating, size, wavenumber, source);
}

double nearest_valid_distance(Vec2 size, double wavenumber) {
    const double finest_half = std::max(size.x, size.y) / (2 * divisions.back());
    return std::max(20 * pi / wavenumber, wavenumber * square(finest_half) / max_bend);
}

}  // namespace risray
