#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/solvers/far_field_files.hpp"
#include "scene/reading/text/number_lines.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Vec3 take_point(NumberLines& lines, const char* what) {
    const std::vector<double> values = lines.take(3, what);
    return {values[0], values[1], values[2]};
}

/// "Abs(Dir.)[dBi   ]" is {"abs(dir.)", "dbi"}.
struct CstColumn {
    std::string name, unit;
};

std::vector<CstColumn> cst_columns(std::string_view header) {
    std::string packed = lower(header);
    std::erase_if(packed, [](char c) { return c == ' ' || c == '\t'; });
    std::vector<CstColumn> columns;
    for (const std::string_view heading : words(packed, "]")) {
        const std::size_t bracket = std::min(heading.find('['), heading.size());
        columns.push_back({std::string(heading.substr(0, bracket)),
                           std::string(heading.substr(std::min(bracket + 1, heading.size())))});
    }
    return columns;
}

}  // namespace

std::vector<SolverField> parse_cst_ffs(std::string_view text, const Location& file) {
    NumberLines lines(text, file, "//");
    if (lines.take(1, "the version")[0] < 3 || lower(lines.line()) != "farfield")
        throw InputError(lines.where(), "only version 3 with the data type 'Farfield' is read; export it so");
    lines.advance();
    const std::size_t count = lines.as_count(lines.take(1, "the number of frequencies")[0]);
    take_point(lines, "the position");  // the device's takes its place
    const Vec3 z = unit(take_point(lines, "the z axis"));
    const Vec3 x = unit(across(take_point(lines, "the x axis"), z));
    if (!std::isfinite(length(x))) throw InputError(lines.where(), "the z axis and the x axis give no orientation");

    std::vector<SolverField> fields;
    while (fields.size() < count) {
        SolverField& field = fields.emplace_back(SolverField{.axes = {x, cross(z, x), z}});
        const double radiated = lines.take(1, "the radiated power")[0];
        const double accepted = lines.take(1, "the accepted power")[0];
        const double stimulated = lines.take(1, "the stimulated power")[0];
        const double input = stimulated > 0 ? stimulated : accepted;  // -1 stands for unknown
        field.efficiency = radiated > 0 && input > 0 ? radiated / input : 1;
        field.frequency = lines.take(1, "the frequency")[0];
    }
    for (SolverField& field : fields) {
        field.where = lines.where();
        const std::vector<double> counts = lines.take(2, "the counts of phi and theta");
        for (std::size_t left = lines.as_count(counts[0] * counts[1]); left > 0; --left) {
            const std::vector<double> row = lines.take(6, "phi, theta and the field");
            field.samples.push_back({row[1], row[0], {{row[2], row[3]}, {row[4], row[5]}}});
        }
    }
    if (!lines.at_end()) throw InputError(lines.where(), "there are more rows than the file announces");
    return fields;
}

std::vector<SolverField> parse_cst_text(std::string_view text, const Location& file, Messages& warnings) {
    NumberLines lines(text, file);
    while (!lines.at_end() && lower(lines.line()).find("[deg.]") == std::string::npos) lines.advance();
    SolverField field{lines.where()};
    const std::vector<CstColumn> columns = cst_columns(lines.line());
    if (columns.size() < 7 || columns[0].name != "theta" || columns[1].name != "phi") {
        throw InputError(lines.where(),
                         "only a far field over theta and phi is read; export it in spherical coordinates");
    }
    const CstColumn& total = columns[2];
    const bool is_power =
        total.name == "abs(dir.)" || total.name == "abs(gain)" || total.name == "abs(grlz)" || total.name == "abs(rcs)";
    if (!is_power && total.name != "abs(e)" && total.name != "abs(v)")
        throw InputError(lines.where(), fmt::format("'{}' is not read; export the gain, the E-field or the RCS",
                                                    printable(total.name)));
    if (is_power) field.level = total.name == "abs(rcs)" ? SolverField::Level::cross_section : SolverField::Level::gain;
    field.has_fields = columns[3].name == "abs(theta)" && columns[5].name == "abs(phi)";
    if (!field.has_fields) {
        warnings.add(lines.where(),
                     fmt::format("the parts '{}' and '{}' are not read, so the pattern has no polarization or phase of "
                                 "its own; export the parts along theta and phi",
                                 printable(columns[3].name), printable(columns[5].name)));
    }
    const auto amplitude = [&](double value, const CstColumn& column) {
        if (column.unit.starts_with("db")) return std::pow(10, std::min(value, 300.0) / 20);
        return is_power ? std::sqrt(std::abs(value)) : value;
    };
    for (lines.advance(); !lines.at_end();) {
        if (lines.line().starts_with("--")) {
            lines.advance();
            continue;
        }
        const std::vector<double> row = lines.take(columns.size(), "a value under each heading");
        const double whole = amplitude(row[2], total);
        const CVec2 parts{amplitude(row[3], columns[3]) * lag(-radians(row[4])),
                          amplitude(row[5], columns[5]) * lag(-radians(row[6]))};
        field.samples.push_back({row[0], row[1], field.has_fields ? parts : CVec2{whole, 0}, square(whole)});
    }
    return {field};
}

}  // namespace risray
