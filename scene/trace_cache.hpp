// What was traced is kept under a digest of all that it depends on. So a change to a scene drops just what it must, and
// a kept result has the bits of a fresh one.
#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "scene/description/fingerprint.hpp"

namespace risray {

/// All the scenes that stem from one reading of a file share one. Any threads may use it.
class TraceCache {
public:
    static constexpr std::size_t usual_bytes = std::size_t{256} << 20U;

    /// It keeps things only for as long as such a result lives. A question keeps up to `bytes_to_keep` of rays, and as
    /// much of beams.
    [[nodiscard]] std::shared_ptr<void> keep(std::size_t bytes_to_keep);

private:
    friend class Lease;
    struct Store;

    std::mutex mutex_;
    std::weak_ptr<Store> store_;
};

/// One question's use of a cache. What it has used is kept until the next question of its kind has been answered.
class Lease {
public:
    /// With a null or idle cache, it keeps nothing.
    explicit Lease(TraceCache* cache = nullptr, std::size_t kind = 0);
    ~Lease();
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;

    bool keeps() const { return store_ != nullptr; }
    std::size_t bytes_to_keep() const;

    /// Null if there is none. Keys of different types must differ.
    template <class T>
    std::shared_ptr<const T> find(const Fingerprint& key) {
        return std::static_pointer_cast<const T>(find_any(key));
    }
    void put(const Fingerprint& key, const std::shared_ptr<const void>& value);

    template <class Make, class T = std::invoke_result_t<Make>>
    std::shared_ptr<const T> find_or_make(const Fingerprint& key, Make make) {
        std::shared_ptr<const T> value = find<T>(key);
        if (!value) put(key, value = std::shared_ptr<const T>(new T(make())));  // NOLINT(*-make-shared): T may not move
        return value;
    }

private:
    std::shared_ptr<const void> find_any(const Fingerprint& key);

    std::shared_ptr<TraceCache::Store> store_;
    std::size_t kind_;
    int exceptions_ = std::uncaught_exceptions();
    std::map<std::uint64_t, std::shared_ptr<const void>> held_;
};

}  // namespace risray
