#include "scene/sums/link_sums.hpp"

#include <utility>

#include "scene/fields/locking.hpp"

namespace risray {
namespace {

/// The sums of one link while its paths come in.
class OpenLink {
public:
    explicit OpenLink(std::size_t variants) : by_tiles_(variants) {}

    void add(const Arrival& arrival, bool has_tiles) {
        if (arrival.tiles.empty()) {
            bare_.add(arrival);
            bare_.add_mean(arrival.unlocked_power);
            if (has_tiles) {
                shadowed_.add(arrival, arrival.shadow.field);
                shadowed_.add_mean(arrival.unlocked_power * std::norm(arrival.shadow.mean));
            }
        } else {
            by_tiles_[arrival.variant].add(arrival);
            by_tiles_[arrival.variant].add_mean(arrival.unlocked_power);
            by_tiles_[arrival.variant].add_through_tiles(arrival.unlocked_power);
        }
        for (const auto& [ray, amplitude] : arrival.locked) {
            order_.push_back({ray, arrival.length, static_cast<Index>(parts_.size())});
            parts_.push_back({arrival.variant, amplitude, arrival.shadow.mean});
        }
    }

    // The parts that are locked to one ray add as fields, and the rays as powers. A hollow surface may reflect several
    // rays, which their lengths tell apart.
    void close(double wavenumber) {
        std::ranges::sort(order_);
        std::vector<Ports> by_variant(by_tiles_.size());
        for (auto at = order_.begin(); at != order_.end();) {
            Ports bare;
            Ports shadowed;
            bool passes_a_tile = false;
            double longest = infinity;
            for (const StepsKey ray = at->ray; at != order_.end() && at->ray == ray; ++at) {
                const auto& [variant, amplitude, shadow] = parts_[at->part];
                if (variant == no_index) {
                    if (at->length > longest) break;
                    longest = at->length + last_locked_phase / wavenumber;
                    bare += amplitude;
                    shadowed += shadow * amplitude;
                } else {
                    by_variant[variant] += amplitude;
                    passes_a_tile = true;
                }
            }
            bare_.add_mean(power(bare));
            shadowed_.add_mean(power(shadowed));
            for (std::size_t i = 0; passes_a_tile && i < by_variant.size(); ++i) {
                const Ports own = std::exchange(by_variant[i], {});
                by_tiles_[i].add_mean(power(shadowed + own) - power(shadowed));
                by_tiles_[i].add_through_tiles(power(own));
            }
        }
    }

    const PowerSum& bare() const { return bare_; }

    PowerSum with_tiles(Index variant) const {
        PowerSum sum = shadowed_;
        sum.merge(by_tiles_[variant]);
        return sum;
    }

private:
    struct Part {
        Index variant;
        Ports amplitude;
        Complex shadow;
    };

    struct Rank {
        StepsKey ray;
        double length;
        Index part;

        auto operator<=>(const Rank&) const = default;
    };

    PowerSum bare_, shadowed_;
    std::vector<PowerSum> by_tiles_;
    std::vector<Part> parts_;
    std::vector<Rank> order_;
};

}  // namespace

LinkSums sum_exact_paths(const FieldSolver& fields, Selection receivers, std::span<const Antenna* const> antennas,
                         const ArrivalSink& visit, const Shortlist* shortlist) {
    const std::span<const Variant> variants = fields.variants();
    const std::size_t transmitters = fields.scene().transmitters.size();
    const bool has_tiles = !fields.paths().site().plates.empty();
    LinkSums sums(fields, fields.paths().receivers().points(receivers.batch).size());
    std::vector<std::optional<OpenLink>> links(sums.receivers() * transmitters);
    const auto add = [&](const Arrival& arrival) {
        std::optional<OpenLink>& link = links[arrival.slot * transmitters + arrival.transmitter];
        if (!link) link.emplace(variants.size());
        link->add(arrival, has_tiles);
        if (visit) visit(arrival);
    };
    fields.solve(receivers, antennas, add, shortlist);
    for (std::size_t i = 0; i < links.size(); ++i) {
        std::optional<OpenLink>& link = links[i];
        if (!link) continue;
        link->close(fields.medium().wavenumber());
        sums.of(no_index, 0, sums.receivers())[i] = link->bare();
        for (Index variant = 0; variant < variants.size(); ++variant)
            sums.of(variant, 0, sums.receivers())[i] =
                variants[variant].tiles.empty() ? link->bare() : link->with_tiles(variant);
    }
    return sums;
}

}  // namespace risray
