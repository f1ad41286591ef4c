#include "scene/fields/incoming_waves.hpp"

#include <fmt/core.h>

#include <utility>

#include "scene/fields/leg_wave.hpp"
#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

// A wave with less of a tile's power matters only in its beams, which are reciprocal anyway.
constexpr double minor_share = 0.03;

double intercepted_by(Vec2 size, const Wave& wave) {
    const int steps = static_cast<int>(std::min(4 + 2 * wave.pattern.variation(), 100.0));
    double flux = 0;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 point{((i + 0.5) / steps - 0.5) * size.x, ((j + 0.5) / steps - 0.5) * size.y};
            flux += squared_norm(wave.pattern(point)) * wave.origin.z /
                    std::pow(length(wave.origin - Vec3{point.x, point.y, 0}), 3);
        }
    }
    double area = wave.visible.empty() ? size.x * size.y : 0;
    for (const Outline& outline : wave.visible) area += signed_area(outline);
    return area * flux / (4 * pi * steps * steps);
}

// The pieces of a handed wave interfere, in fringes as fine as the whole of the first tile makes them.
double intercepted_by(Vec2 size, const HandedWave& handed, double wavenumber) {
    const double variation = std::sqrt(handed.waves.size()) * handed.waves[0].pattern.variation();
    const int steps = static_cast<int>(std::min(4 + variation, 48.0));
    double flux = 0;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 point{((i + 0.5) / steps - 0.5) * size.x, ((j + 0.5) / steps - 0.5) * size.y};
            flux += squared_norm(field_on_the_tile(handed.waves, point, wavenumber)) *
                    unit(handed.leg.image - Vec3{point.x, point.y, 0}).z;
        }
    }
    return size.x * size.y * flux / (4 * pi * steps * steps);
}

}  // namespace

IncomingWaves::IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index face)
    : face_(face),
      is_back_(paths.site().faces[face].is_back),
      transmitters_(scene.transmitters.size()),
      aperture_length_(medium.aperture_length()),
      pruning_(paths.site().propagation) {
    const Plate& plate = paths.site().faces[face].plate;
    for (Index transmitter = 0; transmitter < transmitters_; ++transmitter) {
        for (const TileLeg& leg : paths.incoming_legs(face, transmitter)) {
            sources_.push_back({transmitter, &leg, waves_.size(), 0, lock_to_reflections(medium, leg), false,
                                StepsKey::of(leg.turns).then(is_back_ ? 1 : 0)});
            for (const LegPart& part : leg.parts) {
                waves_.push_back(leg_wave(medium, plate, leg, part, scene.transmitters[transmitter].antenna, 0));
                sources_.back().share += intercepted_.emplace_back(intercepted_by(plate.size, waves_.back()));
            }
        }
    }
    share_out(std::vector<double>(transmitters_));
}

IncomingWaves::IncomingWaves(const IncomingWaves& direct, const Medium& medium, std::vector<HandedWave> handed)
    : face_(direct.face_),
      is_back_(direct.is_back_),
      transmitters_(direct.transmitters_),
      aperture_length_(medium.aperture_length()),
      pruning_(direct.pruning_),
      handed_(std::move(handed)) {
    constexpr double under_the_side_lobes = 1e-6;  // of the power that comes directly
    std::vector<double> powers(handed_.size());
    parallel_for(powers.size(), [&](std::size_t i) {
        powers[i] = intercepted_by(medium.site().faces[face_].plate.size, handed_[i], medium.wavenumber());
    });
    for (std::size_t i = 0; HandedWave & own : handed_) {
        sources_.push_back({own.transmitter, &own.leg, waves_.size(), powers[i], own.lock, false,
                            own.path_key.then(is_back_ ? 1 : 0), &own});
        intercepted_.push_back(powers[i++]);
        std::ranges::move(std::exchange(own.waves, {}), std::back_inserter(waves_));
        intercepted_.resize(waves_.size());
    }
    std::vector<double> least = direct.totals();
    for (double& power : least) power *= under_the_side_lobes;
    share_out(least);
}

std::vector<double> IncomingWaves::totals() const {
    std::vector<double> sums(transmitters_);
    for (const Source& source : sources_) {
        for (const double power : std::span(intercepted_).subspan(source.first_wave, source.leg->parts.size()))
            sums[source.transmitter] += power;
    }
    return sums;
}

// Until now, the shares are of the transmitter's power. A source with less than `least` does not light the tile.
void IncomingWaves::share_out(std::span<const double> least) {
    const std::vector<double> sums = totals();
    for (Source& source : sources_) {
        const bool is_strong_enough = source.share >= least[source.transmitter];
        source.share = sums[source.transmitter] > 0 ? source.share / sums[source.transmitter] : 0;
        source.lights = is_strong_enough && std::ranges::any_of(source.leg->parts, [&](const LegPart& part) {
                            return pruning_.lights_a_tile(part.trail.counts, source.share);
                        });
        for (Wave& wave : std::span(waves_).subspan(source.first_wave, source.leg->parts.size()))
            wave.is_one_way = source.share < minor_share;
        if (source.lights) lighting_sources_.push_back(&source - sources_.data());
    }
}

void IncomingWaves::retune(const Scene& scene, const Medium& medium) {
    aperture_length_ = medium.aperture_length();
    for (const Source& source : sources_) {
        const Antenna& antenna = scene.transmitters[source.transmitter].antenna;
        for (std::size_t wave = source.first_wave; const LegPart& part : source.leg->parts) {
            waves_[wave] = leg_wave(medium, medium.site().faces[face_].plate, *source.leg, part, antenna, 0);
            waves_[wave++].is_one_way = source.share < minor_share;
        }
    }
}

Lighting IncomingWaves::light(const Surface& surface) const {
    std::vector<std::size_t> lit;
    for (const Source& source : sources_) {
        for (std::size_t part = 0; source.lights && part < source.leg->parts.size(); ++part)
            lit.push_back(source.first_wave + part);
    }
    Lighting lighting(waves_.size());
    parallel_for(lit.size(), [&](std::size_t i) { lighting[lit[i]] = illuminate(surface, lit[i]); });
    return lighting;
}

void IncomingWaves::light(const Surface& surface, const Source& source, Lighting& lighting) const {
    lighting.resize(waves_.size());
    for (std::size_t wave = source.first_wave; wave < source.first_wave + source.leg->parts.size(); ++wave) {
        if (!lighting[wave]) lighting[wave] = illuminate(surface, wave);
    }
}

std::unique_ptr<const Reradiation> IncomingWaves::illuminate(const Surface& surface, std::size_t wave) const {
    return surface.illuminate(is_back_ ? flipped(waves_[wave]) : waves_[wave]);
}

std::vector<double> IncomingWaves::sent_on_at_most(const Lighting& lighting) const {
    std::vector<double> shares(waves_.size());
    for (const Source& source : sources_) {
        for (std::size_t part = 0; source.lights && part < source.leg->parts.size(); ++part) {
            const Reradiation& lit = *lighting[source.first_wave + part];
            shares[source.first_wave] += intercepted_[source.first_wave + part] * std::max(1.0, lit.sent_on_at_most());
        }
    }
    return shares;
}

bool IncomingWaves::joins_any(const Trail& outgoing) const {
    return std::ranges::any_of(lighting_sources_, [&](Index source) { return joins(sources_[source], outgoing); });
}

bool IncomingWaves::joins(const Source& source, const Trail& outgoing) const {
    return source.lights && std::ranges::any_of(source.leg->parts, [&](const LegPart& part) {
               return pruning_.joins(part.trail.counts, source.share, outgoing);
           });
}

void IncomingWaves::sum_parts(const Lighting& lighting, const Source& source, const TileLeg& outgoing,
                              std::span<const Wave> observers, Arrival& arrival) const {
    const std::size_t ports = observers.size() / outgoing.parts.size();
    double strongest = 0;
    for_each_pair(source, outgoing, [&](std::size_t wave, const LegPart& in, std::size_t out) {
        std::array<Complex, 2> received{};
        lighting[wave]->receive(observers.subspan(out * ports, ports), std::span(received).first(ports));
        const Ports amplitude = aperture_length_ * Ports{received[0], received[1]};
        arrival.amplitude += amplitude;
        if (power(amplitude) <= strongest) return;
        strongest = power(amplitude);
        arrival.legs = {&in.leg, &outgoing.parts[out].leg};
    });
    if (source.handed == nullptr) return;
    arrival.legs.insert(arrival.legs.begin(), source.handed->first_leg);
    arrival.tiles.insert(arrival.tiles.begin(), source.handed->giver);
}

void IncomingWaves::add_warnings(const Scene& scene, const Tile& tile, const Lighting& lighting,
                                 Messages& warnings) const {
    std::vector<double> strongest(scene.transmitters.size(), 1e-300);
    for (const Source& source : sources_)
        strongest[source.transmitter] = std::max(strongest[source.transmitter], source.share);
    TileState worst;
    for (const Source& source : sources_) {
        if (!source.lights) continue;
        const Reradiation& lit = *lighting[source.first_wave];
        const double share = source.share / strongest[source.transmitter];
        worst.truncation_error = std::max(worst.truncation_error, share * lit.truncation_error());
        worst.condition = std::max(worst.condition, lit.condition());
        worst.lacks_data |= share > 0.01 && !tile.surface->has_data_for(source.leg->image);
        if (share > 0.01 && source.handed != nullptr && source.handed->is_rough) {
            warnings.add(tile.where, fmt::format("tile '{}' is too near to another for their size, so the power over "
                                                 "both may be far off; move them apart, or make them of smaller tiles",
                                                 tile.name));
        }
        if (share == 1 && source.handed == nullptr) {
            const Wave& wave = waves_[source.first_wave];
            warn_about_resonance(tile, is_back_ ? flipped(wave) : wave, warnings);
            warn_about_polarization(tile, wave.origin, wave.pattern({}), warnings);
        }
        const double returned = lit.sent_on_at_most();
        if (returned <= worst.reflected_fraction) continue;
        worst.reflected_fraction = returned;
        worst.wave = fmt::format("{} wave from '{}'", source.leg->turns.empty() ? "the direct" : "an indirect",
                                 scene.transmitters[source.transmitter].name);
    }
    warn_about_tile(tile, worst, warnings);
}

}  // namespace risray
