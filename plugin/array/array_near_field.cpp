#include "plugin/array/array_near_field.hpp"

#include <atomic>
#include <mutex>
#include <stdexcept>

#include "plugin/array/array_far_field.hpp"
#include "plugin/array/array_sum.hpp"

namespace risray {
namespace {

/// The channels are summed two or three at a time.
struct ChannelGroup {
    int first, count;
};

template <class Visit>
void for_each_group(int channels, const Visit& visit) {
    for (int first = 0; first < channels;) {
        const int count = channels - first == 4 ? 2 : std::min(channels - first, PackedWaves::max_channels);
        visit(ChannelGroup{first, count});
        first += count;
    }
}

double variation_from(const Vec3& origin, const AntennaArray& array) {
    constexpr double most = 4;  // which is reached only inside the model's nearest distance
    const Vec2 size = array.grid().size();
    return std::min(length(size) / 2 / distance_to_tile(origin, size) / array.pattern_width(), most);
}

/// What a group of channels makes of `wave`, without its fast phase. With a `source`, they send that one's wave on.
Wave on_the_channels(const AntennaArray& array, const Wave& wave, ChannelGroup group, const Vec3* source = nullptr) {
    double variation = std::max(wave.pattern.variation(), variation_from(wave.origin, array));
    if (source != nullptr && array.sends_by_incidence())
        variation = std::max(variation, variation_from(*source, array));
    AntennaArray::Patterns patterns;
    const auto weights = [&, area = array.grid().area()](Vec2 point) {
        const Vec3 here{point.x, point.y, 0};
        const double distance = length(wave.origin - here);
        const Vec3 direction = (wave.origin - here) / distance;
        if (source != nullptr) {
            array.sending(unit(*source - here), direction, patterns);
        } else {
            array.receiving(direction, patterns);
        }
        const CVec2 field = std::sqrt(area * direction.z) / distance * to_ludwig(wave.pattern(point), direction);
        const CVec2* own = &patterns[group.first];
        return CVec3{dot(own[0], field), dot(own[1], field), group.count > 2 ? dot(own[2], field) : 0};
    };
    return {wave.origin, AperturePattern(array.grid().size(), variation, std::cref(weights)), wave.visible};
}

Eigen::MatrixXcd sampled(const AntennaArray& array, const Wave& wave, const Vec3* source) {
    const AntennaGrid& grid = array.grid();
    Eigen::MatrixXcd waves = Eigen::MatrixXcd::Zero(grid.count(), array.channels());
    for_each_group(array.channels(), [&](ChannelGroup group) {
        const Wave weights = on_the_channels(array, wave, group, source);
        if (!(weights.pattern.peak() > 0)) return;
        PackedWaves terms(grid, group.count);
        sample_terms(grid, weights, 1 / weights.pattern.peak(), terms);
        terms.unpack(&waves(0, group.first), weights.pattern.peak() * lag(grid.wavenumber * length(wave.origin)));
    });
    return waves;
}

class LitArray final : public CachingReradiation {
public:
    LitArray(std::shared_ptr<const AntennaArray> array, Vec2 size, Wave source)
        : array_(std::move(array)), size_(size), source_(std::move(source)) {}

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        for (std::size_t i = 0; i < observers.size(); ++i)
            amplitudes[i] = observers[i].origin.z > 0 ? received_by(observers[i]) : 0;
    }

    void add_by_element(const Wave& observer, std::span<Complex> sums) const override {
        if (std::ssize(sums) != array_->element_of(array_->grid().count() - 1) + 1)
            throw std::invalid_argument("one sum for each element");
        if (!(observer.origin.z > 0)) return;
        Eigen::MatrixXcd parts(array_->grid().count(), array_->channels());
        for (Eigen::Index first = 0; const PackedWaves& group : sent().groups) {
            group.unpack(&parts(0, first), sent().peak * reception_factor(array_->grid()));
            first += group.channels();
        }
        parts.array() *= sampled(*array_, observer, &source_.origin).array();
        for (int antenna = 0; antenna < parts.rows(); ++antenna)
            sums[array_->element_of(antenna)] += parts.row(antenna).sum();
    }

    double reflected_fraction() const override {
        return PlaneWaveResponse(array_, size_, unit(source_.origin), polarization(), circuit_tolerance).radiated();
    }

    double sent_on_at_most() const override {
        const std::optional<double> bound = array_->sent_on_at_most(unit(source_.origin), polarization());
        return bound ? *bound : reflected_fraction();
    }

    double truncation_error() const override { return array_->error(); }
    std::size_t cached_bytes() const override { return cached_bytes_; }

    void drop_idle_patches() const override {
        if (sent_->is_used.exchange(false)) return;
        sent_.emplace();
        cached_bytes_ = 0;
    }

private:
    struct Sent {
        std::once_flag solved;
        std::atomic<bool> is_used;
        std::vector<PackedWaves> groups;  // over the peak
        double peak;
    };

    CVec2 polarization() const {
        const CVec2 field = to_ludwig(source_.pattern({}), unit(source_.origin));
        return squared_norm(field) > 1e-200 ? field / std::sqrt(squared_norm(field)) : CVec2{};
    }

    const Sent& sent() const {
        std::call_once(sent_->solved, [&] {
            const Eigen::MatrixXcd waves = array_->respond(received_waves(*array_, source_), circuit_tolerance);
            sent_->peak = std::sqrt(waves.cwiseAbs2().maxCoeff());
            for_each_group(array_->channels(), [&](ChannelGroup group) {
                PackedWaves& packed = sent_->groups.emplace_back(array_->grid(), group.count);
                if (sent_->peak > 0) packed.pack(&waves(0, group.first), 1 / sent_->peak);
                cached_bytes_ += packed.bytes();
            });
        });
        if (!sent_->is_used.load(std::memory_order_relaxed)) sent_->is_used = true;
        return *sent_;
    }

    Complex received_by(const Wave& observer) const {
        const AntennaGrid& grid = array_->grid();
        const Sent& own = sent();
        Complex sum;
        for (int first = 0; const PackedWaves& group : own.groups) {
            const Wave weights = on_the_channels(*array_, observer, {first, group.channels()}, &source_.origin);
            const double peak = weights.pattern.peak();
            if (peak > 0) sum += peak * sum_terms(grid, weights, 1 / peak, group);
            first += group.channels();
        }
        return own.peak * reception_factor(grid) * lag(grid.wavenumber * length(observer.origin)) * sum;
    }

    std::shared_ptr<const AntennaArray> array_;
    Vec2 size_;
    Wave source_;
    mutable std::optional<Sent> sent_{std::in_place};
    mutable std::atomic<std::size_t> cached_bytes_ = 0;
};

}  // namespace

Eigen::MatrixXcd received_waves(const AntennaArray& array, const Wave& source) {
    return sampled(array, source, nullptr);
}

std::unique_ptr<const CachingReradiation> illuminate_array(std::shared_ptr<const AntennaArray> array, Vec2 size,
                                                           const Wave& source) {
    return std::make_unique<LitArray>(std::move(array), size, source);
}

}  // namespace risray
