#pragma once

#include "plugin/surface.hpp"

namespace risray {

/// One that keeps the patches that it has cut. Dropping them changes no result.
class CachingReradiation : public Reradiation {
public:
    virtual std::size_t cached_bytes() const = 0;

    /// Frees what no query has used since the last call. No query may run meanwhile.
    virtual void drop_idle_patches() const = 0;
};

}  // namespace risray
