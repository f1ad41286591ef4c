#include "scene/output/plots/antenna_plot.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/measured_patterns.hpp"
#include "scene/output/plots/axes.hpp"

namespace risray {
namespace {

constexpr std::size_t max_antennas = 60;
constexpr double dial_radius = 78;
constexpr double dial_depth_db = 40;
constexpr Vec2 panel_size{440, 262};

struct ShownAntenna {
    std::string name;
    const Antenna* antenna;
};

// The receivers of one file or route appear once.
std::vector<ShownAntenna> antennas_of(const Scene& scene) {
    std::vector<ShownAntenna> shown;
    const auto add = [&](const Device& device, const char* role = "") {
        if (device.antenna.pattern.amplitude) shown.push_back({device.name + role, &device.antenna});
    };
    for (const Device& device : scene.transmitters) add(device);
    for (const Repeater& repeater : scene.repeaters) {
        add(repeater.donor, ", donor");
        add(repeater.service, ", service");
    }
    Location last;
    for (const Device& device : scene.receivers) {
        if (device.where.line != last.line || device.where.column != last.column) add(device);
        last = device.where;
    }
    return shown;
}

// `level_db` is relative to the peak, by the angle counter-clockwise from the right. The labels go round likewise.
void draw_dial(Canvas& canvas, Vec2 centre, const std::function<double(double)>& level_db,
               const std::array<std::string, 4>& labels, const std::string& caption) {
    const auto at = [&](double angle, double db) {
        return centre + dial_radius * std::max(0.0, 1 + db / dial_depth_db) * Vec2{std::cos(angle), -std::sin(angle)};
    };
    const auto trace = [&](int steps, const std::function<double(double)>& db, const Pen& pen) {
        std::vector<Vec2> points;
        for (int i = 0; i <= steps; ++i) points.push_back(at(2 * pi * i / steps, db(2 * pi * i / steps)));
        canvas.line(points, pen);
    };
    for (const double ring : {0, -10, -20, -30}) trace(90, [&](double /*angle*/) { return ring; }, {faint, 0.8});
    for (int spoke = 0; spoke < 12; ++spoke) canvas.line(centre, at(spoke * pi / 6, 0), {faint, 0.8});
    for (std::size_t i = 0; i < labels.size(); ++i) {
        const double angle = static_cast<double>(i) * pi / 2;
        canvas.text(at(angle, 2), labels[i],
                    {.anchor = {0.5 - std::cos(angle) / 2, 0.5 + std::sin(angle) / 2}, .size = 9});
    }
    trace(1440, level_db, series_pen(0));
    canvas.text(centre + Vec2{0, dial_radius + 28}, caption, {.anchor = {0.5, 0.5}, .size = 10});
}

void draw_antenna(Canvas& canvas, Vec2 top_left, const ShownAntenna& shown) {
    const Antenna& antenna = *shown.antenna;
    const PatternPeak peak = peak_of(antenna.pattern);
    const Vec3 beam = antenna.frame.to_world(peak.direction);
    const double azimuth = std::atan2(beam.y, beam.x);
    const double elevation = std::asin(std::clamp(beam.z, -1.0, 1.0));
    const auto towards = [](double around, double up) {
        return Vec3{std::cos(up) * std::cos(around), std::cos(up) * std::sin(around), std::sin(up)};
    };
    const auto level_db = [&](const Vec3& direction) {
        return 20 * std::log10(std::abs(antenna.pattern.amplitude(antenna.frame.to_local(direction))) / peak.amplitude);
    };
    const auto whole_degrees = [](double angle) { return std::lround(degrees(angle)); };
    canvas.text(top_left + Vec2{12, 8}, shown.name, {.bold = true, .max_width = panel_size.x - 24});
    canvas.text(top_left + Vec2{12, 23},
                fmt::format("{:.1f} dBi at azimuth {}°, elevation {}°", 20 * std::log10(peak.amplitude),
                            whole_degrees(azimuth), whole_degrees(elevation)),
                {.size = 10});
    // Around a steep beam there is only a small circle, so the first cut then runs across it.
    if (std::abs(elevation) < radians(45)) {
        draw_dial(
            canvas, top_left + Vec2{112, 132}, [&](double angle) { return level_db(towards(angle, elevation)); },
            {"+x", "+y", "−x", "−y"}, "From above");
    } else {
        draw_dial(
            canvas, top_left + Vec2{112, 132},
            [&](double angle) {
                return level_db(std::cos(angle) * towards(azimuth + pi / 2, 0) +
                                std::sin(angle) * std::copysign(1.0, beam.z) * beam);
            },
            {fmt::format("{}°", whole_degrees(azimuth) + 90), "up", "", "down"}, "Across the beam");
    }
    draw_dial(
        canvas, top_left + Vec2{320, 132}, [&](double angle) { return level_db(towards(azimuth, angle)); },
        {fmt::format("{}°", whole_degrees(azimuth)), "up", "", "down"}, "From the side");
}

}  // namespace

std::optional<Canvas> plot_antennas(const Scene& scene) {
    constexpr double title_height = 62;
    const std::vector<ShownAntenna> all = antennas_of(scene);
    if (all.empty()) return std::nullopt;
    const std::size_t count = std::min(all.size(), max_antennas);
    const std::size_t columns = count > 8 ? 3 : std::min<std::size_t>(count, 2);
    const std::size_t rows = (count + columns - 1) / columns;
    const auto corner = [&](std::size_t column, std::size_t row) {
        return Vec2{panel_size.x * static_cast<double>(column), title_height + panel_size.y * static_cast<double>(row)};
    };
    Canvas canvas(corner(columns, rows).x, corner(columns, rows).y);
    draw_title(canvas,
               count < all.size() ? fmt::format("The first {} of {} antennas, as mounted", count, all.size())
                                  : "Antennas, as mounted",
               "Cuts through each peak; the rings are 10 dB apart");
    for (std::size_t i = 0; i < count; ++i) draw_antenna(canvas, corner(i % columns, i / columns), all[i]);
    return canvas;
}

}  // namespace risray
