#include "scene/reading/tables/point_table.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {

std::vector<NamedPoint> parse_point_csv(std::string_view text, const Location& file, std::optional<double> height) {
    const ColumnNames x_names{"x", "easting"};
    const ColumnNames y_names{"y", "northing"};
    const CsvTable table(text, file, {x_names, y_names});
    const CsvTable::Column x = table.column(x_names);
    const CsvTable::Column y = table.column(y_names);
    const std::optional<CsvTable::Column> z = table.find({"z", "height"});
    const std::optional<CsvTable::Column> name = table.find({"name", "id", "label"});
    if (z && height) throw InputError(table.header(), "the file has its own heights, so remove the scene's 'height'");
    if (!z && !height)
        throw InputError(table.header(), "there is no column 'z'; add one, or give the entry a 'height'");
    if (table.size() > limits::receivers)
        throw InputError(file, fmt::format("a file is limited to {} points", limits::receivers));
    std::vector<NamedPoint> points;
    for (std::size_t row = 0; row < table.size(); ++row) {
        if (name && (lower(table.text(row, *name)) == "total" || lower(table.text(row, *name)) == "sum"))
            throw InputError(table.where(row), "this row looks like a total, and not a point; remove or rename it");
        points.push_back(
            {name ? printable(table.text(row, *name), 200) : "",
             {table.coordinate(row, x), table.coordinate(row, y), z ? table.coordinate(row, *z) : height.value_or(0)},
             table.where(row)});
    }
    return points;
}

}  // namespace risray
