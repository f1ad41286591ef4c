#include "scene/remainder/tile_feed.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/remainder/probes.hpp"
#include "scene/sharing.hpp"

namespace risray {
namespace {

constexpr std::size_t first_feed_volleys = 8;
constexpr std::size_t max_feed_volleys = 256;
constexpr double feed_cutoff = 1e-6;
// An exact wave's strong paths are exact too, so beyond this share of the power it leaves little more to rays.
constexpr double saturating_share = 0.03;

struct Finding {
    Index transmitter;
    TileFeed::Sample sample;
};

// Walls are reciprocal, so a ray from the tile that passes a transmitter stands for a wave that comes the other way.
// Its power is not yet divided by the number of volleys.
std::vector<Finding> search_backwards(const RayWalker& walker, const ExactSet& exact, const Plate& plate,
                                      const Probes& transmitters, std::size_t number) {
    const Volley volley(Volleys(Purpose::towards_a_tile), number);
    // Lambert's law has the density cos / pi, a wave's flux has 1 / 4 pi, and each ray tries one of two polarizations.
    const double weight = plate.size.x * plate.size.y / (2 * volley.size());
    std::vector<Finding> found;
    std::vector<Probes::Passage> passages;
    Vec3 direction;
    CVec3 field;
    const TrackSink collect = [&](const Track& track) {
        const Flight& ray = track.ray;
        if (ray.trail.exact && walker.site().propagation.limits.allow(ray.counts())) return;
        transmitters.find_passages(track, passages);
        for (const Probes::Passage& passage : passages) {
            const Complex received =
                dot(antenna_field(*transmitters[passage.probe].antenna, 0, -ray.direction), ray.field);
            const double power = ray.weight * std::norm(received) * passage.density;
            if (power > 0)
                found.push_back(
                    {passage.probe, {{}, -direction, field, power, ray.travelled + passage.distance, ray.counts()}});
        }
    };
    for (int ray = 0; ray < volley.size(); ++ray) {
        Dice dice = volley.dice(ray);
        direction = lambertian_direction(volley.place(ray));
        field = to_complex(
            PlaneWave::along(-direction, dice.roll() < 0.5 ? Polarization::te : Polarization::tm).electric_field());
        const Vec2 point{(dice.roll() - 0.5) * plate.size.x, (dice.roll() - 0.5) * plate.size.y};
        walker.walk({plate.at(point, Plate::mounting_gap), plate.frame.to_world(direction), plate.frame.to_world(field),
                     weight},
                    {exact, {}, feed_cutoff, true}, dice, collect);
    }
    return found;
}

}  // namespace

std::vector<TileFeed> TileFeed::of_supply(const FieldSolver& fields, const RayWalker& walker, const Supply& supply,
                                          const Team& team) {
    const Site& site = walker.site();
    const Scene& scene = fields.scene();
    const Index face = supply.incoming.face();
    const Plate& plate = site.faces[face].plate;
    if (supply.variant != no_index) {  // rays do not look for other tiles
        std::vector<TileFeed> feeds;
        for (Index from = 0; from < scene.transmitters.size(); ++from)
            feeds.push_back({supply.incoming, from, site, {}});
        return feeds;
    }
    std::vector<Probe> around;
    for (const Device& transmitter : scene.transmitters) {
        const Vec3 position = site.world.spot_at(transmitter.position);
        around.push_back(
            {position, probe_radius(site, position, length(position - plate.centre)), &transmitter.antenna});
    }
    const Probes transmitters(site, std::move(around));

    const double wanted_error = site.propagation.tolerance_db / 4;
    std::vector<std::vector<Sample>> by_transmitter(transmitters.size());
    for (std::size_t done = 0, count = first_feed_volleys;; done = std::exchange(count, 2 * count)) {
        const auto search = [&](std::size_t i) {
            return search_backwards(walker, fields.paths().exact_from_face(face), plate, transmitters, done + i);
        };
        for (const auto& [transmitter, sample] : gathered<Finding>(team, count - done, search))
            by_transmitter[transmitter].push_back(sample);
        std::vector<TileFeed> feeds;
        for (Index transmitter = 0; transmitter < transmitters.size(); ++transmitter) {
            std::vector<Sample> found = by_transmitter[transmitter];
            for (Sample& sample : found) sample.power /= static_cast<double>(count);
            feeds.push_back({supply.incoming, transmitter, site, std::move(found)});
        }
        const auto is_settled = [&](const TileFeed& feed) {
            return !feed.is_dark() && feed.relative_error() <= wanted_error;
        };
        if (count >= max_feed_volleys || std::ranges::all_of(feeds, is_settled)) return feeds;
    }
}

TileFeed::TileFeed(const IncomingWaves& incoming, Index transmitter, const Site& site, std::vector<Sample> found)
    : size_(site.faces[incoming.face()].plate.size), wavenumber_(2 * pi / site.wavelength), found_(std::move(found)) {
    std::vector<double> weights;
    for (const IncomingWaves::Source& source : incoming.sources()) {
        if (source.transmitter != transmitter) continue;
        const double left_to_rays = source.lights ? std::min(1.0, 0.1 + saturating_share / source.share) : 1;
        for (std::size_t wave = source.first_wave; const LegPart& part : source.leg->parts) {
            const std::size_t count = source.handed != nullptr ? source.leg->parts.size() : 1;
            exact_.push_back({&source, &part, std::span(incoming.waves()).subspan(wave, count)});
            weights.push_back(left_to_rays * incoming.intercepted(wave++));
            if (source.handed != nullptr) break;
        }
    }
    double variance = 0;
    for (const Sample& sample : found_) {
        weights.push_back(sample.power);
        variance += square(sample.power);
    }
    lottery_ = Lottery(std::move(weights));
    if (!is_dark()) relative_error_ = 2 * std::sqrt(variance) / lottery_.total();
}

std::optional<TileFeed::Sample> TileFeed::sample(double place, Dice& dice) const {
    const Lottery::Draw draw = lottery_.draw(place);
    const Vec2 point{(draw.rest - 0.5) * size_.x, (dice.roll() - 0.5) * size_.y};
    if (draw.number >= exact_.size()) {
        Sample sample = found_[draw.number - exact_.size()];
        sample.point = point;
        sample.power /= draw.chance;
        return sample;
    }
    const auto [source, part, waves] = exact_[draw.number];
    const Vec3 direction = unit(Vec3{point.x, point.y, 0} - source->leg->image);
    const CVec3 field = across(field_on_the_tile(waves, point, wavenumber_), direction);
    const double flux = squared_norm(field) * -direction.z / (4 * pi);
    if (!(flux > 0)) return std::nullopt;
    return Sample{point,
                  direction,
                  field / std::sqrt(squared_norm(field)),
                  flux * size_.x * size_.y / draw.chance,
                  source->leg->length,
                  part->trail.counts,
                  source->lights ? source : nullptr};
}

}  // namespace risray
