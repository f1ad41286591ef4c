#include "scene/trace_cache.hpp"

#include <algorithm>
#include <list>

namespace risray {

struct TraceCache::Store {
    /// What the last question of one kind has used. One that was stopped has used only some, so it displaces no other.
    struct Shelf {
        std::size_t kind;
        bool was_stopped;
        std::map<std::uint64_t, std::shared_ptr<const void>> held;
    };
    static constexpr std::size_t max_shelves = 8;

    std::mutex mutex;
    std::size_t bytes_to_keep = 0;
    std::list<Shelf> shelves;  // the latest first
};

std::shared_ptr<void> TraceCache::keep(std::size_t bytes_to_keep) {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<Store> store = store_.lock();
    if (store) return store;
    store_ = store = std::make_shared<Store>();
    store->bytes_to_keep = bytes_to_keep;
    return store;
}

Lease::Lease(TraceCache* cache, std::size_t kind) : kind_(kind) {
    if (cache == nullptr) return;
    const std::lock_guard lock(cache->mutex_);
    store_ = cache->store_.lock();
}

Lease::~Lease() {
    if (held_.empty()) return;
    const bool was_stopped = std::uncaught_exceptions() > exceptions_;
    const std::lock_guard lock(store_->mutex);
    store_->shelves.remove_if(
        [&](const auto& shelf) { return shelf.kind == kind_ && (shelf.was_stopped || !was_stopped); });
    store_->shelves.push_front({kind_, was_stopped, std::move(held_)});
    if (store_->shelves.size() > TraceCache::Store::max_shelves) store_->shelves.pop_back();
}

std::size_t Lease::bytes_to_keep() const { return store_ ? store_->bytes_to_keep : 0; }

std::shared_ptr<const void> Lease::find_any(const Fingerprint& key) {
    if (!store_) return nullptr;
    const std::lock_guard lock(store_->mutex);
    if (const auto own = held_.find(key.value()); own != held_.end()) return own->second;
    for (const auto& shelf : store_->shelves) {
        if (const auto kept = shelf.held.find(key.value()); kept != shelf.held.end())
            return held_[key.value()] = kept->second;
    }
    return nullptr;
}

void Lease::put(const Fingerprint& key, const std::shared_ptr<const void>& value) {
    if (!store_) return;
    const std::lock_guard lock(store_->mutex);
    held_[key.value()] = value;
}

}  // namespace risray
