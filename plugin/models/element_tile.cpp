#include <algorithm>
#include <mutex>
#include <stdexcept>

#include "plugin/models/common.hpp"
#include "plugin/models/layout_spectrum.hpp"
#include "plugin/tile/near_field.hpp"

namespace risray {
namespace {

constexpr double max_elements = 1e6;

void check_grid(int columns, int rows, const ElementStates& states) {
    if (columns < 1 || rows < 1 || 1.0 * columns * rows > max_elements)
        throw std::invalid_argument("a tile takes 1 to 1 000 000 elements");
    if (states.count < 1) throw std::invalid_argument("an element needs at least one state");
}

/// Each element's currents are those of a mirror, which radiate with the obliquity (cos in + cos out) / 2. Away from
/// the mirror direction that creates power, 31 % at 70 degrees. This puts sqrt(cos in cos out) in its place, which
/// is reciprocal too and never does.
class PassiveObliquity final : public CachingReradiation {
public:
    PassiveObliquity(std::unique_ptr<const CachingReradiation> mirror, Vec2 size, const Vec3& source,
                     double reflected_fraction)
        : mirror_(std::move(mirror)), size_(size), source_(source), reflected_fraction_(reflected_fraction) {}

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        std::vector<Wave> all;
        for (const Wave& observer : observers) all.push_back(weighted(observer));
        mirror_->receive(all, amplitudes);
    }

    void add_by_element(const Wave& observer, std::span<Complex> sums) const override {
        mirror_->add_by_element(weighted(observer), sums);
    }

    double reflected_fraction() const override { return reflected_fraction_; }
    double truncation_error() const override { return 0; }
    std::size_t cached_bytes() const override { return mirror_->cached_bytes(); }
    void drop_idle_patches() const override { mirror_->drop_idle_patches(); }

private:
    Wave weighted(const Wave& observer) const {
        if (observer.origin.z <= 0) return observer;
        const double nearest = std::min(distance_to_tile(observer.origin, size_), distance_to_tile(source_, size_));
        const double variation = std::max(std::min(2.0, length(size_) / 2 / nearest), observer.pattern.variation());
        const auto pattern = [&](Vec2 point) {
            const double in = unit(source_ - Vec3{point.x, point.y, 0}).z;
            const double out = unit(observer.origin - Vec3{point.x, point.y, 0}).z;
            return 2 * std::sqrt(in * out) / (in + out) * observer.pattern(point);
        };
        return {observer.origin, AperturePattern(size_, variation, pattern), observer.visible};
    }

    std::unique_ptr<const CachingReradiation> mirror_;
    Vec2 size_;
    Vec3 source_;
    double reflected_fraction_;
};

class ElementTile final : public Surface {
public:
    ElementTile(const Aperture& aperture, ElementStates states, std::shared_ptr<const ElementLayout> layout,
                const std::optional<Steering>& steering)
        : aperture_(aperture),
          states_(std::move(states)),
          layout_(std::move(layout)),
          steering_(steering),
          summary_(basic_summary(aperture, steering)) {
        summary_.states = states_.count;
        summary_.layout = layout_;
        states_.reflection(0, aperture.frequency, 0);  // refuses a frequency that the states do not cover
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        const double incidence = std::acos(unit(in_front(source)).z);
        std::vector<double> powers(states_.count);
        const CVec3 field = across(source.pattern({}), unit(source.origin));
        const double in_tm = states_.tm_reflection ? 1 - std::norm(field.x) / (squared_norm(field) + 1e-300) : 0;
        for (int state = 0; state < states_.count; ++state) {
            powers[state] = (1 - in_tm) * std::norm(states_.reflection(state, aperture_.frequency, incidence));
            if (in_tm > 0)
                powers[state] += in_tm * std::norm(states_.tm_reflection(state, aperture_.frequency, incidence));
        }
        double reflected = 0;
        for (const int state : layout_->states)
            reflected += powers[state] / static_cast<double>(layout_->states.size());

        LocalSurface surface;
        surface.elements = {layout_->rows, layout_->columns};
        surface.solve = [aperture = aperture_, states = states_, layout = layout_](Vec2 point, Vec2 cosines) {
            const int state = layout->states[element_at(point, aperture.size, {layout->rows, layout->columns})];
            const double angle = std::asin(length(cosines));
            const Complex te = states.reflection(state, aperture.frequency, angle);
            if (!states.tm_reflection) return Responses{{te * Matrix2::identity(), te * Mode(cosines).admittance()}};
            // In the plane, this is all there is to it. Out of it, the roots keep the element passive and reciprocal.
            const Matrix2 apart{{te, 0}, {0, states.tm_reflection(state, aperture.frequency, angle)}};
            const Mode mode(cosines);
            const Complex root = std::sqrt(mode.w);
            const Matrix2 root_of_admittance = mode.scaling(root, 1.0 / root);
            const Matrix2 scattered = apart * root_of_admittance;
            return Responses{{mode.scaling(1.0 / root, root) * scattered, root_of_admittance * scattered}};
        };
        return std::make_unique<PassiveObliquity>(
            illuminate_surface(std::move(surface), aperture_.size, aperture_.wavenumber(), source), aperture_.size,
            source.origin, reflected);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        return scatter_by_integration(*this, aperture_.wavenumber(), wave);
    }

    // The layout as one period of an infinite surface, with the states as they are at the design's incidence.
    std::vector<Lobe> lobes(const Vec3& direction) const override {
        std::call_once(transformed_, [&] {
            std::vector<Complex> reflections;
            for (const int state : layout_->states)
                reflections.push_back(
                    states_.reflection(state, aperture_.frequency, std::abs(summary_.design.incidence)));
            spectrum_.emplace(aperture_, layout_->rows, layout_->columns, reflections);
        });
        return spectrum_->lobes(direction);
    }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        return std::make_shared<ElementTile>(Aperture{aperture_.size, frequency}, states_, layout_, steering_);
    }

    bool has_data_for(const Vec3& source) const override {
        return std::acos(unit(source).z) <= states_.max_incidence + radians(1);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Aperture aperture_;
    ElementStates states_;
    std::shared_ptr<const ElementLayout> layout_;
    std::optional<Steering> steering_;
    SurfaceSummary summary_;
    mutable std::once_flag transformed_;
    mutable std::optional<LayoutSpectrum> spectrum_;
};

}  // namespace

ElementLayout steered_layout(const Aperture& aperture, const ElementStates& states, int columns, int rows,
                             const Steering& steering) {
    check_grid(columns, rows, states);
    std::vector<Complex> reflections(states.count);
    for (int state = 0; state < states.count; ++state) {
        reflections[state] = states.reflection(state, aperture.frequency, std::acos(steering.cos_incidence()));
    }
    std::vector<Complex> needed;
    for (int row = 0; row < rows; ++row) {
        for (int column = 0; column < columns; ++column) {
            const Vec2 centre{(0.5 - (row + 0.5) / rows) * aperture.size.x,
                              ((column + 0.5) / columns - 0.5) * aperture.size.y};
            needed.push_back(lag(aperture.wavenumber() * steering.added_path(centre).value));
        }
    }

    // The beam's own phase is free, so the one that the states serve best is taken. A panel's tiles must share theirs.
    const int phases = steering.delay() == 0 ? 16 : 1;
    ElementLayout best;
    double strongest = -1;
    for (int phase = 0; phase < phases; ++phase) {
        ElementLayout layout{columns, rows};
        const Complex common = lag(2 * pi * phase / phases + 1e-3);  // the small turn settles ties the same way
        Complex beam;
        for (const Complex wanted : needed) {
            const auto state = std::ranges::max_element(
                reflections, {}, [&](Complex gamma) { return std::real(gamma * std::conj(wanted * common)); });
            layout.states.push_back(static_cast<int>(state - reflections.begin()));
            beam += *state * std::conj(wanted);
        }
        if (std::abs(beam) <= strongest * (1 + 1e-9)) continue;
        strongest = std::abs(beam);
        best = std::move(layout);
    }
    return best;
}

std::shared_ptr<const Surface> element_tile(const Aperture& aperture, const ElementStates& states,
                                            const ElementLayout& layout, const std::optional<Steering>& steering) {
    check_grid(layout.columns, layout.rows, states);
    const auto is_state = [&](int state) { return state >= 0 && state < states.count; };
    if (std::ssize(layout.states) != layout.columns * layout.rows || !std::ranges::all_of(layout.states, is_state)) {
        throw std::invalid_argument("the layout needs one valid state for each element");
    }
    return std::make_shared<ElementTile>(aperture, states, std::make_shared<const ElementLayout>(layout), steering);
}

}  // namespace risray
