// Places in a CSV file: as x and y, or as latitude and longitude.
#pragma once

#include "scene/reading/context.hpp"
#include "scene/reading/text/csv.hpp"

namespace risray {

/// For the points of a table that has no heights of its own.
struct PointHeight {
    double metres;
    bool is_above_ground;

    Vec3 over(Vec2 point, const Location& where, ReadContext& context) const;
};

/// Each method throws InputError.
class PointTable {
public:
    PointTable(std::string_view text, const Location& file, const std::vector<ColumnNames>& further_columns = {});

    const CsvTable& cells() const { return table_; }
    bool has_heights() const { return height_.has_value(); }
    bool is_in_degrees() const { return is_in_degrees_; }
    Vec3 position(std::size_t row, const PointHeight& otherwise, ReadContext& context) const;

private:
    CsvTable table_;
    bool is_in_degrees_;
    CsvTable::Column east_, north_;
    std::optional<CsvTable::Column> height_;
    bool is_above_ground_;
};

struct NamedPoint {
    std::string name;  ///< empty if it has none
    Vec3 position;
    Location where;
};

/// With an optional column of names. Either the file or `height` gives the heights.
std::vector<NamedPoint> parse_point_csv(std::string_view text, const Location& file,
                                        const std::optional<PointHeight>& height, ReadContext& context);

}  // namespace risray
