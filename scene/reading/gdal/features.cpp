#include "scene/reading/gdal/features.hpp"

#include "scene/reading/gdal/projection.hpp"

namespace risray::gdal {
namespace {

const Function<Handle(Handle, Handle*, double*, void*, void*)> next_feature{"GDALDatasetGetNextFeature"};
const Function<void(Handle)> destroy_feature{"OGR_F_Destroy"};
const Function<int(Handle)> field_count{"OGR_F_GetFieldCount"};
const Function<int(Handle, const char*)> field_index{"OGR_F_GetFieldIndex"};
const Function<int(Handle, int)> has_field{"OGR_F_IsFieldSetAndNotNull"};
const Function<Handle(Handle, int)> field_definition{"OGR_F_GetFieldDefnRef"};
const Function<const char*(Handle)> field_name{"OGR_Fld_GetNameRef"};
const Function<const char*(Handle, int)> field_text{"OGR_F_GetFieldAsString"};
const Function<const char*(Handle)> layer_name{"OGR_L_GetName"};
const Function<Handle(Handle)> layer_system{"OGR_L_GetSpatialRef"};
const Function<Handle(Handle)> geometry_of{"OGR_F_GetGeometryRef"};
const Function<int(Handle, int)> is_curved{"OGR_G_HasCurveGeometry"};
const Function<Handle(Handle, double, Texts)> straightened{"OGR_G_GetLinearGeometry"};
const Function<void(Handle)> destroy_geometry{"OGR_G_DestroyGeometry"};
const Function<int(Handle)> dimension{"OGR_G_GetDimension"};
const Function<int(Handle)> part_count{"OGR_G_GetGeometryCount"};
const Function<Handle(Handle, int)> part{"OGR_G_GetGeometryRef"};
const Function<int(Handle)> point_count{"OGR_G_GetPointCount"};
const Function<void(Handle, int, double*, double*, double*)> get_point{"OGR_G_GetPoint"};

std::vector<Vec3> points_of(Handle geometry) {
    std::vector<Vec3> points(point_count(geometry));
    for (int i = 0; i < std::ssize(points); ++i) get_point(geometry, i, &points[i].x, &points[i].y, &points[i].z);
    return points;
}

std::vector<Vec2> plan_of(Handle geometry) {
    std::vector<Vec2> plan;
    for (const Vec3& point : points_of(geometry)) plan.push_back(point.xy());
    return plan;
}

void add_lines(Handle geometry, std::vector<std::vector<Vec3>>& lines) {
    if (geometry == nullptr || dimension(geometry) == 0) return;
    const int parts = part_count(geometry);
    for (int i = 0; i < parts; ++i) add_lines(part(geometry, i), lines);
    if (parts == 0 && dimension(geometry) == 1) lines.push_back(points_of(geometry));
}

void add_shapes(Handle geometry, Shapes& shapes) {
    static const Function<const char*(Handle)> kind_of{"OGR_G_GetGeometryName"};
    const std::string_view kind = kind_of(geometry);
    const int parts = part_count(geometry);
    if (kind == "POINT") {
        for (const Vec2 point : plan_of(geometry)) shapes.points.push_back(point);
    } else if (kind == "LINESTRING") {
        shapes.lines.push_back(plan_of(geometry));
    } else if (kind == "POLYGON" || kind == "TRIANGLE") {
        if (parts > 0) shapes.areas.emplace_back();
        for (int i = 0; i < parts; ++i) shapes.areas.back().push_back(plan_of(part(geometry, i)));
    } else {
        for (int i = 0; i < parts; ++i) add_shapes(part(geometry, i), shapes);
    }
}

}  // namespace

std::string Feature::field(const char* name) const {
    const int index = field_index(feature_, name);
    return index < 0 ? "" : field_text(feature_, index);
}

std::map<std::string, std::string> Feature::fields() const {
    std::map<std::string, std::string> all;
    for (int i = field_count(feature_); i-- > 0;) {
        if (has_field(feature_, i) != 0) all[field_name(field_definition(feature_, i))] = field_text(feature_, i);
    }
    return all;
}

std::string Feature::layer() const { return layer_name(layer_); }

std::string Feature::coordinate_system() const { return text_of_system(layer_system(layer_)); }

std::vector<std::vector<Vec3>> Feature::lines() const {
    std::vector<std::vector<Vec3>> found;
    add_lines(geometry_of(feature_), found);
    return found;
}

Shapes Feature::shapes() const {
    Shapes found;
    Handle geometry = geometry_of(feature_);
    if (geometry == nullptr) return found;
    const Owned straight(is_curved(geometry, 0) != 0 ? straightened(geometry, 0, nullptr) : nullptr,
                         destroy_geometry.address());
    add_shapes(straight ? straight.get() : geometry, found);
    return found;
}

void for_each_feature(Job& job, const std::string& name, const std::vector<const char*>& drivers,
                      const std::function<void(const Feature&)>& visit) {
    const Owned dataset = job.open(name, drivers, false);
    Handle layer = nullptr;
    while (
        const Owned feature{next_feature(dataset.get(), &layer, nullptr, nullptr, nullptr), destroy_feature.address()})
        visit({feature.get(), layer});
    job.check(std::string("read this as ") + drivers[0]);
}

}  // namespace risray::gdal
