// CSV as spreadsheets save it: with commas, semicolons or tabs, decimal commas, quotes and title rows.
#pragma once

#include <optional>
#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray {

struct CsvRow {
    int line;
    std::vector<std::string> cells;  ///< trimmed
};

/// The rows that hold anything, without trailing empty cells and without "# " comments ("#DIV/0!" is none).
std::vector<CsvRow> split_csv(std::string_view text, char separator);

/// Throws InputError if both decimal marks are in use: "1.234" and "1,234" could each be a thousand or a fraction.
void refuse_mixed_marks(const std::vector<CsvRow>& rows, const Location& file);

/// The names that one column may go by, in lower case and without a unit. The first is the one in messages.
using ColumnNames = std::vector<std::string>;

/// Numbers under a header row. Each method throws InputError with the line and the cause.
class CsvTable {
public:
    /// The header is the first row that has all of the `required` columns. Rows above it are titles, and
    /// the one below it may hold units.
    CsvTable(std::string_view text, Location file, const std::vector<ColumnNames>& required);

    struct Column {
        std::size_t index;
        std::string name;
        std::string unit;  ///< in lower case: "dbi" for "Gain (dBi)" or "gain_dbi"
    };

    std::optional<Column> find(const ColumnNames& names) const;
    Column column(const ColumnNames& names) const { return find(names).value(); }

    std::size_t size() const { return rows_.size(); }
    const std::string& text(std::size_t row, const Column& column) const;
    double number(std::size_t row, const Column& column) const;
    /// In radians, from degrees unless the heading says "rad" or "pi".
    double angle(std::size_t row, const Column& column) const;
    /// In metres, from the heading's unit.
    double coordinate(std::size_t row, const Column& column) const;
    /// In hertz, from the heading's unit.
    double frequency(std::size_t row, const Column& column) const;
    Location where(std::size_t row) const { return file_.at(rows_[row].line); }
    Location header() const { return file_.at(header_line_); }

private:
    void take_units_row();

    Location file_;
    int header_line_ = 1;
    std::vector<Column> columns_;
    std::vector<CsvRow> rows_;
};

/// A number with a decimal point or a decimal comma.
std::optional<double> parse_decimal(std::string_view text);

}  // namespace risray
