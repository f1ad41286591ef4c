#pragma once

#include "scene/fields/field_solver.hpp"
#include "scene/sums/power_sum.hpp"

namespace risray {

/// A sum for each variant, receiver and transmitter. The variant no_index is the scene without tiles.
class LinkSums {
public:
    LinkSums(const FieldSolver& fields, std::size_t receivers)
        : variants_(fields.variants().size()),
          receivers_(receivers),
          transmitters_(fields.scene().transmitters.size()),
          sums_((variants_ + 1) * receivers * transmitters_) {}

    std::size_t receivers() const { return receivers_; }

    /// By receiver, then by transmitter.
    std::span<PowerSum> of(Index variant, std::size_t first_receiver, std::size_t count = 1) {
        return {&sums_[place(variant, first_receiver)], count * transmitters_};
    }
    const PowerSum& at(Index variant, std::size_t receiver, Index transmitter) const {
        return sums_[place(variant, receiver) + transmitter];
    }

    /// One receiver's sums, of every variant and of none.
    std::vector<PowerSum> all_at(std::size_t receiver) const {
        std::vector<PowerSum> all;
        for (Index variant = 0; variant <= variants_; ++variant)
            std::copy_n(&sums_[place(variant, receiver)], transmitters_, std::back_inserter(all));
        return all;
    }
    void set_all_at(std::size_t receiver, std::span<const PowerSum> all) {
        for (Index variant = 0; variant <= variants_; ++variant)
            std::copy_n(&all[variant * transmitters_], transmitters_, &sums_[place(variant, receiver)]);
    }

private:
    std::size_t place(Index variant, std::size_t receiver) const {
        return ((variant == no_index ? variants_ : variant) * receivers_ + receiver) * transmitters_;
    }

    std::size_t variants_, receivers_, transmitters_;
    std::vector<PowerSum> sums_;
};

/// The exact paths to some receivers of a batch, by slot. `visit` sees each on the way.
LinkSums sum_exact_paths(const FieldSolver& fields, Selection receivers, std::span<const Antenna* const> antennas,
                         const ArrivalSink& visit = {}, const Shortlist* shortlist = nullptr);

}  // namespace risray
