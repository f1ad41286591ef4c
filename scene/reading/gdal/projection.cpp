#include "scene/reading/gdal/projection.hpp"

#include <fmt/core.h>

#include <array>

#include "scene/reading/text/strings.hpp"

namespace risray::gdal {
namespace {

const Function<Handle(const char*)> new_system{"OSRNewSpatialReference"};
const Function<void(Handle)> release_system{"OSRRelease"};
const Function<int(Handle, const char*)> set_from_text{"OSRSetFromUserInput"};
const Function<int(Handle, char**, Texts)> export_wkt{"OSRExportToWktEx"};
const Function<int(Handle)> is_projected{"OSRIsProjected"};
const Function<int(Handle)> is_geographic{"OSRIsGeographic"};
const Function<void(Handle, int)> set_axis_order{"OSRSetAxisMappingStrategy"};
const Function<Handle(Handle, Handle)> new_transformation{"OCTNewCoordinateTransformation"};
const Function<void(Handle)> destroy_transformation{"OCTDestroyCoordinateTransformation"};
const Function<int(Handle, int, double*, double*, double*, int*)> transform{"OCTTransformEx"};
const Function<void(void (*)(int, int, const char*))> push_handler{"CPLPushErrorHandler"};
const Function<void()> pop_handler{"CPLPopErrorHandler"};

Owned system_of(const std::string& text, const Job& job) {
    constexpr int east_first = 0;
    Owned system(new_system(nullptr), release_system.address());
    job.check(fmt::format("find the coordinate system '{}'", printable(text, 40)),
              set_from_text(system.get(), text.c_str()) == 0);
    set_axis_order(system.get(), east_first);
    return system;
}

}  // namespace

std::string named_system(const std::string& name, const Location& where) {
    // GDAL would also take a file's name or a URL.
    const bool is_a_code = words(name, ":").size() == 2 && name.find_first_of("/\\. ") == std::string::npos;
    if (!is_a_code && !name.starts_with("+proj=") && !name.ends_with(']'))
        throw InputError(where,
                         fmt::format("'{}' is no coordinate system; give a code, as in EPSG:25832", printable(name)));
    const Job job(where);
    std::string text = text_of_system(system_of(name, job).get());
    if (text.empty()) throw InputError(where, fmt::format("'{}' is not a system for maps", printable(name)));
    return text;
}

std::string longitude_and_latitude(const Location& where) { return named_system("EPSG:4326", where); }

std::string system_about(Vec2 origin, const Location& where) {
    return named_system(fmt::format("+proj=aeqd +lon_0={} +lat_0={} +datum=WGS84 +units=m", origin.x, origin.y), where);
}

std::string text_of_system(Handle system) {
    if (system == nullptr || (is_projected(system) == 0 && is_geographic(system) == 0)) return "";
    char* text = nullptr;
    export_wkt(system, &text, std::array<const char*, 2>{"FORMAT=WKT2", nullptr}.data());
    return take_text(text);
}

bool is_in_metres(const std::string& system, Vec2 point, const Location& where) {
    const Vec2 on_earth = Projection(system, longitude_and_latitude(where), where)(point);
    if (!(std::abs(on_earth.x) <= 360 && std::abs(on_earth.y) <= 90)) return false;
    const Projection to_metres(system, system_about(on_earth, where), where);
    const Vec2 east = to_metres(point + Vec2{1, 0}) - to_metres(point);
    const Vec2 north = to_metres(point + Vec2{0, 1}) - to_metres(point);
    return std::abs(length(east) - 1) < 0.005 && std::abs(length(north) - 1) < 0.005 && cross(east, north) > 0;
}

Projection::Projection(const std::string& from, const std::string& to, const Location& where) {
    if (from == to) return;
    const Job job(where);
    Handle made = new_transformation(system_of(from, job).get(), system_of(to, job).get());
    if (made == nullptr) job.check("convert between the coordinate systems", false);
    transformation_.reset(made, destroy_transformation.address());
}

void Projection::apply(std::span<Vec2> points) const {
    if (!transformation_ || points.empty()) return;
    std::vector<double> x;
    std::vector<double> y;
    for (const Vec2 point : points) {
        x.push_back(point.x);
        y.push_back(point.y);
    }
    std::vector<int> succeeded(points.size());
    push_handler([](int /*severity*/, int /*number*/, const char* /*message*/) {});
    transform(transformation_.get(), static_cast<int>(points.size()), x.data(), y.data(), nullptr, succeeded.data());
    pop_handler();
    for (std::size_t i = 0; i < points.size(); ++i)
        points[i] = succeeded[i] != 0 ? Vec2{x[i], y[i]} : Vec2{HUGE_VAL, HUGE_VAL};
}

}  // namespace risray::gdal
