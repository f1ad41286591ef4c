// Among several transmitters, most paths by way of tiles could not change a sum of powers even with their beams on it.
#pragma once

#include "scene/fields/field_solver.hpp"

namespace risray {

/// Judges the pairs of legs to one batch by what its receivers get directly. It keeps all those of a best server.
class Sieve {
public:
    Sieve(const Scene& scene, std::size_t receivers);

    void add_direct(const Arrival& arrival);
    /// After the last direct path.
    void close();

    bool keeps(const Junction& at, Index variant, const Tile& tile) const;

private:
    const Scene& scene_;
    std::vector<double> gains_;  // by slot, then by transmitter: direct ones, and once it is closed the least to keep
};

}  // namespace risray
