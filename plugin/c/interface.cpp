#include <algorithm>
#include <cstdio>
#include <list>
#include <mutex>
#include <stdexcept>

#include "plugin/c/described_tile.hpp"
#include "plugin/models/c_vectors.hpp"

using namespace risray;

struct risray_tile {
public:
    explicit risray_tile(std::shared_ptr<const Surface> surface) : surface_(std::move(surface)) {}

    const Surface& surface() const { return *surface_; }

    /// Lighting a tile costs as much as hundreds of observers, so the latest sources are kept between calls.
    std::shared_ptr<const Reradiation> lit_by(const Vec3& origin, const CVec3& pattern) const {
        constexpr std::size_t max_kept = 32;
        std::unique_lock lock(mutex_);
        const auto known =
            std::ranges::find_if(kept_, [&](const Kept& k) { return k.origin == origin && k.pattern == pattern; });
        if (known != kept_.end()) {
            kept_.splice(kept_.begin(), kept_, known);
            return known->lit;
        }
        lock.unlock();
        const std::shared_ptr<const Reradiation> lit = surface_->illuminate({origin, pattern});
        lock.lock();
        kept_.push_front({origin, pattern, lit});
        if (kept_.size() > max_kept) kept_.pop_back();
        return lit;
    }

private:
    struct Kept {
        Vec3 origin;
        CVec3 pattern;
        std::shared_ptr<const Reradiation> lit;
    };

    std::shared_ptr<const Surface> surface_;
    mutable std::mutex mutex_;
    mutable std::list<Kept> kept_;  // the latest first
};

namespace {

constexpr const char* unsettled = "the orders do not settle for this wave";

constexpr const char* ill_conditioned = "the system for the orders is ill-conditioned, so their powers may be false";

// `work` returns its doubt, or nothing.
template <class Work>
risray_status guarded(risray_message* message, Work work) noexcept {
    const auto report = [&](risray_status status, const char* text) {
        if (message != nullptr) std::snprintf(message->text, sizeof message->text, "%s", text);
        return status;
    };
    try {
        const std::string doubt = work();
        return report(doubt.empty() ? RISRAY_OK : RISRAY_DOUBTFUL, doubt.c_str());
    } catch (const std::invalid_argument& error) {
        return report(RISRAY_BAD_INPUT, error.what());
    } catch (const std::bad_alloc&) {
        return report(RISRAY_OUT_OF_MEMORY, "out of memory");
    } catch (const std::exception& error) {
        return report(RISRAY_FAILED, error.what());
    } catch (...) {
        return report(RISRAY_FAILED, "an unknown failure");
    }
}

void require(bool holds, const char* cause) {
    if (!holds) throw std::invalid_argument(cause);
}

bool is_too_near(const SurfaceSummary& summary, const Vec3& point) {
    return distance_to_tile(point, summary.size) < summary.nearest_distance;
}

}  // namespace

int32_t risray_interface_version() { return RISRAY_INTERFACE_VERSION; }

risray_status risray_tile_create(const risray_description* description, risray_tile** tile, risray_message* message) {
    return guarded(message, [&] {
        require(description != nullptr && tile != nullptr, "the description or the place for the tile is null");
        *tile = nullptr;
        *tile = new risray_tile(described_tile(*description));
        return "";
    });
}

void risray_tile_destroy(risray_tile* tile) { delete tile; }

risray_status risray_tile_orders(const risray_tile* tile, const risray_plane_wave* wave, risray_order* orders,
                                 size_t capacity, size_t* count, risray_message* message) {
    return guarded(message, [&] {
        require(tile != nullptr && wave != nullptr && count != nullptr && (orders != nullptr || capacity == 0),
                "the tile, the wave, the orders or the count is null");
        const double angle = std::abs(wave->incidence);
        require((angle < 90 || (tile->surface().summary().transmits && angle > 90 && angle <= 180)) &&
                    std::isfinite(wave->azimuth),
                "the incidence must lie between -90 and 90 degrees, and the azimuth must be finite");
        require(wave->polarization == RISRAY_TE || wave->polarization == RISRAY_TM,
                "the polarization must be RISRAY_TE or RISRAY_TM");
        const Scattering scattering =
            tile->surface().scatter({radians(wave->incidence), radians(wave->azimuth),
                                     wave->polarization == RISRAY_TE ? Polarization::te : Polarization::tm});
        std::vector<Harmonic> all = scattering.harmonics;
        all.insert(all.end(), scattering.transmitted_harmonics.begin(), scattering.transmitted_harmonics.end());
        *count = all.size();
        for (std::size_t i = 0; i < std::min(capacity, *count); ++i) {
            const Harmonic& harmonic = all[i];
            orders[i] = {harmonic.order, {}, {}, harmonic.power_fraction, scattering.truncation_error};
            to_c(harmonic.direction, orders[i].direction);
            to_c(harmonic.field, orders[i].field);
        }
        if (scattering.condition > doubtful_condition) return ill_conditioned;
        return scattering.truncation_error > doubtful_truncation_error ? unsettled : "";
    });
}

risray_status risray_tile_evaluate(const risray_tile* tile, const risray_query* queries, size_t count,
                                   risray_field* fields, risray_message* message) {
    return guarded(message, [&] {
        require(tile != nullptr && (count == 0 || (queries != nullptr && fields != nullptr)),
                "the tile, the queries or the fields are null");
        const SurfaceSummary& summary = tile->surface().summary();
        std::string first_doubt;
        for (std::size_t i = 0; i < count; ++i) {
            const auto about = [i](const char* cause) { return "query " + std::to_string(i) + ": " + cause; };
            const Vec3 source = from_c(queries[i].source);
            const Vec3 observer = from_c(queries[i].observer);
            const CVec3 pattern = from_c(queries[i].pattern);
            if (!(length(source) + length(observer) < 1e15 && std::isfinite(squared_norm(pattern)))) {
                throw std::invalid_argument(about("a number is not finite, or a point is beyond 1e15 m"));
            }
            fields[i] = {};
            if (summary.transmits ? source.z * observer.z == 0 : source.z <= 0 || observer.z <= 0) continue;
            const std::shared_ptr<const Reradiation> lit = tile->lit_by(source, pattern);
            to_c(lit->field({&observer, 1})[0], fields[i].electric);
            if (!first_doubt.empty()) continue;
            if (lit->truncation_error() > doubtful_truncation_error)
                first_doubt = about(lit->condition() > doubtful_condition ? ill_conditioned : unsettled);
            if (is_too_near(summary, source) || is_too_near(summary, observer))
                first_doubt = about("an end is too near to the tile");
        }
        return first_doubt;
    });
}

double risray_tile_nearest_distance(const risray_tile* tile) {
    return tile == nullptr ? NAN : tile->surface().summary().nearest_distance;
}
