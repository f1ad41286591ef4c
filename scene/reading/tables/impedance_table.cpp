#include "scene/reading/tables/impedance_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "plugin/floquet/fourier_series.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/quantity.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

double ohms_at(const CsvTable& table, std::size_t row, const CsvTable::Column& column) {
    double scale = 0;
    try {
        scale = parse_quantity("1 " + column.unit, Dimension::impedance);
    } catch (const std::invalid_argument& error) {
        throw InputError(table.header(), column.name + ": " + error.what());
    }
    const double ohms = scale * table.number(row, column);
    if (std::abs(ohms) > 1e9) throw InputError(table.where(row), column.name + ": this is beyond 1e9 ohm");
    return ohms;
}

// Drops a last sample that closes the period, and returns where the first lies, in steps.
double align(const CsvTable& table, const CsvTable::Column& y, double period, std::vector<Complex>& samples) {
    constexpr double rounding = 0.1;  // of a step
    const double first = table.coordinate(0, y);
    const std::size_t last = samples.size() - 1;
    if (last > 0 &&
        std::abs(table.coordinate(last, y) - first - period) < rounding * period / static_cast<double>(last)) {
        if (std::abs(samples[last] - samples[0]) > 1e-3 * std::abs(samples[0]) + 1e-6)
            throw InputError(table.where(last), "this is one period after the first row, but has another impedance");
        samples.pop_back();
    }
    const double step = period / static_cast<double>(samples.size());
    for (std::size_t row = 0; row < samples.size(); ++row) {
        const double expected = first + step * static_cast<double>(row);
        if (std::abs(table.coordinate(row, y) - expected) <= rounding * step) continue;
        throw InputError(table.where(row),
                         fmt::format("y is {:g} m, but {} even steps over the period of {:g} m put this row at {:g} m; "
                                     "check the 'period', and give y its unit, as in 'y_mm'",
                                     table.coordinate(row, y), samples.size(), period, expected));
    }
    return first / step;
}

}  // namespace

std::vector<Complex> parse_impedance_csv(std::string_view text, const Location& file, double period) {
    const ColumnNames reactance_names{"reactance", "x", "imag", "im", "imaginary"};
    const CsvTable table(text, file, {reactance_names});
    const auto resistance = table.find({"resistance", "r", "real", "re"});
    if (table.size() == 0 || table.size() > max_impedance_samples + 1)
        throw InputError(table.header(), fmt::format("a period takes 1 to {} rows", max_impedance_samples));
    std::vector<Complex> samples;
    for (std::size_t row = 0; row < table.size(); ++row)
        samples.emplace_back(resistance ? ohms_at(table, row, *resistance) : 0,
                             ohms_at(table, row, table.column(reactance_names)));
    const auto y = table.find({"y", "position"});
    const double offset = y ? align(table, *y, period, samples) : 0;
    if (offset == 0) return samples;
    const FourierSeries series(samples, offset);
    for (std::size_t i = 0; i < samples.size(); ++i)
        samples[i] = series(static_cast<double>(i) / static_cast<double>(samples.size()));
    return samples;
}

}  // namespace risray
