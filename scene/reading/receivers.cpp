// Receivers: one, a file of them, or a row along a route.
#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/tables/point_table.hpp"

namespace risray {
namespace {

std::optional<PointHeight> read_height(const Fields& fields) {
    if (fields.has("above_ground")) return PointHeight{fields["above_ground"].coordinate(), true};
    if (fields.has("height")) return PointHeight{fields["height"].coordinate(), false};
    return std::nullopt;
}

std::vector<NamedPoint> read_point_file(const Value& name, const Fields& fields, ReadContext& context) {
    const std::filesystem::path path = context.path(name);
    return parse_point_csv(context.text_file(path, name.where()), Location::in(path.string()), read_height(fields),
                           context);
}

std::vector<Vec3> read_waypoints(const Fields& fields, ReadContext& context) {
    std::vector<Vec3> corners;
    if (!fields["route"].is_list()) {
        for (const NamedPoint& point : read_point_file(fields["route"], fields, context))
            corners.push_back(point.position);
        return corners;
    }
    const std::optional<PointHeight> height = read_height(fields);
    for (const Value& item : fields["route"].items()) {
        if (!height && item.is_list() && item.items().size() == 2)
            throw item.error("give each point a z, or the route a 'height' or 'above_ground'");
        corners.push_back(height ? height->over(read_plan_point(item, context), item.where(), context)
                                 : read_position(item, context));
    }
    return corners;
}

// The last one is at the route's end, however short its step.
std::vector<NamedPoint> read_route(const Fields& fields, ReadContext& context) {
    const std::vector<Vec3> corners = read_waypoints(fields, context);
    const double step = fields["step"].length_or_multiple({context.scene.wavelength()});
    double whole = 0;
    for (std::size_t i = 1; i < corners.size(); ++i) whole += length(corners[i] - corners[i - 1]);
    if (!(whole > 0)) throw fields["route"].error("a route needs two or more different points");
    if (whole / step >= limits::receivers)
        throw fields["step"].error(
            fmt::format("{:g} m in such steps is over the limit of {} receivers", whole, limits::receivers));
    std::vector<NamedPoint> points;
    double walked = 0;
    for (std::size_t i = 1; i < corners.size(); ++i) {
        const Vec3 leg = corners[i] - corners[i - 1];
        const auto next = [&] { return static_cast<double>(points.size()) * step - walked; };
        while (next() < length(leg) - 1e-6 * step)
            points.push_back(
                {"", corners[i - 1] + (length(leg) > 0 ? next() / length(leg) : 0) * leg, fields.value().where()});
        walked += length(leg);
    }
    points.push_back({"", corners.back(), fields.value().where()});
    if (const std::optional<PointHeight> height = read_height(fields)) {
        for (NamedPoint& point : points) point.position = height->over(point.position.xy(), point.where, context);
    }
    return points;
}

// Each moves towards the next, and the last as the one before it.
void set_along_a_route(std::span<Device> receivers, const std::string& name, double speed) {
    for (std::size_t i = 0; i < receivers.size(); ++i) {
        receivers[i].route = name;
        if (i > 0)
            receivers[i].along_its_route =
                receivers[i - 1].along_its_route + length(receivers[i].position - receivers[i - 1].position);
        const std::size_t next = std::min(i + 1, receivers.size() - 1);
        const Vec3 step = next > 0 ? receivers[next].position - receivers[next - 1].position : Vec3{};
        if (speed > 0 && length(step) > 0) receivers[i].velocity = speed * unit(step);
    }
}

}  // namespace

void read_receiver(const Value& entry, ReadContext& context) {
    const bool is_route = entry.node().find("route") != nullptr;
    const bool is_file = !is_route && entry.node().find("file") != nullptr;
    Fields fields(entry,
                  {"name", "position", "antenna", "noise_figure", "file", "route", "step", "height", "above_ground",
                   "velocity", "speed"},
                  context.errors);
    for (const char* other : {"file", "route", "step", "height", "above_ground", "speed"})
        fields.exclusive("position", other);
    for (const char* other : {"route", "step", "speed"}) fields.exclusive("file", other);
    fields.exclusive("height", "above_ground");
    fields.exclusive("velocity", "speed");
    Device device = is_route || is_file ? Device{context.name_of(entry), entry.where()} : read_device(fields, context);
    fields.optional("noise_figure",
                    [&](const Value& v) { device.noise_figure_db = v.number(Dimension::gain, {0, 100}); });
    double speed = 0;
    fields.optional("speed", [&](const Value& v) { speed = v.number(Dimension::speed, {0, max_speed}); });
    if (is_route || is_file) fields.optional("velocity", [&](const Value& v) { device.velocity = read_velocity(v); });
    fields.finish();
    if (!is_route && !is_file) return context.scene.receivers.push_back(std::move(device));

    if (context.scene.frequency == 0) throw AlreadyReported();
    // An antenna that looks at a place is aimed from each point; any other is read once.
    const std::optional<Value> antenna = fields.find("antenna");
    const bool is_aimed =
        antenna && (antenna->node().find("look_at") != nullptr || antenna->node().find("steer") != nullptr);
    if (antenna && !is_aimed) device.antenna = read_antenna(*antenna, std::nullopt, context);
    int number = 0;
    for (const NamedPoint& point :
         is_route ? read_route(fields, context) : read_point_file(fields["file"], fields, context)) {
        Device& receiver = context.scene.receivers.emplace_back(device);
        ++number;
        receiver.name = point.name.empty() ? fmt::format("{}-{}", device.name, number) : point.name;
        receiver.position = point.position;
        if (is_aimed) receiver.antenna = read_antenna(*antenna, point.position, context);
        context.declare_place(receiver.name, point.position, point.where);
    }
    if (is_route) set_along_a_route(std::span(context.scene.receivers).last(number), device.name, speed);
}

}  // namespace risray
