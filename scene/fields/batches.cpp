#include "scene/fields/batches.hpp"

#include <atomic>

#include "plugin/tile/caching_reradiation.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

constexpr std::size_t freely_cached_bytes = std::size_t{256} << 20U;

class PatchCaches {
public:
    explicit PatchCaches(const FieldSolver& fields) {
        for (Index tile = 0; tile < fields.paths().site().plates.size(); ++tile) {
            for (const Illumination& illumination : fields.illuminations(tile)) {
                for (const Lighting& lighting : illumination.lighting) add(lighting);
            }
        }
    }

    std::size_t bytes() const {
        std::size_t sum = 0;
        for (const CachingReradiation* cache : caches_) sum += cache->cached_bytes();
        return sum;
    }

    void drop_idle() const {
        for (const CachingReradiation* cache : caches_) cache->drop_idle_patches();
    }

private:
    void add(const Lighting& lighting) {
        for (const std::unique_ptr<const Reradiation>& lit : lighting) {
            if (const auto* cache = dynamic_cast<const CachingReradiation*>(lit.get())) caches_.push_back(cache);
        }
    }

    std::vector<const CachingReradiation*> caches_;
};

}  // namespace

// Only what a whole round of batches has not used is dropped, so patches that are in steady use are never cut twice.
void for_each_batch(const FieldSolver& fields, const ProgressCallback& progress,
                    const std::function<void(std::size_t batch)>& solve) {
    const std::size_t count = fields.paths().receivers().batch_count();
    const PatchCaches caches(fields);
    std::atomic<std::size_t> next = 0;
    std::atomic<std::size_t> done = 0;
    while (next < count) {
        const std::size_t room = std::max(freely_cached_bytes, caches.bytes() / 4 * 5);
        std::atomic<bool> is_full = false;
        parallel_for(count - next, [&](std::size_t /*turn*/) {
            if (is_full) return;
            solve(next++);
            progress(static_cast<double>(++done) / static_cast<double>(count));
            if (caches.bytes() > room) is_full = true;
        });
        if (is_full) caches.drop_idle();
    }
}

void for_each_batch_of_devices(
    const FieldSolver& fields, const ProgressCallback& progress,
    const std::function<void(Selection, std::span<const Index>, std::span<const Antenna* const>)>& solve) {
    const Targets& targets = fields.paths().receivers();
    for_each_batch(fields, progress, [&](std::size_t batch) {
        std::vector<const Antenna*> antennas;
        for (const Index number : targets.numbers(batch)) antennas.push_back(&fields.scene().receivers[number].antenna);
        solve({batch}, targets.numbers(batch), antennas);
    });
}

}  // namespace risray
