// Between the table's incidences a pattern is not blended, which would make two beams of one. The nearest pattern is
// moved with the incidence instead, as the grating equation moves every order.
#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "plugin/floquet/modes.hpp"
#include "plugin/models/common.hpp"

namespace risray {
namespace {

constexpr double frequency_tolerance = 5e-3;
constexpr double farthest_incidence = radians(10);

using Patterns = std::shared_ptr<const std::vector<BistaticPattern>>;

CVec2 interpolate(const BistaticPattern& pattern, Vec2 cosines) {
    const auto& thetas = pattern.thetas;
    const auto& phis = pattern.phis;
    const double theta = std::asin(std::min(1.0, length(cosines)));
    if (length(cosines) > 1 || theta > thetas.back() + 1e-9) return {};
    const std::size_t i = std::upper_bound(thetas.begin() + 1, thetas.end() - 1, theta) - thetas.begin() - 1;
    const double outwards = (theta - thetas[i]) / (thetas[i + 1] - thetas[i]);
    double phi = std::atan2(cosines.x, cosines.y);
    phi -= 2 * pi * std::floor((phi - phis[0]) / (2 * pi));
    const std::size_t j = std::upper_bound(phis.begin() + 1, phis.end(), phi) - phis.begin() - 1;
    const std::size_t next = (j + 1) % phis.size();
    const double around = (phi - phis[j]) / (phis[next] - phis[j] + (next == 0 ? 2 * pi : 0));
    const auto ring = [&](std::size_t row) {
        return (1 - around) * pattern.fields[row * phis.size() + j] + around * pattern.fields[row * phis.size() + next];
    };
    return (1 - outwards) * ring(i) + outwards * ring(i + 1);
}

/// The TE and the TM pattern nearest to one incident wave.
struct Nearest {
    Patterns owner;
    std::array<const BistaticPattern*, 2> patterns;
    Vec3 direction;
    CVec3 field;

    CVec3 far_field(const Vec3& towards) const {
        CVec3 sum;
        for (const BistaticPattern* pattern : patterns) {
            const Complex drive = dot(field, unit(across(pattern->wave.electric_field(), direction)));
            const CVec2 parts = interpolate(*pattern, towards.xy() - direction.xy() + pattern->wave.direction().xy());
            const auto [copolar, crosspolar] = ludwig_basis(pattern->wave, towards);
            sum += drive * (parts.x * copolar + parts.y * crosspolar);
        }
        return towards.z > 0 ? sum : CVec3{};
    }

    double reflected_fraction(Vec2 size) const {
        const int rings = static_cast<int>(patterns[0]->thetas.size());
        const int spokes = static_cast<int>(patterns[0]->phis.size());
        double radiated = 0;
        for (int i = 0; i < rings; ++i) {
            const double theta = pi / 2 * (i + 0.5) / rings;
            for (int j = 0; j < spokes; ++j) {
                const Vec3 towards{std::sin(theta) * std::sin(2 * pi * j / spokes),
                                   std::sin(theta) * std::cos(2 * pi * j / spokes), std::cos(theta)};
                radiated += squared_norm(far_field(towards)) * std::sin(theta) * pi * pi / (rings * spokes);
            }
        }
        return radiated > 0 ? radiated / (squared_norm(field) * size.x * size.y * -direction.z) : 0;
    }
};

class LitTable final : public Reradiation {
public:
    LitTable(Nearest nearest, const Aperture& aperture)
        : nearest_(std::move(nearest)), aperture_(aperture), reflected_(nearest_.reflected_fraction(aperture.size)) {}

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        std::ranges::transform(observers, amplitudes.begin(), [&](const Wave& observer) {
            if (observer.origin.z <= 0) return Complex{};
            const double distance = length(observer.origin);
            return visible_share(observer, aperture_.size) / distance * lag(aperture_.wavenumber() * distance) *
                   dot(observer.pattern({}), nearest_.far_field(observer.origin / distance));
        });
    }

    double reflected_fraction() const override { return reflected_; }
    double truncation_error() const override { return 0; }

private:
    Nearest nearest_;
    Aperture aperture_;
    double reflected_;
};

class TableTile final : public Surface {
public:
    TableTile(const Aperture& aperture, Patterns all)
        : aperture_(aperture), all_(std::move(all)), summary_(basic_summary(aperture, {})) {
        const auto mismatch = [&](const BistaticPattern& pattern) {
            return std::abs(pattern.frequency / aperture.frequency - 1);
        };
        const BistaticPattern& nearest = *std::ranges::min_element(*all_, {}, mismatch);
        if (mismatch(nearest) > frequency_tolerance) {
            std::ostringstream message;
            message << "the table has no pattern at " << aperture.frequency / 1e9 << " GHz; its nearest is at "
                    << nearest.frequency / 1e9 << " GHz";
            throw std::invalid_argument(message.str());
        }
        for (const BistaticPattern& pattern : *all_) {
            if (pattern.frequency == nearest.frequency)
                by_polarization_[pattern.wave.polarization == Polarization::te ? 0 : 1].push_back(&pattern);
        }
        if (by_polarization_[0].size() != by_polarization_[1].size())
            throw std::invalid_argument("each incidence needs a TE and a TM pattern");
        summary_.is_one_piece = true;
        summary_.design = {nearest.wave.incidence, nearest.wave.azimuth};
        summary_.axis = (std::cos(nearest.wave.azimuth) < 0 ? -1 : 1) *
                        Vec2{std::sin(nearest.wave.azimuth), std::cos(nearest.wave.azimuth)};
        summary_.nearest_distance = std::max(
            summary_.nearest_distance, 2 * square(std::max(aperture.size.x, aperture.size.y)) / aperture.wavelength());
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        const double distance = length(in_front(source));
        const Vec3 direction = -source.origin / distance;
        const Complex spreading =
            visible_share(source, aperture_.size) / distance * lag(aperture_.wavenumber() * distance);
        return std::make_unique<LitTable>(nearest(direction, spreading * across(source.pattern({}), direction)),
                                          aperture_);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        const Nearest found = nearest(wave.direction(), to_complex(wave.electric_field()));
        Scattering result;
        result.reflected_fraction = found.reflected_fraction(aperture_.size);
        result.far_field = [found](const Vec3& towards) { return found.far_field(towards); };
        return result;
    }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        return std::make_shared<TableTile>(Aperture{aperture_.size, frequency}, all_);
    }

    bool has_data_for(const Vec3& source) const override {
        return dot(nearest(-unit(source), {}).patterns[0]->wave.direction(), -unit(source)) >=
               std::cos(farthest_incidence);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Nearest nearest(const Vec3& direction, const CVec3& field) const {
        const auto alignment = [&](const BistaticPattern* pattern) {
            return dot(pattern->wave.direction(), direction);
        };
        return {all_,
                {std::ranges::max(by_polarization_[0], {}, alignment),
                 std::ranges::max(by_polarization_[1], {}, alignment)},
                direction,
                field};
    }

    Aperture aperture_;
    Patterns all_;
    std::array<std::vector<const BistaticPattern*>, 2> by_polarization_;
    SurfaceSummary summary_;
};

}  // namespace

std::array<Vec3, 2> ludwig_basis(const PlaneWave& wave, const Vec3& direction) {
    const Vec2 tangential = wave.electric_field().xy();
    const Vec3 copolar = from_ludwig(tangential / length(tangential), direction);
    return {copolar, cross(direction, copolar)};
}

std::shared_ptr<const Surface> table_tile(const Aperture& aperture, std::vector<BistaticPattern> patterns) {
    if (patterns.empty()) throw std::invalid_argument("the table has no pattern");
    for (BistaticPattern& pattern : patterns) {
        if (pattern.frequency == 0) pattern.frequency = aperture.frequency;
        if (pattern.thetas.size() < 2 || pattern.phis.size() < 4 ||
            pattern.fields.size() != pattern.thetas.size() * pattern.phis.size()) {
            throw std::invalid_argument("a pattern needs a full grid of at least 2 thetas and 4 phis");
        }
    }
    return std::make_shared<TableTile>(aperture,
                                       std::make_shared<const std::vector<BistaticPattern>>(std::move(patterns)));
}

}  // namespace risray
