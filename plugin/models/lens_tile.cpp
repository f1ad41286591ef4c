#include "plugin/models/lens_tile.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/models/common.hpp"
#include "plugin/tile/far_field.hpp"
#include "plugin/tile/near_field.hpp"

namespace risray {
namespace {

// Orders count in the steering direction. Where more than these propagate, the period is so long that they are weak.
constexpr OrderRange lens_orders{-3, 3};

struct Lens {
    LocalModel model;
    Steering steering;
    double min_step;        // near a mirror's angles the response no longer changes, so the period is capped there
    AperturePattern phase;  // that the pattern's shift takes out, as x
    double ratio = 1;       // of this frequency to the design's

    // With its wanted order.
    std::pair<Grating, int> grating_at(Vec2 point) const {
        const Steering local = local_steering(steering, point, min_step);
        return {{model(local)->retuned(ratio), local.axis()}, local.wanted_order()};
    }

    Responses solve(Vec2 point, Vec2 incidence, const Vec3& source) const {
        const auto [grating, sign] = grating_at(point);
        Responses responses = grating.facing(source).around(incidence, lens_orders, 1).solve(incidence);
        const double shift = std::arg(phase(point).x);
        for (auto side = responses.begin(); side != responses.end(); side += lens_orders.count()) {
            if (sign < 0) std::reverse(side, side + lens_orders.count());
            for (int order = lens_orders.first; order <= lens_orders.last; ++order) {
                OrderResponse& response = side[order - lens_orders.first];
                response = {lag(order * shift) * response.electric, lag(order * shift) * response.magnetic};
            }
        }
        return responses;
    }
};

std::unique_ptr<const CachingReradiation> illuminate_lens(const Lens& lens, const Aperture& aperture,
                                                          const Wave& source) {
    const Grating central = lens.grating_at({}).first.facing(source.origin);
    const Vec2 incidence = -unit(source.origin).xy();
    const LocalSolver solver =
        central.around(incidence, central.propagating(incidence), doubtful_truncation_error / 10);
    return illuminate_surface(
        {lens_orders, [lens, origin = source.origin](Vec2 point, Vec2 at) { return lens.solve(point, at, origin); },
         [steering = lens.steering, ratio = lens.ratio](Vec2 point) {
             return steering.added_path(point) * (1 / ratio);
         },
         solver.error_under(source.tangential_field()), solver.condition, central.model->transmits()},
        aperture.size, aperture.wavenumber(), source);
}

/// No one table serves all points of a lens, so solving it for an observer's wave takes as long as for a source's. That
/// is done only for the source that it was designed for, whose links are then the same both ways.
class LitLens final : public CachingReradiation {
public:
    LitLens(const Lens& lens, const Aperture& aperture, const Wave& source)
        : lens_(lens), aperture_(aperture), source_(source), forward_(illuminate_lens(lens, aperture, source)) {}

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        forward_->receive(observers, amplitudes);
        for (std::size_t i = 0; i < observers.size() && !source_.is_one_way && !is_at_the_focus(source_); ++i) {
            if (is_at_the_focus(observers[i]))
                illuminate_lens(lens_, aperture_, observers[i])->receive({&source_, 1}, amplitudes.subspan(i, 1));
        }
    }

    double reflected_fraction() const override { return forward_->reflected_fraction(); }
    double transmitted_fraction() const override { return forward_->transmitted_fraction(); }
    double truncation_error() const override { return forward_->truncation_error(); }
    double condition() const override { return forward_->condition(); }
    std::size_t cached_bytes() const override { return forward_->cached_bytes(); }
    void drop_idle_patches() const override { forward_->drop_idle_patches(); }

private:
    bool is_at_the_focus(const Wave& wave) const {
        const Vec3& focus = lens_.steering.foci()->from;
        return length(wave.origin - focus) < 0.005 * length(focus);
    }

    Lens lens_;
    Aperture aperture_;
    Wave source_;
    std::unique_ptr<const CachingReradiation> forward_;
};

class LensTile final : public Surface {
public:
    LensTile(const Aperture& aperture, Lens lens, SurfaceSummary summary)
        : aperture_(aperture), lens_(std::move(lens)), summary_(std::move(summary)) {
        summary_.nearest_distance = basic_summary(aperture, {}).nearest_distance;
        summary_.period = lens_.ratio * aperture.wavelength() / lens_.steering.order_step();
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        in_front(source, summary_.transmits);
        return std::make_unique<LitLens>(lens_, aperture_, source);
    }

    // The orders are those of the tile's centre.
    Scattering scatter(const PlaneWave& wave) const override {
        Scattering result =
            scatter_plane_wave(lens_.grating_at({}).first, aperture_.size, aperture_.wavenumber(), wave);
        result.far_field = scatter_by_integration(*this, aperture_.wavenumber(), wave).far_field;
        return result;
    }

    std::vector<Lobe> lobes(const Vec3& direction) const override {
        return lobes_of(lens_.grating_at({}).first, direction);
    }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        Lens lens = lens_;
        lens.ratio *= frequency / aperture_.frequency;
        return std::make_shared<LensTile>(Aperture{aperture_.size, frequency}, std::move(lens), summary_);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Aperture aperture_;
    Lens lens_;
    SurfaceSummary summary_;
};

}  // namespace

Steering local_steering(const Steering& lens, Vec2 point, double min_step) {
    if (!lens.foci()) throw std::invalid_argument("a lens needs a focusing steering");
    const Vec3 here{point.x, point.y, 0};
    return Steering::towards(lens.foci()->from - here, lens.foci()->to - here, min_step, Faces::both);
}

Complex phase_of_the_beam(const FloquetModel& model, const Steering& steering, Polarization polarization) {
    constexpr OrderRange orders{-1, 1};
    const Vec2 incidence{cross(steering.incident(), steering.axis()), dot(steering.incident(), steering.axis())};
    const std::shared_ptr<const FloquetModel> back = steering.comes_from_behind() ? model.turned() : nullptr;
    const Responses responses = (back ? *back : model).around(incidence, orders, 1).solve(incidence);
    const Matrix2& beam =
        responses[(steering.crosses() ? orders.count() : 0) + steering.wanted_order() - orders.first].electric;
    const Vec2 field = polarization == Polarization::te ? Mode(incidence).te : Mode(incidence).tm;
    return lag(-std::arg(dot(field, beam * (Complex{1} * field))));
}

std::shared_ptr<const Surface> lens_of_cells(const Aperture& aperture, LocalModel model, const Steering& steering,
                                             Polarization polarization, SurfaceSummary summary) {
    constexpr double detail = 0.1;  // rad; in which the phase may change by about one
    const auto phase_at = [&](Vec2 point) {
        const Steering local = local_steering(steering, point, least_step_of_cells);
        return CVec3{phase_of_the_beam(*model(local), local, polarization)};
    };
    const auto& [from, to] = steering.foci().value();
    const double spread = length(aperture.size) / 2 / std::min(length(from), length(to));
    AperturePattern phase(aperture.size, std::min(spread / detail, 2.0), phase_at);
    return std::make_shared<LensTile>(aperture, Lens{std::move(model), steering, least_step_of_cells, std::move(phase)},
                                      std::move(summary));
}

std::shared_ptr<const Surface> lens_tile(const Aperture& aperture, ProfileDesign design, const Steering& steering) {
    constexpr double min_step = 0.02;
    SurfaceSummary summary = basic_summary(aperture, steering);
    local_steering(steering, {}, min_step);  // refuses one that does not focus
    summary.impedance = [profile = design(steering)](double position) { return profile.impedance(position); };
    const auto model = [design](const Steering& local) { return rational_model(design(local)); };
    return std::make_shared<LensTile>(aperture, Lens{model, steering, min_step, CVec3{1}}, std::move(summary));
}

}  // namespace risray
