#include "plugin/tile/near_field.hpp"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <stdexcept>

#include "plugin/tile/patch_cutter.hpp"
#include "plugin/tile/response_field.hpp"
#include "plugin/tile/response_table.hpp"

namespace risray {
namespace {

// Patches along the tile's longer side. The coarsest grid fills the SIMD lanes once.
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
    if (wave.pattern.is_piecewise())
        return static_cast<int>(std::min<double>(11 * wave.pattern.variation(), divisions.back()));
    const int nodes = wave.pattern.nodes();
    return std::max(nodes > 2 ? 4 * (nodes - 1) : 1, wave.visible.empty() ? 1 : divisions_when_shadowed);
}

// Physical optics is not reciprocal: it depends on the end whose wave the surface is solved for. So that is always the
// end with the lower score, whichever sends. A wave that curves across the tile is a poor choice, since each point is
// solved for a plane one. Otherwise the end nearer to the design's source is taken.
double score_of_an_end(const Vec3& origin, Vec2 size, const Vec3& design) {
    constexpr double plane_enough = 0.1;  // rad, from the tile's centre to its corner
    return length(unit(origin) - design) + 12 * std::max(0.0, length(size) / 2 / length(origin) - plane_enough);
}

class LitSurface final : public CachingReradiation {
public:
    /// The far side of a surface that transmits has no incident wave on it.
    LitSurface(LocalSurface surface, Vec2 size, double wavenumber, Wave source, bool is_far_side = false)
        : surface_(std::move(surface)),
          size_(size),
          wavenumber_(wavenumber),
          source_(std::move(source)),
          is_far_side_(is_far_side),
          responses_(surface_, size, source_.origin) {
        for (std::optional<Level>& level : levels_) level.emplace();
        if (surface_.retracing) score_ = score_of_an_end(source_.origin, size, surface_.retracing->design);
        peak_ = source_.pattern.peak() / clearance(source_);
        // A lens bends the phase of order n by n times its own curvature. Orders beyond the second are weak.
        double lens = 0;
        for (int node = 0; node < 9; ++node) {
            const AddedPath added = surface_.added_path(Rectangle{{}, size / 2}.node(node));
            lens = std::max({lens, std::abs(added.xx), std::abs(added.yy)});
        }
        const std::vector<int>& orders = responses_.orders();
        curvature_ = 1 / clearance(source_) + std::min(2, std::max(-orders.front(), orders.back())) * lens;
    }

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        std::ranges::transform(observers, amplitudes.begin(), [&](const Wave& observer) {
            return observer.origin.z > 0 && peak_ > 0 ? received_by(observer) : 0;
        });
    }

    double reflected_fraction() const override {
        const Vec3 direction = -unit(source_.origin);
        const CVec2 incident = source_.tangential_field();
        if (!(squared_norm(incident) > 1e-200)) return 0;
        Responses responses;
        responses_.interpolate({}, responses);
        double sum = 0;
        for (const OrderResponse& response : responses) sum += power_fraction(response, direction.xy(), incident);
        return sum;
    }

    double truncation_error() const override { return surface_.truncation_error; }
    double condition() const override { return surface_.condition; }

    std::size_t cached_bytes() const override { return cached_bytes_; }

    void drop_idle_patches() const override {
        for (std::optional<Level>& level : levels_) {
            if (level->is_used.exchange(false)) continue;
            if (level->patches) cached_bytes_ -= level->patches->bytes();
            level.emplace();
        }
    }

private:
    struct Level {
        std::once_flag built;
        std::atomic<bool> is_used;
        std::optional<PatchSet> patches;
    };

    // Inside the model's limit nothing is promised, so patches stop shrinking there.
    double clearance(const Wave& wave) const {
        return std::max(distance_to_tile(wave.origin, size_), 10 * pi / wavenumber_);
    }

    // So near, a wave varies without bound across the tile, and patches of half a wavelength must do.
    double divisions_for(const Wave& wave) const {
        const bool is_too_near = distance_to_tile(wave.origin, size_) < clearance(wave);
        const double half_waves = std::max(size_.x, size_.y) * wavenumber_ / pi;
        return std::min<double>(divisions_to_follow(wave), is_too_near ? half_waves : divisions.back());
    }

    // It fades from one end to the other, so that a map has no step.
    double backward_share(const Wave& observer) const {
        constexpr double fade = 0.1;
        if (!surface_.retracing || source_.is_one_way) return 0;
        const Vec3& design = surface_.retracing->design;
        const double other = score_of_an_end(observer.origin, size_, is_far_side_ ? flipped(design) : design);
        return std::clamp(0.5 + (score_ - other) / (std::min(fade, score_ + other) + 1e-12), 0.0, 1.0);
    }

    Complex received_by(const Wave& observer) const {
        const double backward = backward_share(observer);
        Complex sum = backward < 1 ? (1 - backward) * patches_for(observer).received_by(observer) : 0;
        if (backward == 0) return sum;
        const ResponseTable& table = *(is_far_side_ ? surface_.retracing->other_side : surface_.retracing->same_side);
        const RetracedCurrents currents = table.currents(observer.origin, size_, is_far_side_);
        return sum + backward * patches_for(observer, &currents).received_by(observer, &currents);
    }

    const PatchSet& patches_for(const Wave& observer, const RetracedCurrents* retraced = nullptr) const {
        const bool is_backward = retraced != nullptr;
        const double distance = clearance(observer);
        const double for_phase = std::sqrt(2 * max_bend / (wavenumber_ * (curvature_ + 1 / distance)));
        const double for_amplitude = std::max(max_subtense * distance, pi / (2 * wavenumber_));
        const double needed = std::max<double>({std::max(size_.x, size_.y) / (2 * std::min(for_phase, for_amplitude)),
                                                divisions_for(source_), divisions_for(observer),
                                                is_backward ? 1.0 * retraced->nodes : 0.0});
        const auto* count = std::lower_bound(divisions.begin(), divisions.end() - 1, needed);
        Level& level = *levels_[2 * (count - divisions.begin()) + (is_backward ? 1 : 0)];
        std::call_once(level.built, [&] { cached_bytes_ += level.patches.emplace(cut(*count, is_backward)).bytes(); });
        if (!level.is_used.load(std::memory_order_relaxed)) level.is_used = true;
        return *level.patches;
    }

    bool is_lit(Vec2 point) const {
        const auto covers = [&](const Outline& outline) { return contains(outline, point); };
        return source_.visible.empty() || std::ranges::any_of(source_.visible, covers);
    }

    PatchSet cut(int longer_side, bool is_backward) const {
        const std::vector<int>& orders = responses_.orders();
        Responses responses;
        const auto sample = [&](Vec2 point, std::span<Currents> currents) {
            std::ranges::fill(currents, Currents{});
            if (!is_lit(point)) return;
            const Vec3 ray = Vec3{point.x, point.y, 0} - source_.origin;
            const Vec3 direction = unit(ray);
            const CVec3 field = across(source_.pattern(point), direction) / length(ray);
            if (is_backward) {
                currents[0] = {-field.xy(), cross(direction, field).xy()};
                return;
            }
            const Vec2 shift = surface_.added_path(point).slope;
            responses_.interpolate(point, responses);
            for (std::size_t i = 0; i < currents.size(); ++i) {
                if (propagates(direction.xy() + orders[i] * shift))
                    currents[i] = order_currents(orders[i] == 0 && !is_far_side_, responses[i], direction, field);
            }
        };
        const CurrentField field{sample, surface_.added_path, source_.origin, current_tolerance * peak_};
        const Vec2 least = longer_side / std::max(size_.x, size_.y) * size_;
        const auto whole = [](double count) { return std::max(1, static_cast<int>(std::ceil(count - 1e-9))); };
        PatchSet patches(size_, wavenumber_, is_backward ? std::vector{0} : orders, peak_);
        cut_into_patches(field, {whole(least.x), whole(least.y)}, patches);
        return patches;
    }

    LocalSurface surface_;
    Vec2 size_;
    double wavenumber_;
    Wave source_;
    bool is_far_side_;
    ResponseField responses_;
    double curvature_ = 0;  // of the currents' phase fronts; 1/m
    double peak_ = 0;
    double score_ = 0;
    mutable std::array<std::optional<Level>, 2 * divisions.size()> levels_;  // forward and backward; cut on first use
    mutable std::atomic<std::size_t> cached_bytes_ = 0;
};

LocalSurface far_side_of(LocalSurface surface) {
    surface.solve = [solve = std::move(surface.solve), count = surface.orders.count()](Vec2 point, Vec2 incidence) {
        Responses responses = solve(point, incidence);
        responses.erase(responses.begin(), responses.begin() + count);
        return responses;
    };
    return surface;
}

/// Each side is solved as a front, for the mirror images of whatever lies behind.
class TwoSidedSurface final : public CachingReradiation {
public:
    TwoSidedSurface(const LocalSurface& surface, Vec2 size, double wavenumber, const Wave& source)
        : lit_from_behind_(source.origin.z < 0),
          near_(surface, size, wavenumber, lit_from_behind_ ? flipped(source) : source),
          far_(far_side_of(surface), size, wavenumber, lit_from_behind_ ? flipped(source) : source, true) {}

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        for (std::size_t i = 0; i < observers.size(); ++i) {
            const bool is_behind = observers[i].origin.z < 0;
            const Wave in_front = is_behind ? flipped(observers[i]) : observers[i];
            (is_behind == lit_from_behind_ ? near_ : far_).receive({&in_front, 1}, amplitudes.subspan(i, 1));
        }
    }

    double reflected_fraction() const override { return near_.reflected_fraction(); }
    double transmitted_fraction() const override { return far_.reflected_fraction(); }
    double truncation_error() const override { return near_.truncation_error(); }
    double condition() const override { return near_.condition(); }
    std::size_t cached_bytes() const override { return near_.cached_bytes() + far_.cached_bytes(); }

    void drop_idle_patches() const override {
        near_.drop_idle_patches();
        far_.drop_idle_patches();
    }

private:
    bool lit_from_behind_;
    LitSurface near_, far_;
};

}  // namespace

std::unique_ptr<const CachingReradiation> illuminate_surface(LocalSurface surface, Vec2 size, double wavenumber,
                                                             const Wave& source) {
    if (surface.transmits) return std::make_unique<TwoSidedSurface>(surface, size, wavenumber, source);
    return std::make_unique<LitSurface>(std::move(surface), size, wavenumber, source);
}

double nearest_valid_distance(Vec2 size, double wavenumber) {
    const double finest_half = std::max(size.x, size.y) / (2 * divisions.back());
    return std::max(20 * pi / wavenumber, wavenumber * square(finest_half) / max_bend);
}

}  // namespace risray
