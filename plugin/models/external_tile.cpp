// The C interface has no taper and no shadow across the tile. Patterns are taken at its centre, and a shadow scales the
// whole field.
#include "plugin/models/external_tile.hpp"

#include <algorithm>
#include <stdexcept>

#include "plugin/models/c_vectors.hpp"
#include "plugin/models/common.hpp"
#include "plugin/tile/far_field.hpp"

namespace risray {
namespace {

/// One tile of the library, with its failures as exceptions and its results checked.
class ForeignTile {
public:
    ForeignTile(const ExternalModel& model, const Aperture& aperture, double design_frequency)
        : library_(model.library), tile_(nullptr, library_.destroy) {
        std::vector<risray_parameter> parameters;
        for (const auto& [name, values] : model.parameters)
            parameters.push_back({name.c_str(), values.data(), values.size()});
        const risray_description description{model.kind.c_str(), {aperture.size.x, aperture.size.y},
                                             aperture.frequency, design_frequency,
                                             parameters.data(),  parameters.size()};
        risray_tile* created = nullptr;
        call(library_.create, &description, &created);
        tile_.reset(created);
    }

    double nearest_distance() const { return library_.nearest_distance(tile_.get()); }

    /// Without the far field.
    Scattering orders(const PlaneWave& wave) const {
        constexpr std::size_t max_orders = 100'000;
        const risray_plane_wave given{degrees(wave.incidence), degrees(wave.azimuth),
                                      wave.polarization == Polarization::te ? RISRAY_TE : RISRAY_TM};
        std::vector<risray_order> orders;
        std::size_t count = 16;
        while (count > orders.size()) {
            if (count > max_orders) throw std::runtime_error(named("it gave too many orders"));
            orders.resize(count);
            call(library_.orders, tile_.get(), &given, orders.data(), orders.size(), &count);
        }
        Scattering result;
        if (count == 0) result.reflected_fraction = NAN;
        for (const risray_order& order : std::span(orders).first(count)) {
            const Vec3 direction = from_c(order.direction);
            const CVec3 field = from_c(order.field);
            require_finite(length(direction) + squared_norm(field) + order.power_fraction + order.error);
            if (direction.z < 0) continue;  // to a scene, an external model is opaque
            result.harmonics.push_back(
                {order.number, direction, field, dot(field, copolar_direction(direction, wave)), order.power_fraction});
            result.reflected_fraction += order.power_fraction;
            result.truncation_error = std::max(result.truncation_error, order.error);
        }
        return result;
    }

    std::vector<risray_field> evaluate(std::span<const risray_query> queries) const {
        std::vector<risray_field> fields(queries.size());
        call(library_.evaluate, tile_.get(), queries.data(), queries.size(), fields.data());
        for (const risray_field& field : fields) require_finite(squared_norm(from_c(field.electric)));
        return fields;
    }

private:
    std::string named(const std::string& cause) const { return "model '" + library_.name + "': " + cause; }

    void require_finite(double number) const {
        if (!std::isfinite(number)) throw std::runtime_error(named("it gave a number that is not finite"));
    }

    // Doubts pass: the caller judges distances and the orders' errors by itself.
    template <class Function, class... Arguments>
    void call(Function function, Arguments... arguments) const {
        risray_message message{"it failed without a message"};
        const risray_status status = function(arguments..., &message);
        if (status >= 0) return;
        const std::string cause = named({message.text, std::ranges::find(message.text, 0)});
        if (status == RISRAY_BAD_INPUT) throw std::invalid_argument(cause);
        throw std::runtime_error(cause);
    }

    ExternalLibrary library_;
    std::unique_ptr<risray_tile, decltype(&risray_tile_destroy)> tile_;
};

class LitExternal final : public Reradiation {
public:
    LitExternal(std::shared_ptr<const ForeignTile> tile, Vec2 size, const Wave& source)
        : tile_(std::move(tile)), size_(size) {
        to_c(in_front(source), query_.source);
        to_c(visible_share(source, size) * source.pattern({}), query_.pattern);
    }

    void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const override {
        if (observers.size() != amplitudes.size()) throw std::invalid_argument("one amplitude for each observer");
        // The ports and the parts of one observer share a query.
        std::vector<risray_query> queries;
        const auto moves_on = [&](std::size_t i) { return i == 0 || observers[i].origin != observers[i - 1].origin; };
        for (std::size_t i = 0; i < observers.size(); ++i) {
            if (moves_on(i)) to_c(observers[i].origin, queries.emplace_back(query_).observer);
        }
        const std::vector<risray_field> fields = tile_->evaluate(queries);
        for (std::size_t i = 0, used = 0; i < observers.size(); ++i) {
            used += moves_on(i) ? 1 : 0;
            const double share = observers[i].origin.z > 0 ? visible_share(observers[i], size_) : 0;
            amplitudes[i] = share * dot(observers[i].pattern({}), from_c(fields[used - 1].electric));
        }
    }

    double reflected_fraction() const override { return by_polarization(&Scattering::reflected_fraction); }
    double truncation_error() const override { return by_polarization(&Scattering::truncation_error); }

private:
    // The mean over TE and TM, weighted by the source's power in each.
    double by_polarization(double Scattering::* figure) const {
        double sum = 0;
        double power = 0;
        for (const Polarization polarization : {Polarization::te, Polarization::tm}) {
            const PlaneWave wave = PlaneWave::along(-unit(from_c(query_.source)), polarization);
            const double weight = std::norm(dot(from_c(query_.pattern), wave.electric_field()));
            sum += weight * (tile_->orders(wave).*figure);
            power += weight;
        }
        return power > 0 ? sum / power : 0;
    }

    std::shared_ptr<const ForeignTile> tile_;
    Vec2 size_;
    risray_query query_{};
};

class ExternalTile final : public Surface {
public:
    ExternalTile(const Aperture& aperture, double design_frequency, ExternalModel model,
                 const std::optional<Steering>& steering)
        : aperture_(aperture),
          design_frequency_(design_frequency),
          model_(std::move(model)),
          steering_(steering),
          summary_(basic_summary(aperture, steering)),
          tile_(std::make_shared<ForeignTile>(model_, aperture, design_frequency)) {
        summary_.is_one_piece = true;
        summary_.nearest_distance = tile_->nearest_distance();
    }

    std::unique_ptr<const Reradiation> illuminate(const Wave& source) const override {
        return std::make_unique<LitExternal>(tile_, aperture_.size, source);
    }

    Scattering scatter(const PlaneWave& wave) const override {
        Scattering result = tile_->orders(wave);
        result.far_field = scatter_by_integration(*this, aperture_.wavenumber(), wave).far_field;
        return result;
    }

    std::shared_ptr<const Surface> at_frequency(double frequency) const override {
        return std::make_shared<ExternalTile>(Aperture{aperture_.size, frequency}, design_frequency_, model_,
                                              steering_);
    }

    const SurfaceSummary& summary() const override { return summary_; }

private:
    Aperture aperture_;
    double design_frequency_;
    ExternalModel model_;
    std::optional<Steering> steering_;
    SurfaceSummary summary_;
    std::shared_ptr<const ForeignTile> tile_;
};

void add_steering(const Steering& steering, ExternalParameters& parameters) {
    const Vec2 in = steering.incident();
    const Vec2 out = steering.reflected();
    const auto [from, to] = steering.foci().value_or(
        Steering::Foci{{-in.x, -in.y, steering.cos_incidence()}, {out.x, out.y, steering.cos_reflection()}});
    parameters["from"] = {from.x, from.y, from.z};
    parameters["to"] = {to.x, to.y, to.z};
    if (steering.foci()) parameters["focus"] = {1};
    if (steering.delay() != 0) parameters["delay"] = {steering.delay()};
}

}  // namespace

std::shared_ptr<const Surface> external_tile(const Aperture& aperture, ExternalModel model,
                                             const std::optional<Steering>& steering) {
    if (steering) add_steering(*steering, model.parameters);
    return std::make_shared<ExternalTile>(aperture, aperture.frequency, std::move(model), steering);
}

}  // namespace risray
