#include "scene/reading/text/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "plugin/vectors.hpp"
#include "scene/description/limits.hpp"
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
        std::string heading = lower(cell);
        std::ranges::replace(heading, '_', ' ');
        for (const std::string_view phrase : {"height above ground", "above ground"}) {  // one name, and no unit
            if (heading.starts_with(phrase)) heading.replace(0, phrase.size(), "agl");
        }
        const std::vector<std::string_view> parts = words(heading, " _-()[]/\n");
        columns.push_back({columns.size(), std::string(parts.empty() ? "" : parts[0]),
                           std::string(parts.size() > 1 ? parts.back() : "")});
        const auto is_pi = [](std::string_view word) {
            return word == "pi" || word == "xpi" || word == "*pi" || word.ends_with("π");
        };
        if (std::ranges::any_of(parts, is_pi)) columns.back().unit = "pi";  // as in "phase (pi rad)"
    }
    return columns;
}

}  // namespace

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
    int nearest_line = 1;
    std::vector<std::string> fewest_missing(required.size() + 1);
    for (const char separator : {',', ';', '\t', '|'}) {
        rows_ = split_csv(text, separator);
        for (std::size_t i = 0; i < std::min(rows_.size(), max_title_rows); ++i) {
            columns_ = as_header(rows_[i]);
            header_line_ = rows_[i].line;
            std::vector<std::string> missing;
            for (const ColumnNames& names : required) {
                if (!find(names)) missing.push_back(names[0]);
            }
            if (missing.size() < fewest_missing.size()) {
                fewest_missing = missing;
                nearest_line = header_line_;
            }
            if (!missing.empty()) continue;
            rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(i) + 1);
            take_units_row();
            if (rows_.empty()) throw InputError(header(), "there are no rows under the header");
            refuse_mixed_marks(rows_, file_);
            return;
        }
    }
    std::string wanted;
    if (fewest_missing.size() > required.size()) throw InputError(file_.at(1), "the file is empty");
    for (const std::string& name : fewest_missing) wanted += (wanted.empty() ? "'" : ", '") + name + "'";
    throw InputError(file_.at(nearest_line), fewest_missing.size() < required.size()
                                                 ? "the header has no column " + wanted
                                                 : "no header row names the columns " + wanted);
}

// A row of known units under the header says the same as units in the headings.
void CsvTable::take_units_row() {
    const std::vector<std::string_view> known{
        "deg", "degree", "degrees", "°",  "rad", "db", "dbi", "dbd", "dbsm", "dbm", "lin", "linear", "hz", "khz", "mhz",
        "ghz", "thz",    "m",       "mm", "cm",  "km", "ft",  "in",  "pi",   "v",   "mv",  "nf",     "pf", "ff"};
    if (rows_.empty() || rows_[0].cells.size() > columns_.size()) return;
    std::vector<std::string> units;
    for (const std::string& cell : rows_[0].cells) {
        const std::string text = lower(cell);
        const std::vector<std::string_view> parts = words(text, " ()[]-.");
        if (parts.size() > 1 || (parts.size() == 1 && std::ranges::count(known, parts[0]) == 0)) return;
        units.emplace_back(parts.empty() ? "" : parts[0]);
    }
    for (std::size_t i = 0; i < units.size(); ++i) {
        if (!units[i].empty() && !columns_[i].unit.empty() && !units[i].starts_with(columns_[i].unit) &&
            !columns_[i].unit.starts_with(units[i]))
            throw InputError(where(0), fmt::format("'{}' has two units, '{}' and '{}'", columns_[i].name,
                                                   columns_[i].unit, units[i]));
        if (units[i].size() > columns_[i].unit.size()) columns_[i].unit = units[i];
    }
    rows_.erase(rows_.begin());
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
    if (column.unit == "pi") return pi * value;
    return column.unit.starts_with("rad") ? value : radians(value);
}

double CsvTable::coordinate(std::size_t row, const Column& column) const {
    const std::map<std::string, double> scales{{"", 1},        {"coordinate", 1}, {"coord", 1}, {"position", 1},
                                               {"m", 1},       {"mm", 1e-3},      {"cm", 1e-2}, {"km", 1e3},
                                               {"ft", 0.3048}, {"in", 0.0254}};
    if (!scales.contains(column.unit))
        throw InputError(header(), fmt::format("{}: '{}' is not a unit of length; use m, mm, cm, km, ft or in",
                                               column.name, printable(column.unit)));
    const double metres = scales.at(column.unit) * number(row, column);
    if (std::abs(metres) <= limits::coordinate) return metres;
    throw InputError(where(row),
                     fmt::format("{}: this is beyond the limit of {:g} m", column.name, limits::coordinate));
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
