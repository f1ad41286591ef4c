#include "scene/reading/tables/element_tables.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

bool is_tm(const CsvTable& table, std::size_t row, const CsvTable::Column& column) {
    const std::string name = lower(table.text(row, column));
    if (name != "te" && name != "tm" && name != "x" && name != "y")
        throw InputError(table.where(row),
                         fmt::format("'{}' is not a polarization; use te or tm, or x or y", printable(name)));
    return name == "tm" || name == "y";
}

void refuse_gaps(const std::vector<StateSamples>& states, const char* which, const Location& header) {
    if (const auto gap = std::ranges::find_if(states, &StateSamples::empty); gap != states.end()) {
        throw InputError(header, fmt::format("state {} has no row{}; states count from 0, without gaps",
                                             gap - states.begin(), which));
    }
}

}  // namespace

StateTable parse_state_csv(std::string_view text, const Location& file) {
    constexpr int max_states = 4096;
    const ColumnNames magnitude_names{"magnitude", "mag", "amplitude"};
    const CsvTable table(text, file, {{"state"}, magnitude_names, {"phase"}});
    const auto magnitude = table.column(magnitude_names);
    const auto frequency = table.find({"frequency", "freq"});
    const auto angle = table.find({"angle", "incidence", "theta"});
    const auto polarization = table.find({"polarization", "polarisation", "pol"});
    if (magnitude.unit != "db" && !magnitude.unit.starts_with("lin")) {
        throw InputError(table.header(),
                         "say how the magnitude is given: head it 'magnitude_db' or 'magnitude_linear'");
    }
    StateTable found;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const double state = table.number(row, table.column({"state"}));
        if (state < 0 || state >= max_states || state != std::floor(state))
            throw InputError(table.where(row), "a state is a whole number from 0 to 4095");
        const double size =
            magnitude.unit == "db" ? std::pow(10, table.number(row, magnitude) / 20) : table.number(row, magnitude);
        if (!(size >= 0 && size <= 100))
            throw InputError(table.where(row), "the magnitude must lie between 0 and 100 (40 dB)");
        const double incidence = angle ? table.angle(row, *angle) : any_value;
        if (angle && (incidence < 0 || incidence > pi / 2))
            throw InputError(table.where(row), "the angle runs from 0 to 90 degrees");
        auto& states = polarization && is_tm(table, row, *polarization) ? found.tm : found.te;
        states.resize(std::max(states.size(), static_cast<std::size_t>(state) + 1));
        auto& by_angle =
            states[static_cast<std::size_t>(state)][frequency ? table.frequency(row, *frequency) : any_value];
        if (!by_angle.emplace(incidence, size * lag(-table.angle(row, table.column({"phase"})))).second) {
            throw InputError(table.where(row), "an earlier row has the same state, frequency, angle and polarization");
        }
    }
    if (found.te.empty()) std::swap(found.te, found.tm);
    if (!found.tm.empty()) {
        for (auto* states : {&found.te, &found.tm}) states->resize(std::max(found.te.size(), found.tm.size()));
    }
    refuse_gaps(found.te, found.tm.empty() ? "" : " in te", table.header());
    refuse_gaps(found.tm, " in tm", table.header());
    return found;
}

std::vector<VaractorPoint> parse_varactor_csv(std::string_view text, const Location& file) {
    const ColumnNames voltage_names{"voltage", "bias", "vr", "v"};
    const ColumnNames capacitance_names{"capacitance", "ct", "cj", "c"};
    const CsvTable table(text, file, {voltage_names, capacitance_names});
    const auto scale_of = [&](const ColumnNames& names, const std::map<std::string, double>& scales,
                              const char* example) {
        const CsvTable::Column column = table.column(names);
        if (scales.contains(column.unit)) return scales.at(column.unit);
        throw InputError(table.header(),
                         fmt::format("{}: give its unit in the heading, as in '{}'", column.name, example));
    };
    const double volts =
        scale_of(voltage_names, {{"", 1}, {"v", 1}, {"volts", 1}, {"voltage", 1}, {"mv", 1e-3}}, "voltage_v");
    const double farads =
        scale_of(capacitance_names, {{"f", 1}, {"nf", 1e-9}, {"pf", 1e-12}, {"ff", 1e-15}}, "capacitance_pf");
    std::vector<VaractorPoint> points;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const VaractorPoint point{volts * table.number(row, table.column(voltage_names)),
                                  farads * table.number(row, table.column(capacitance_names))};
        if (!(point.capacitance > 0 && point.capacitance <= 1e-6))
            throw InputError(table.where(row), "the capacitance must lie between 0 and 1 uF");
        if (row == 4096) throw InputError(table.where(row), "a varactor's table takes up to 4096 rows");
        if (std::ranges::count(points, point.voltage, &VaractorPoint::voltage) > 0)
            throw InputError(table.where(row), "an earlier row has the same voltage");
        points.push_back(point);
    }
    return points;
}

ElementLayout parse_layout_csv(std::string_view text, const Location& file, int state_count) {
    std::vector<CsvRow> rows;
    for (const char separator : {';', '\t', ',', ' '}) {
        // A row with any number in it is data, so that a faulty one is never taken for a title. Words may hold one.
        const auto is_data = [&](const CsvRow& row) {
            const auto numbers = std::ranges::count_if(
                row.cells, [](const std::string& cell) { return parse_decimal(cell).has_value(); });
            return separator == ' ' ? 2 * numbers > std::ssize(row.cells) : numbers > 0;
        };
        rows = split_csv(text, separator);
        rows.erase(rows.begin(), std::ranges::find_if(rows, is_data));  // titles and headings
        if (!rows.empty() && rows[0].cells.size() > 1) break;
    }
    if (rows.empty()) throw InputError(file.at(1), "there is no row of state numbers");
    ElementLayout layout{static_cast<int>(rows[0].cells.size()), static_cast<int>(rows.size())};
    for (const CsvRow& row : rows) {
        if (std::ssize(row.cells) != layout.columns) {
            throw InputError(file.at(row.line), fmt::format("this row has {} elements, but the first has {}",
                                                            row.cells.size(), layout.columns));
        }
        for (const std::string& cell : row.cells) {
            const double state = parse_decimal(cell).value_or(-1);
            if (state < 0 || state >= state_count || state != std::floor(state)) {
                throw InputError(file.at(row.line), fmt::format("'{}' is not a state; they run from 0 to {}",
                                                                printable(cell), state_count - 1));
            }
            layout.states.push_back(static_cast<int>(state));
        }
    }
    return layout;
}

}  // namespace risray
