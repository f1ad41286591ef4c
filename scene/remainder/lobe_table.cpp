#include "scene/remainder/lobe_table.hpp"

#include <utility>

#include "plugin/floquet/order_grid.hpp"

namespace risray {
namespace {

double power_of(const Lobe& lobe) { return squared_norm(lobe.te) + squared_norm(lobe.tm); }

// Directions a beam's width apart hold the far field's whole power.
std::vector<Lobe> lobes_of_the_far_field(const Surface& surface, double wavelength, const Vec3& direction) {
    const Vec2 size = surface.summary().size;
    const Vec2 step{std::min(wavelength / size.x, 0.2), std::min(wavelength / size.y, 0.2)};
    const Scattering te = surface.scatter(PlaneWave::along(direction, Polarization::te));
    const Scattering tm = surface.scatter(PlaneWave::along(direction, Polarization::tm));
    std::vector<Lobe> lobes;
    for_each_propagating_order(direction, step, [&](const GridOrder& order) {
        const double solid_angle = step.x * step.y / std::max(order.leaving.z, std::sqrt(step.x) / 2);
        const double scale = std::sqrt(solid_angle / (size.x * size.y * -direction.z));
        lobes.push_back({order.shift, scale * te.far_field(order.leaving), scale * tm.far_field(order.leaving)});
    });
    return lobes;
}

// Of thousands of weak lobes, each that is kept takes the power of those before it.
std::vector<Lobe> thinned(const std::vector<Lobe>& lobes) {
    constexpr std::size_t enough = 1000;
    if (lobes.size() <= enough) return lobes;
    double total = 0;
    for (const Lobe& lobe : lobes) total += power_of(lobe);
    std::vector<Lobe> kept;
    for (double gathered = 0; const Lobe& lobe : lobes) {
        gathered += power_of(lobe);
        if (!(gathered > total / enough)) continue;
        const double scale = std::sqrt(std::exchange(gathered, 0) / power_of(lobe));
        kept.push_back({lobe.shift, scale * lobe.te, scale * lobe.tm, lobe.transmitted});
    }
    return kept;
}

// With the density sinc^2(pi x), by rejection from Cauchy's.
double beam_widths_off(RandomStream& random) {
    for (;;) {
        const double x = std::tan(pi * (random.uniform() - 0.5));
        if (2 * random.uniform() < square(sinc(x)) * (1 + x * x)) return x / pi;
    }
}

}  // namespace

LobeTable::LobeTable(const Surface& surface, bool lit_from_behind, double wavelength, double step)
    : surface_(surface),
      lit_from_behind_(lit_from_behind),
      wavelength_(wavelength),
      step_(step),
      reach_(static_cast<int>(std::ceil(1 / step))),
      entries_(static_cast<std::size_t>(square(2 * reach_ + 1))) {}

const LobeTable::Entry& LobeTable::entry_for(const Vec3& direction) const {
    const auto i = static_cast<int>(std::lround(direction.x / step_));
    const auto j = static_cast<int>(std::lround(direction.y / step_));
    Entry& entry = entries_[(i + reach_) * (2 * reach_ + 1) + j + reach_];
    std::call_once(entry.solved, [&] {
        Vec2 cosines{i * step_, j * step_};
        cosines = cosines / std::max(1.0, length(cosines) / (1 - step_ / 4));
        const Vec3 node{cosines.x, cosines.y, -std::sqrt(1 - dot(cosines, cosines))};
        const auto turned = [&](const Vec3& vector) { return lit_from_behind_ ? flipped(vector) : vector; };
        entry.te = turned(PlaneWave::along(turned(node), Polarization::te).electric_field());
        entry.tm = turned(PlaneWave::along(turned(node), Polarization::tm).electric_field());
        const std::vector<Lobe> lobes = surface_.lobes(turned(node));
        entry.lobes = thinned(lobes.empty() ? lobes_of_the_far_field(surface_, wavelength_, node) : lobes);
        std::vector<double> powers(entry.lobes.size());
        std::ranges::transform(entry.lobes, powers.begin(), power_of);
        entry.distribution = DiscreteDistribution(std::move(powers));
    });
    return entry;
}

std::optional<LobeTable::Ray> LobeTable::turn(const Ray& incident, double place, RandomStream& random) const {
    const Entry& entry = entry_for(incident.direction);
    if (!(entry.distribution.total() > 0)) return std::nullopt;
    const DiscreteDistribution::Draw draw = entry.distribution.draw(place);
    const Lobe& lobe = entry.lobes[draw.number];
    const Vec2 size = surface_.summary().size;
    const Vec2 off_the_beam{beam_widths_off(random) / size.x, beam_widths_off(random) / size.y};
    const Vec2 cosines = incident.direction.xy() + lobe.shift + wavelength_ * off_the_beam;
    if (!propagates(cosines)) return std::nullopt;

    const Vec3 leaving{cosines.x, cosines.y, std::sqrt(1 - dot(cosines, cosines))};
    const CVec2 drive{dot(incident.field, entry.te), dot(incident.field, entry.tm)};
    const CVec3 field = drive.x * lobe.te + drive.y * lobe.tm;
    const double power = squared_norm(field) * squared_norm(incident.field) / (squared_norm(drive) * draw.chance);
    const bool is_behind = lobe.transmitted != lit_from_behind_;
    const CVec3 transverse = across(is_behind ? flipped(field) : field, leaving);
    if (!(power * squared_norm(transverse) > 0)) return std::nullopt;
    return Ray{leaving, std::sqrt(power / squared_norm(transverse)) * transverse, is_behind};
}

}  // namespace risray
