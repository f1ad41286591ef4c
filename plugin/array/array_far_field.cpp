#include "plugin/array/array_far_field.hpp"

#include <stdexcept>

#include "plugin/array/array_near_field.hpp"
#include "plugin/floquet/dense_solve.hpp"
#include "plugin/floquet/modes.hpp"

namespace risray {
namespace {

// exp(j k cosine place), with a row for each place from `first` on in even steps.
Eigen::MatrixXcd phase_ramps(double first, double step, int count, double wavenumber, std::span<const double> cosines) {
    Eigen::MatrixXcd ramps(count, std::ssize(cosines));
    for (Eigen::Index j = 0; j < ramps.cols(); ++j) {
        const Complex turn = lag(-wavenumber * cosines[j] * step);
        ramps(0, j) = lag(-wavenumber * cosines[j] * first);
        for (int i = 1; i < count; ++i) ramps(i, j) = ramps(i - 1, j) * turn;
    }
    return ramps;
}

Eigen::MatrixXcd ramps_down_the_rows(const AntennaGrid& grid, std::span<const double> us) {
    return phase_ramps(grid.x(0), -grid.pitch.x, grid.rows, grid.wavenumber, us);
}

Eigen::MatrixXcd ramps_along_a_row(const AntennaGrid& grid, std::span<const double> vs) {
    return phase_ramps(grid.y(0), grid.pitch.y, grid.columns, grid.wavenumber, vs);
}

std::vector<double> cosines_through(double centre, double step) {
    std::vector<double> cosines;
    for (double i = std::ceil((-1 - centre) / step); centre + i * step < 1; ++i) cosines.push_back(centre + i * step);
    return cosines;
}

}  // namespace

CVec2 ludwig_field_of(const PlaneWave& wave) { return to_ludwig(to_complex(wave.electric_field()), -wave.direction()); }

Eigen::MatrixXcd received_waves(const AntennaArray& array, const Vec3& from, const CVec2& field) {
    const AntennaGrid& grid = array.grid();
    const Eigen::MatrixXcd phases =
        ramps_along_a_row(grid, {&from.y, 1}).lazyProduct(ramps_down_the_rows(grid, {&from.x, 1}).transpose());
    AntennaArray::Patterns patterns;
    array.receiving(from, patterns);
    Eigen::MatrixXcd waves(grid.count(), array.channels());
    for (int channel = 0; channel < array.channels(); ++channel)
        waves.col(channel) = std::sqrt(grid.area() * from.z) * dot(patterns[channel], field) * phases.reshaped();
    return waves;
}

PlaneWaveResponse::PlaneWaveResponse(std::shared_ptr<const AntennaArray> array, Vec2 size, const Vec3& from,
                                     const CVec2& field, double tolerance)
    : array_(std::move(array)),
      size_(size),
      from_(from),
      field_(field),
      sent_(array_->respond(received_waves(*array_, from, field), tolerance)) {}

std::vector<Eigen::MatrixXcd> PlaneWaveResponse::array_factors(std::span<const double> us,
                                                               std::span<const double> vs) const {
    const AntennaGrid& grid = array_->grid();
    const Eigen::MatrixXcd down = ramps_down_the_rows(grid, us);
    const Eigen::MatrixXcd along = ramps_along_a_row(grid, vs);
    std::vector<Eigen::MatrixXcd> factors;
    for (Eigen::Index channel = 0; channel < sent_.cols(); ++channel) {
        const Eigen::Map<const Eigen::MatrixXcd> by_column(&sent_(0, channel), grid.columns, grid.rows);
        factors.push_back(product(product(by_column, down).transpose(), along));
    }
    return factors;
}

CVec2 PlaneWaveResponse::sent_towards(const Vec3& direction, const std::vector<Eigen::MatrixXcd>& factors,
                                      Eigen::Index i, Eigen::Index j) const {
    thread_local AntennaArray::Patterns patterns;
    array_->sending(from_, direction, patterns);
    CVec2 sum;
    for (std::size_t channel = 0; channel < factors.size(); ++channel)
        sum += factors[channel](i, j) * patterns[channel];
    return sum;
}

CVec3 PlaneWaveResponse::far_field(const Vec3& direction) const {
    if (!(direction.z > 0)) return {};
    const CVec2 sent = sent_towards(direction, array_factors({&direction.x, 1}, {&direction.y, 1}), 0, 0);
    return reception_factor(array_->grid()) * std::sqrt(array_->grid().area() * direction.z) *
           from_ludwig(sent, direction);
}

std::vector<PlaneWaveResponse::Sample> PlaneWaveResponse::samples(Vector2<int> per_period) const {
    const Vec2 period = array_->grid().lobe_step();
    const std::vector<double> us = cosines_through(-from_.x, period.x / per_period.x);
    const std::vector<double> vs = cosines_through(-from_.y, period.y / per_period.y);
    const std::vector<Eigen::MatrixXcd> factors = array_factors(us, vs);
    const double scale = 1 / std::sqrt(size_.x * size_.y * from_.z * per_period.x * per_period.y);
    std::vector<Sample> found;
    for (Eigen::Index j = 0; j < std::ssize(vs); ++j) {
        for (Eigen::Index i = 0; i < std::ssize(us); ++i) {
            if (!propagates({us[i], vs[j]})) continue;
            const Vec3 direction = upwards({us[i], vs[j]});
            found.push_back({direction, scale * sent_towards(direction, factors, i, j)});
        }
    }
    return found;
}

// The samples must also follow the horizon, which cuts through the beams.
double PlaneWaveResponse::radiated() const {
    constexpr double per_unit_cosine = 64;
    const AntennaGrid& grid = array_->grid();
    const auto count = [&](int antennas, double period) {
        return std::max(2 * antennas, static_cast<int>(per_unit_cosine * period));
    };
    double sum = 0;
    for (const Sample& sample :
         samples({count(grid.rows, grid.lobe_step().x), count(grid.columns, grid.lobe_step().y)}))
        sum += squared_norm(sample.field);
    return sum;
}

double PlaneWaveResponse::beam_share(const Vec3& direction) const {
    const CVec2 sent = sent_towards(direction, array_factors({&direction.x, 1}, {&direction.y, 1}), 0, 0);
    return squared_norm(sent) / (size_.x * size_.y * from_.z * array_->grid().count());
}

// The mirror lobe's side lobes vanish at the samples. A compass search then finds the peak between them.
std::optional<Vec3> PlaneWaveResponse::strongest_beam() const {
    constexpr double least_share = 1e-3;
    const AntennaGrid& grid = array_->grid();
    Sample best{};
    for (const Sample& sample : samples({grid.rows, grid.columns})) {
        if (length((sample.direction + from_).xy()) > 1e-9 && squared_norm(sample.field) > squared_norm(best.field))
            best = sample;
    }
    if (squared_norm(best.field) < least_share) return std::nullopt;
    Vec3 peak = best.direction;
    double highest = beam_share(peak);
    for (double stride = 0.25; stride > 1e-3; stride /= 2) {
        const Vec2 step{stride * grid.lobe_step().x / grid.rows, stride * grid.lobe_step().y / grid.columns};
        for (const Vec2 move : {Vec2{step.x, 0}, {-step.x, 0}, {0, step.y}, {0, -step.y}}) {
            const Vec2 cosines = peak.xy() + move;
            const double share = propagates(cosines) ? beam_share(upwards(cosines)) : 0;
            if (share > highest) peak = upwards(cosines);
            highest = std::max(highest, share);
        }
    }
    return peak;
}

ElementLosses PlaneWaveResponse::losses() const {
    const double filled = array_->grid().area() * array_->grid().count() / (size_.x * size_.y);
    const ElementLosses own = array_->losses(from_, field_, sent_);
    return {filled * own.loads, filled * own.dielectric};
}

Scattering scatter_by_array(const std::shared_ptr<const AntennaArray>& array, Vec2 size, const PlaneWave& wave) {
    if (!(wave.direction().z < 0 && propagates(wave.direction().xy())))
        throw std::invalid_argument("the incidence must lie between -90 and 90 degrees");
    const auto response = std::make_shared<const PlaneWaveResponse>(array, size, -wave.direction(),
                                                                    ludwig_field_of(wave), circuit_tolerance);
    Scattering result;
    result.reflected_fraction = response->radiated();
    result.truncation_error = array->error();
    result.losses = response->losses();
    result.far_field = [response](const Vec3& direction) { return response->far_field(direction); };
    return result;
}

std::vector<Lobe> lobes_of(const std::shared_ptr<const AntennaArray>& array, Vec2 size, const Vec3& direction) {
    constexpr double rough_tolerance = 0.02;
    const auto samples_under = [&](Polarization polarization) {
        const CVec2 field = ludwig_field_of(PlaneWave::along(direction, polarization));
        return PlaneWaveResponse(array, size, -direction, field, rough_tolerance)
            .samples({array->grid().rows, array->grid().columns});
    };
    const auto te = samples_under(Polarization::te);
    std::vector<Lobe> lobes;
    for (const auto& [leaving, tm] : samples_under(Polarization::tm))
        lobes.push_back(
            {leaving.xy() - direction.xy(), from_ludwig(te[lobes.size()].field, leaving), from_ludwig(tm, leaving)});
    return lobes;
}

}  // namespace risray
