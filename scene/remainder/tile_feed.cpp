#include "scene/remainder/tile_feed.hpp"

#include "scene/fields/antenna_field.hpp"
#include "scene/fields/leg_wave.hpp"
#include "scene/sharing.hpp"
#include "scene/tallies/probes.hpp"

namespace risray {
namespace {

constexpr std::size_t feed_batch_size = 2584;
constexpr std::size_t first_feed_batches = 8;
constexpr std::size_t max_feed_batches = 256;
constexpr double feed_cutoff = 1e-6;
// An exact wave's strong paths are exact too, so beyond this share of the power it leaves little more to rays.
constexpr double saturating_share = 0.03;

struct Finding {
    Index transmitter;
    TileFeed::Sample sample;
};

// Walls are reciprocal, so a ray from the tile that passes a transmitter stands for a wave that comes the other way.
// Its power is not yet divided by the number of batches.
std::vector<Finding> search_backwards(const RandomWalk& walk, const ExactSet& exact, const Plate& plate,
                                      const Probes& transmitters, std::size_t number) {
    // Lambert's law has the density cos / pi, a wave's flux has 1 / 4 pi, and each ray tries one of two polarizations.
    const double weight = plate.size.x * plate.size.y / (2 * feed_batch_size);
    const auto emit = [&](Vec2 place, RandomStream random, RayTree& tree) {
        const Vec3 direction = lambertian_direction(place);
        const Vec3 field =
            PlaneWave::along(-direction, random.uniform() < 0.5 ? Polarization::te : Polarization::tm).electric_field();
        const Vec2 point{(random.uniform() - 0.5) * plate.size.x, (random.uniform() - 0.5) * plate.size.y};
        tree.add({plate.at(point, Plate::mounting_gap), plate.frame.to_world(direction), random, &exact,
                  static_cast<float>(feed_cutoff * weight)},
                 std::array{to_complex(plate.frame.to_world(field))}, weight);
    };
    std::vector<Finding> found;
    Probes::Finder finder(transmitters, walk.medium());
    walk.trace({Purpose::towards_a_tile, number, feed_batch_size}, emit, {.tiles_absorb = true},
               [&](const RayTree& tree) {
                   for (const Ray& ray : tree.rays) {
                       if (ray.trail.exact && walk.site().propagation.limits.allow(ray.trail.counts)) continue;
                       finder.for_each_probe(ray, [&](Index probe, double density, double distance) {
                           const CVec3 port =
                               antenna_field(*transmitters[probe].antenna, 0, -in_double_precision(ray.direction));
                           const double power = density * tree.power(ray, ray.received_by(port), 0, 1);
                           if (power > 0)
                               found.push_back({probe,
                                                {{},
                                                 -plate.frame.to_local(tree.launches[ray.launch].direction),
                                                 plate.frame.to_local(tree.rays[ray.launch].first_field()),
                                                 power,
                                                 ray.travelled + distance,
                                                 ray.trail.counts}});
                       });
                   }
               });
    return found;
}

}  // namespace

std::vector<TileFeed> TileFeed::of_illumination(const FieldSolver& fields, const RandomWalk& walk,
                                                const Illumination& illumination, const Team& team) {
    const Site& site = walk.site();
    const Scene& scene = fields.scene();
    const Index face = illumination.incoming.face();
    const Plate& plate = site.faces[face].plate;
    if (illumination.variant != no_index) {  // rays do not look for other tiles
        std::vector<TileFeed> feeds;
        for (Index from = 0; from < scene.transmitters.size(); ++from)
            feeds.push_back({illumination.incoming, from, site, {}});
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
    for (std::size_t done = 0, count = first_feed_batches;; done = std::exchange(count, 2 * count)) {
        const auto search = [&](std::size_t i) {
            return search_backwards(walk, fields.paths().exact_from_face(face), plate, transmitters, done + i);
        };
        for (const auto& [transmitter, sample] : gathered<Finding>(team, count - done, search))
            by_transmitter[transmitter].push_back(sample);
        std::vector<TileFeed> feeds;
        for (Index transmitter = 0; transmitter < transmitters.size(); ++transmitter) {
            std::vector<Sample> found = by_transmitter[transmitter];
            for (Sample& sample : found) sample.power /= static_cast<double>(count);
            feeds.push_back({illumination.incoming, transmitter, site, std::move(found)});
        }
        const auto is_settled = [&](const TileFeed& feed) {
            return !feed.is_dark() && feed.relative_error() <= wanted_error;
        };
        if (count >= max_feed_batches || std::ranges::all_of(feeds, is_settled)) return feeds;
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
    distribution_ = DiscreteDistribution(std::move(weights));
    if (!is_dark()) relative_error_ = 2 * std::sqrt(variance) / distribution_.total();
}

std::optional<TileFeed::Sample> TileFeed::sample(double place, RandomStream& random) const {
    const DiscreteDistribution::Draw draw = distribution_.draw(place);
    const Vec2 point{(draw.rest - 0.5) * size_.x, (random.uniform() - 0.5) * size_.y};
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
