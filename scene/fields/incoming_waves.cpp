#include "scene/fields/incoming_waves.hpp"

#include <fmt/core.h>

#include "scene/fields/leg_wave.hpp"
#include "scene/fields/tile_warnings.hpp"
#include "scene/parallel.hpp"

namespace risray {
namespace {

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

}  // namespace

IncomingWaves::IncomingWaves(const Scene& scene, const PathFinder& paths, const Medium& medium, Index tile)
    : aperture_length_(medium.aperture_length()), worth_(paths.site().propagation) {
    const Plate& plate = paths.site().plates[tile];
    for (Index transmitter = 0; transmitter < scene.transmitters.size(); ++transmitter) {
        const std::size_t first = sources_.size();
        double total = 0;
        for (const TileLeg& leg : paths.incoming_legs(tile, transmitter)) {
            sources_.push_back({transmitter, &leg, waves_.size(), 0, lock_to_reflections(medium, leg)});
            for (const LegPart& part : leg.parts) {
                waves_.push_back(leg_wave(medium, plate, leg, part, scene.transmitters[transmitter].antenna, 0));
                sources_.back().share += intercepted_.emplace_back(intercepted_by(plate.size, waves_.back()));
            }
            total += sources_.back().share;
        }
        for (Source& source : std::span(sources_).subspan(first)) {
            source.share = total > 0 ? source.share / total : 0;
            source.lights = std::ranges::any_of(source.leg->parts, [&](const LegPart& part) {
                return worth_.lights_a_tile(part.trail.counts, source.share);
            });
        }
    }
}

void IncomingWaves::retune(const Scene& scene, const Medium& medium, Index tile) {
    aperture_length_ = medium.aperture_length();
    for (const Source& source : sources_) {
        const Antenna& antenna = scene.transmitters[source.transmitter].antenna;
        for (std::size_t wave = source.first_wave; const LegPart& part : source.leg->parts)
            waves_[wave++] = leg_wave(medium, medium.site().plates[tile], *source.leg, part, antenna, 0);
    }
}

Lighting IncomingWaves::light(const Surface& surface) const {
    Lighting lighting(waves_.size());
    parallel_for(sources_.size(), [&](std::size_t i) {
        const Source& source = sources_[i];
        for (std::size_t part = 0; source.lights && part < source.leg->parts.size(); ++part)
            lighting[source.first_wave + part] = surface.illuminate(waves_[source.first_wave + part]);
    });
    return lighting;
}

bool IncomingWaves::joins(const Source& source, const Trail& outgoing) const {
    return source.lights && std::ranges::any_of(source.leg->parts, [&](const LegPart& part) {
               return worth_.joins(part.trail.counts, source.share, outgoing);
           });
}

void IncomingWaves::sum_parts(const Lighting& lighting, const Source& source, const TileLeg& outgoing,
                              std::span<const Wave> observers, Arrival& arrival) const {
    const std::size_t ports = observers.size() / outgoing.parts.size();
    double strongest = 0;
    for (std::size_t wave = source.first_wave; const LegPart& in : source.leg->parts) {
        for (std::size_t i = 0; i < outgoing.parts.size(); ++i) {
            if (!worth_.joins(in.trail.counts, source.share, outgoing.parts[i].trail)) continue;
            std::array<Complex, 2> received{};
            lighting[wave]->receive(observers.subspan(i * ports, ports), std::span(received).first(ports));
            const Ports amplitude = aperture_length_ * Ports{received[0], received[1]};
            arrival.amplitude += amplitude;
            if (power(amplitude) <= strongest) continue;
            strongest = power(amplitude);
            arrival.legs = {&in.leg, &outgoing.parts[i].leg};
        }
        ++wave;
    }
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
        if (lit.reflected_fraction() <= worst.reflected_fraction) continue;
        worst.reflected_fraction = lit.reflected_fraction();
        worst.wave = fmt::format("{} wave from '{}'", source.leg->turns.empty() ? "the direct" : "an indirect",
                                 scene.transmitters[source.transmitter].name);
    }
    warn_about_tile(tile, worst, warnings);
}

}  // namespace risray
