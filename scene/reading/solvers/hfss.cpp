#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "scene/description/limits.hpp"
#include "scene/reading/solvers/far_field_files.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/number_lines.hpp"
#include "scene/reading/text/quantity.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

/// "dB(GainTotal) [] - Freq='2.4GHz' Phi='0deg'": a function of a quantity, its unit, and the variables that are fixed.
struct HfssHeading {
    std::string function, quantity, unit;
    std::map<std::string, std::string> fixed;

    explicit HfssHeading(const std::string& cell) {
        const std::size_t dash = std::min(cell.find(" - "), cell.size());
        const std::size_t bracket = std::min(cell.find('['), dash);
        const std::string name = lower(cell.substr(0, bracket));
        const std::vector<std::string_view> parts = words(name, "() ");
        if (!parts.empty()) quantity = parts.size() > 1 ? parts[1] : parts[0];
        if (parts.size() > 1) function = parts[0];
        const std::vector<std::string_view> in_brackets =
            words(std::string_view(cell).substr(bracket, dash - bracket), "[] ");
        if (!in_brackets.empty()) unit = in_brackets[0];
        const std::vector<std::string_view> variables =
            words(std::string_view(cell).substr(std::min(dash + 3, cell.size())), " ='");
        for (std::size_t i = 0; i + 1 < variables.size(); i += 2) fixed[lower(variables[i])] = variables[i + 1];
    }

    bool is_variable() const {
        return function.empty() && (quantity == "theta" || quantity == "phi" || quantity == "freq");
    }
};

// From the most to the least that a link needs.
constexpr std::array total_names{"realizedgaintotal", "gaintotal", "dirtotal", "rcstotal", "bistaticrcstotal"};

class HfssTable {
public:
    HfssTable(std::string_view text, Location file) : file_(std::move(file)) {
        for (const char separator : {',', ';', '\t'}) {
            rows_ = split_csv(text, separator);
            const auto header = std::ranges::find_if(rows_, [](const CsvRow& row) {
                return row.cells.size() > 1 &&
                       std::ranges::any_of(row.cells, [](const auto& cell) { return HfssHeading(cell).is_variable(); });
            });
            if (header == rows_.end()) continue;
            file_.line = header->line;
            for (const std::string& cell : header->cells) headings_.emplace_back(cell);
            rows_.erase(rows_.begin(), header + 1);
            refuse_mixed_marks(rows_, file_);
            return;
        }
        throw InputError(file_.at(1), "no header row names the columns Theta and Phi");
    }

    std::vector<SolverField> read(Messages& warnings) {
        const auto has = [&](std::string_view quantity) {
            return std::ranges::count(headings_, quantity, &HfssHeading::quantity) > 0;
        };
        const auto* best = std::ranges::find_if(total_names, has);
        total_ = best != total_names.end() ? *best : "retotal";
        for (const CsvRow& row : rows_) read_row(row);
        std::vector<SolverField> fields;
        for (const auto& [place, parts] : points_) {
            const auto [frequency, theta, phi] = place;
            if (fields.empty() || fields.back().frequency != frequency) fields.push_back({file_, frequency, level()});
            const std::optional<Complex> along_theta = complex_of(parts, "retheta");
            const std::optional<Complex> along_phi = complex_of(parts, "rephi");
            const auto total = parts.find(total_);
            if (!(along_theta && along_phi) && total == parts.end())
                throw InputError(file_, "the table needs GainTotal, or else both rETheta and rEPhi with their phases");
            const double whole = total != parts.end() ? total->second : 0;
            fields.back().has_fields &= along_theta && along_phi;
            fields.back().samples.push_back(
                {theta, phi, along_theta && along_phi ? CVec2{*along_theta, *along_phi} : CVec2{whole, 0}, whole});
        }
        if (fields.empty()) throw InputError(file_, "there are no values under the header");
        if (!fields[0].has_fields &&
            std::ranges::any_of(std::array{"retheta", "gaintheta", "gainrhcp", "gainlhcp"}, has)) {
            warnings.add(file_,
                         "only the total is read, so the pattern has no polarization of its own; export re and im "
                         "of rETheta and rEPhi, or give 'polarization'");
        }
        return fields;
    }

private:
    using Parts = std::map<std::string, double>;

    SolverField::Level level() const {
        return total_ == "retotal"            ? SolverField::Level::none
               : total_.ends_with("rcstotal") ? SolverField::Level::cross_section
                                              : SolverField::Level::gain;
    }

    static std::optional<Complex> complex_of(const Parts& parts, const std::string& name) {
        if (parts.contains("re" + name) && parts.contains("im" + name))
            return Complex{parts.at("re" + name), parts.at("im" + name)};
        if (parts.contains(name) && parts.contains("ang" + name)) return parts.at(name) * lag(-parts.at("ang" + name));
        return std::nullopt;
    }

    double number(const CsvRow& row, std::size_t column) const {
        const std::string cell = column < row.cells.size() ? row.cells[column] : "";
        const std::optional<double> value = parse_decimal(cell);
        if (value && std::abs(*value) < 1e15) return *value;
        throw InputError(file_.at(row.line), fmt::format("{}: '{}' is not a finite number",
                                                         printable(headings_[column].quantity), printable(cell)));
    }

    // From its own column, or else from the heading of the value's.
    double variable(const std::string& name, const CsvRow& row, const HfssHeading& heading) const {
        const std::size_t column = std::ranges::find(headings_, name, &HfssHeading::quantity) - headings_.begin();
        const auto fixed = heading.fixed.find(name);
        if (column == headings_.size() && fixed == heading.fixed.end()) {
            if (name == "freq") return 0;
            throw InputError(file_, fmt::format("the column '{}' is missing", name));
        }
        try {
            return parse_quantity(column < headings_.size()
                                      ? fmt::format("{} {}", number(row, column), headings_[column].unit)
                                      : fixed->second,
                                  name == "freq" ? Dimension::frequency : Dimension::angle);
        } catch (const std::invalid_argument& error) {
            throw InputError(file_.at(row.line), name + ": " + error.what());
        }
    }

    // Under its name in Parts, in volts, radians or as a ratio.
    std::pair<std::string, double> part_of(const HfssHeading& heading, double value) const {
        const std::string& function = heading.function;
        const bool is_field = heading.quantity.starts_with("re") && !heading.quantity.starts_with("realized");
        if (function.find("ang") != std::string::npos)
            return {"ang" + heading.quantity,
                    function.ends_with("rad") || heading.unit == "rad" ? value : radians(value)};
        if (function == "db" || function == "db10" || function == "db20")
            return {heading.quantity,
                    std::pow(
                        10, std::min(value, 300.0) / (function == "db20" || (is_field && function == "db") ? 20 : 10))};
        const std::map<std::string, double> scales{{"", 1},      {"V", 1},    {"mV", 1e-3},
                                                   {"uV", 1e-6}, {"kV", 1e3}, {"m2", 1}};
        const bool is_part = function == "re" || function == "im";
        if (!scales.contains(heading.unit) ||
            !(is_part || function.empty() || function == "mag" || function == "abs")) {
            throw InputError(file_,
                             fmt::format("'{}({}) [{}]' is not read; export it plain or as dB()", printable(function),
                                         printable(heading.quantity), printable(heading.unit)));
        }
        return {(is_part ? function : "") + heading.quantity, value * scales.at(heading.unit)};
    }

    void read_row(const CsvRow& row) {
        if (row.cells.size() > headings_.size())
            throw InputError(
                file_.at(row.line),
                "there are more values than headings; with decimal commas, separate the columns with semicolons");
        for (std::size_t column = 0; column < headings_.size(); ++column) {
            const HfssHeading& heading = headings_[column];
            if (heading.quantity != total_ && heading.quantity != "retheta" && heading.quantity != "rephi") continue;
            Parts& parts = points_[{variable("freq", row, heading), variable("theta", row, heading),
                                    variable("phi", row, heading)}];
            const auto [name, value] = part_of(heading, number(row, column));
            if (std::abs(parts.emplace(name, value).first->second - value) > 0.01 * std::abs(value))
                throw InputError(file_.at(row.line),
                                 "this direction has two values; export one variation of the design");
            if (points_.size() > limits::pattern_samples)
                throw InputError(file_.at(row.line),
                                 fmt::format("this is over the limit of {} samples", limits::pattern_samples));
        }
    }

    Location file_;
    std::vector<CsvRow> rows_;
    std::vector<HfssHeading> headings_;
    std::string total_;
    std::map<std::array<double, 3>, Parts> points_;  // by frequency, theta and phi
};

}  // namespace

std::vector<SolverField> parse_hfss_csv(std::string_view text, const Location& file, Messages& warnings) {
    return HfssTable(text, file).read(warnings);
}

std::vector<SolverField> parse_hfss_ffd(std::string_view text, const Location& file) {
    NumberLines lines(text, file);
    const std::vector<double> thetas = lines.take(3, "the first theta, the last and their count");
    const std::vector<double> phis = lines.take(3, "the first phi, the last and their count");
    const std::size_t across = lines.as_count(phis[2]);
    const std::size_t count = lines.as_count(static_cast<double>(lines.as_count(thetas[2]) * across));
    const auto angle = [](const std::vector<double>& range, std::size_t step) {
        return std::lerp(range[0], range[1], static_cast<double>(step) / std::max(1.0, range[2] - 1));
    };
    const auto take_value_of = [&](std::string_view keyword) -> std::optional<double> {
        const std::string line = lower(lines.line());
        if (!line.starts_with(keyword)) return std::nullopt;
        const std::optional<double> value = parse_decimal(trim(std::string_view(line).substr(keyword.size())));
        if (!value) throw InputError(lines.where(), fmt::format("expected a number after '{}'", keyword));
        lines.advance();
        return value;
    };
    const std::size_t frequencies = lines.as_count(take_value_of("frequencies").value_or(1));
    std::vector<SolverField> fields;
    while (fields.size() < frequencies) {
        SolverField& field = fields.emplace_back(SolverField{lines.where()});
        field.frequency = take_value_of("frequency").value_or(0);
        for (std::size_t i = 0; i < count; ++i) {  // phi runs fastest
            const std::vector<double> row = lines.take(4, "the field along theta and phi");
            field.samples.push_back(
                {angle(thetas, i / across), angle(phis, i % across), {{row[0], row[1]}, {row[2], row[3]}}});
        }
    }
    if (!lines.at_end()) throw InputError(lines.where(), "there are more rows than the file announces");
    return fields;
}

}  // namespace risray
