#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "scene/description/measured_patterns.hpp"
#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/text/csv.hpp"

namespace risray {
namespace {

const ColumnNames azimuth_names{"azimuth", "az", "phi"};
const ColumnNames elevation_names{"elevation", "el", "theta"};
const ColumnNames gain_names{"gain"};

// Rounded to a millionth of a degree, so that equal angles compare equal.
double angle_in(const CsvTable& table, std::size_t row, const CsvTable::Column& column) {
    const double angle = degrees(table.angle(row, column));
    if (std::abs(angle) > 360.001)
        throw InputError(table.where(row), fmt::format("{}: {:g} is not an angle", column.name, angle));
    return std::round(angle * 1e6) / 1e6;
}

std::map<std::pair<double, double>, double> read_samples(const CsvTable& table) {
    const auto azimuth = table.column(azimuth_names);
    const auto elevation = table.column(elevation_names);
    const auto gain = table.column(gain_names);
    if (!gain.unit.empty() && !gain.unit.starts_with("db"))
        throw InputError(table.header(), "the gain must be in dBi or dBd");
    if (const auto frequency = table.find({"frequency", "freq"});
        frequency && table.text(0, *frequency) != table.text(table.size() - 1, *frequency))
        throw InputError(table.header(), "the table has several frequencies; keep the one for this scene");
    std::map<std::pair<double, double>, double> samples;
    for (std::size_t row = 0; row < table.size(); ++row) {
        const double around = std::fmod(std::round((angle_in(table, row, azimuth) + 720) * 1e6), 360e6) / 1e6;
        const double up =
            elevation.name == "theta" ? 90 - angle_in(table, row, elevation) : angle_in(table, row, elevation);
        const double db = table.number(row, gain) + (gain.unit == "dbd" ? 2.15 : 0);
        if (std::abs(up) > 90.001)
            throw InputError(table.where(row), "elevation runs from -90 to 90, and theta from 0 to 180");
        if (db > 100) throw InputError(table.where(row), "the gain is above 100 dBi");
        const auto [known, fresh] = samples.emplace(std::pair(around, up), std::max(db, -300.0));
        if (!fresh && std::abs(known->second - std::max(db, -300.0)) > 1) {
            throw InputError(table.where(row), "an earlier row gives this direction another gain");
        }
    }
    return samples;
}

}  // namespace

MeasuredPattern parse_pattern_csv(std::string_view text, const Location& file) {
    const CsvTable table(text, file, {azimuth_names, elevation_names, gain_names});
    const auto samples = read_samples(table);
    std::set<double> azimuths;
    std::set<double> elevations;
    for (const auto& [direction, gain] : samples) {
        azimuths.insert(direction.first);
        elevations.insert(direction.second);
    }
    GainGrid grid{{azimuths.begin(), azimuths.end()}, {elevations.begin(), elevations.end()}};
    grid.azimuths.push_back(grid.azimuths[0] + 360);
    const bool gap =
        std::ranges::adjacent_find(grid.azimuths, [](double a, double b) { return b - a > 90; }) != grid.azimuths.end();
    if (gap || grid.elevations.front() > -80 || grid.elevations.back() < 80) {
        throw InputError(table.header(), "the pattern must cover the whole sphere; for two cuts, use the MSI format");
    }
    for (std::size_t i = 0; i < grid.azimuths.size(); ++i) {
        for (const double elevation : grid.elevations) {
            const double azimuth = grid.azimuths[i % azimuths.size()];
            const auto found = samples.find({azimuth, elevation});
            if (found == samples.end()) {
                throw InputError(table.header(), fmt::format("the grid has no row for azimuth {:g}, elevation {:g}",
                                                             azimuth, elevation));
            }
            grid.gains_db.push_back(found->second);
        }
    }
    return {pattern_of_grid(std::move(grid))};
}

}  // namespace risray
