#include "scene/reading/tables/point_table.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

const ColumnNames x_names{"x", "easting"};
const ColumnNames y_names{"y", "northing"};
const ColumnNames longitude_names{"longitude", "lon", "lng", "long"};
const ColumnNames latitude_names{"latitude", "lat"};

CsvTable table_of_places(std::string_view text, const Location& file, std::vector<ColumnNames> columns) {
    const auto with = [&](const ColumnNames& east, const ColumnNames& north) {
        std::vector<ColumnNames> all{east, north};
        all.insert(all.end(), columns.begin(), columns.end());
        return CsvTable(text, file, all);
    };
    const std::string head = lower(text.substr(0, 2000));
    try {
        return with(x_names, y_names);
    } catch (const InputError&) {
        if (head.find("lat") == std::string::npos && head.find("lon") == std::string::npos) throw;
        return with(longitude_names, latitude_names);
    }
}

}  // namespace

Vec3 PointHeight::over(Vec2 point, const Location& where, ReadContext& context) const {
    return {point.x, point.y, metres + (is_above_ground ? ground_height(point, where, context) : 0)};
}

PointTable::PointTable(std::string_view text, const Location& file, const std::vector<ColumnNames>& further_columns)
    : table_(table_of_places(text, file, further_columns)),
      is_in_degrees_(!table_.find(x_names) || !table_.find(y_names)),
      east_(table_.column(is_in_degrees_ ? longitude_names : x_names)),
      north_(table_.column(is_in_degrees_ ? latitude_names : y_names)),
      height_(table_.find({"agl"})),
      is_above_ground_(height_ || (is_in_degrees_ && !table_.find({"z"}))) {
    if (!height_) height_ = table_.find({"z"});
    if (!height_) height_ = table_.find({"height"});
    if (table_.size() > limits::receivers)
        throw InputError(file, fmt::format("a file is limited to {} points", limits::receivers));
}

Vec3 PointTable::position(std::size_t row, const PointHeight& otherwise, ReadContext& context) const {
    const Location where = table_.where(row);
    const Vec2 point = is_in_degrees_
                           ? scene_point({table_.number(row, east_), table_.number(row, north_)}, where, context)
                           : Vec2{table_.coordinate(row, east_), table_.coordinate(row, north_)};
    const PointHeight height = height_ ? PointHeight{table_.coordinate(row, *height_), is_above_ground_} : otherwise;
    return height.over(point, where, context);
}

std::vector<NamedPoint> parse_point_csv(std::string_view text, const Location& file,
                                        const std::optional<PointHeight>& height, ReadContext& context) {
    const PointTable places(text, file);
    const CsvTable& table = places.cells();
    if (places.has_heights() && height)
        throw InputError(table.header(),
                         "the file has its own heights, so remove the scene's 'height' or 'above_ground'");
    if (!places.has_heights() && !height)
        throw InputError(table.header(),
                         "there is no column 'z'; add one, or give the entry a 'height' or 'above_ground'");
    const std::optional<CsvTable::Column> names = table.find({"name", "id", "label"});
    std::vector<NamedPoint> points;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const std::string name = names ? printable(table.text(row, *names), 200) : "";
        if (lower(name) == "total" || lower(name) == "sum")
            throw InputError(table.where(row), "this row looks like a total, and not a point; remove or rename it");
        points.push_back({name, places.position(row, height.value_or(PointHeight{}), context), table.where(row)});
    }
    return points;
}

}  // namespace risray
