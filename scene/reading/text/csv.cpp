#include "scene/reading/text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "plugin/vectors.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

// Takes one cell, and the separator or line end after it, off `text`. False at the end of a row.
bool take_cell(std::string_view& text, char separator, int& line, std::string& cell) {
    bool quoted = false;
    while (!text.empty()) {
        const char c = text[0];
        text.remove_prefix(1);
        line += c == '\n' ? 1 : 0;
        if (c == '"' && quoted && text.starts_with('"')) {
            cell += c;
            text.remove_prefix(1);
        } else if (c == '"' && (quoted || trim(cell).empty())) {
            quoted = !quoted;
        } else if (!quoted && (c == separator || c == '\n')) {
            return c == separator;
        } else {
            cell += c;
        }
    }
    return false;
}

std::vector<CsvTable::Column> as_header(const CsvRow& row) {
    std::vector<CsvTable::Column> columns;
    for (const std::string& cell : row.cells) {
        const std::string heading = lower(cell);
        const std::vector<std::string_view> parts = words(heading, " _-()[]/\n");
        columns.push_back({columns.size(), std::string(parts.empty() ? "" : parts[0]),
                           std::string(parts.size() > 1 ? parts.back() : "")});
    }
    return columns;
}

// With both in use, "1.234" and "1,234" could each be a thousand or a fraction.
void refuse_mixed_marks(const std::vector<CsvRow>& rows, const Location& file) {
    const std::string* with_comma = nullptr;
    const std::string* with_point = nullptr;
    for (const CsvRow& row : rows) {
        for (const std::string& cell : row.cells) {
            if (cell.find(',') != std::string::npos && parse_decimal(cell)) with_comma = &cell;
            if (cell.find('.') != std::string::npos && parse_decimal(cell)) with_point = &cell;
        }
        if (with_comma == nullptr || with_point == nullptr) continue;
        throw InputError(file.at(row.line),
                         fmt::format("both '{}' and '{}' occur; use one decimal mark, and no thousands separators",
                                     printable(*with_point), printable(*with_comma)));
    }
}

}  // namespace

std::optional<double> parse_decimal(std::string_view text) {
    std::string pointed(text);
    std::ranges::replace(pointed, ',', '.');
    return parse_number(pointed);
}

std::vector<CsvRow> split_csv(std::string_view text, char separator) {
    std::vector<CsvRow> rows;
    for (int line = 1; !text.empty();) {
        CsvRow row{line};
        for (bool more = true; more;) {
            std::string cell;
            more = take_cell(text, separator, line, cell);
            row.cells.emplace_back(trim(cell));
        }
        while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
        if (!row.cells.empty() && row.cells[0] != "#" && !row.cells[0].starts_with("# "))
            rows.push_back(std::move(row));
    }
    return rows;
}

CsvTable::CsvTable(std::string_view text, Location file, const std::vector<ColumnNames>& required)
    : file_(std::move(file)) {
    constexpr std::size_t max_title_rows = 50;
    for (const char separator : {',', ';', '\t', '|'}) {
        rows_ = split_csv(text, separator);
        for (std::size_t i = 0; i < std::min(rows_.size(), max_title_rows); ++i) {
            columns_ = as_header(rows_[i]);
            header_line_ = rows_[i].line;
            if (!std::ranges::all_of(required, [&](const ColumnNames& names) { return find(names).has_value(); }))
                continue;
            rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(i) + 1);
            if (rows_.empty()) throw InputError(header(), "there are no rows under the header");
            refuse_mixed_marks(rows_, file_);
            return;
        }
    }
    std::string wanted;
    for (const ColumnNames& names : required) wanted += (wanted.empty() ? "" : ", ") + names[0];
    throw InputError(file_.at(1), "no header row names these columns: " + wanted);
}

std::optional<CsvTable::Column> CsvTable::find(const ColumnNames& names) const {
    std::optional<Column> found;
    for (const Column& column : columns_) {
        if (std::ranges::count(names, column.name) == 0) continue;
        if (found) throw InputError(header(), fmt::format("two columns could be '{}'; rename or remove one", names[0]));
        found = column;
    }
    return found;
}

const std::string& CsvTable::text(std::size_t row, const Column& column) const {
    const std::vector<std::string>& cells = rows_[row].cells;
    if (cells.size() > columns_.size()) {
        throw InputError(where(row), fmt::format("{} values stand under {} headings; with decimal commas, separate the "
                                                 "columns with semicolons",
                                                 cells.size(), columns_.size()));
    }
    if (column.index >= cells.size() || cells[column.index].empty()) {
        throw InputError(where(row), fmt::format("the value of '{}' is missing", column.name));
    }
    return cells[column.index];
}

double CsvTable::number(std::size_t row, const Column& column) const {
    if (const std::optional<double> value = parse_decimal(text(row, column))) return *value;
    throw InputError(where(row),
                     fmt::format("{}: '{}' is not a finite number", column.name, printable(text(row, column))));
}

double CsvTable::angle(std::size_t row, const Column& column) const {
    const double value = number(row, column);
    if (std::abs(value) > 1e5)
        throw InputError(where(row), fmt::format("{}: {:g} is not an angle", column.name, value));
    return column.unit.starts_with("rad") ? value : radians(value);
}

double CsvTable::frequency(std::size_t row, const Column& column) const {
    const std::map<std::string, double> scales{{"", 1},      {"hz", 1},    {"khz", 1e3},
                                               {"mhz", 1e6}, {"ghz", 1e9}, {"thz", 1e12}};
    const double hertz = scales.contains(column.unit) ? scales.at(column.unit) * number(row, column) : 0;
    if (hertz >= 1e6 && hertz <= 1e13) return hertz;
    throw InputError(where(row),
                     "the frequency is outside 1 MHz to 10 THz; give its unit in the heading, as in 'frequency_ghz'");
}

}  // namespace risray
