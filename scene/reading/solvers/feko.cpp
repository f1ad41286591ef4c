#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "scene/reading/solvers/far_field_files.hpp"
#include "scene/reading/text/number_lines.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

/// The lines "#Key: value" and the headings before a block's rows.
class FekoHeader {
public:
    explicit FekoHeader(NumberLines& lines) : where_(lines.where()) {
        for (; lines.line().starts_with('#'); lines.advance()) {
            const std::string line = lower(trim(lines.line().substr(lines.line().starts_with("##") ? 2 : 1)));
            const std::size_t colon = line.find(':');
            if (line.starts_with('"') && columns_.empty()) {
                for (const std::string_view word : words(line, " \t\"")) columns_.emplace_back(word);
            } else if (colon != std::string::npos) {
                values_[line.substr(0, colon)] = trim(std::string_view(line).substr(colon + 1));
            }
        }
        if (text("file type", "far field") != "far field" || text("coordinate system", "spherical") != "spherical")
            throw InputError(where_, "only a far field in spherical coordinates is read; export one");
        if (column("theta") != 0 || column("phi") != 1 || column("re(etheta)") != 2 || column("im(ephi)") != 5)
            throw InputError(where_, "expected the headings Theta, Phi, Re(Etheta), Im(Etheta), Re(Ephi) and Im(Ephi)");
    }

    std::size_t columns() const { return columns_.size(); }
    std::size_t column(const char* name) const { return std::ranges::find(columns_, name) - columns_.begin(); }
    bool has(const char* key) const { return values_.contains(key); }

    std::vector<double> numbers(const char* key, std::size_t count) const {
        const std::string given = text(key, "");
        std::vector<double> values;
        for (const std::string_view word : words(given, " ,()")) values.push_back(parse_number(word).value_or(NAN));
        if (values.size() != count || !std::ranges::all_of(values, [](double value) { return std::abs(value) < 1e15; }))
            throw InputError(where_, fmt::format("'{}' needs {} number(s)", key, count));
        return values;
    }

    Frame axes() const {
        if (!has("u-vector")) return {};
        const std::vector<double> u = numbers("u-vector", 3);
        const std::vector<double> v = numbers("v-vector", 3);
        const Vec3 x = unit({u[0], u[1], u[2]});
        const Vec3 y = unit(across(Vec3{v[0], v[1], v[2]}, x));
        if (!std::isfinite(length(y))) throw InputError(where_, "the U and V vectors give no orientation");
        return {x, y, cross(x, y)};
    }

private:
    std::string text(const char* key, const char* fallback) const { return has(key) ? values_.at(key) : fallback; }

    Location where_;
    std::map<std::string, std::string> values_;
    std::vector<std::string> columns_;
};

}  // namespace

std::vector<SolverField> parse_feko_ffe(std::string_view text, const Location& file) {
    std::vector<SolverField> fields;
    for (NumberLines lines(text, file, "**"); !lines.at_end();) {
        SolverField& field = fields.emplace_back(SolverField{lines.where()});
        const FekoHeader header(lines);
        field.frequency = header.numbers("frequency", 1)[0];
        field.axes = header.axes();
        if (header.has("incident wave direction")) {
            const std::vector<double> angles = header.numbers("incident wave direction", 2);
            field.lit_from = direction_of(angles[0], angles[1]);
        }
        const std::size_t in_dbi = std::min({header.column("gain(total)"), header.column("directivity(total)")});
        const std::size_t in_square_metres = header.column("rcs(total)");
        if (in_dbi < header.columns()) field.level = SolverField::Level::gain;
        if (in_square_metres < header.columns()) field.level = SolverField::Level::cross_section;
        const double count = header.numbers("no. of theta samples", 1)[0] * header.numbers("no. of phi samples", 1)[0];
        for (std::size_t left = lines.as_count(count); left > 0; --left) {
            const std::vector<double> row = lines.take(header.columns(), "a value under each heading");
            const double level = in_square_metres < row.size() ? row[in_square_metres]
                                 : in_dbi < row.size()         ? std::pow(10, std::min(row[in_dbi], 300.0) / 10)
                                                               : 0;
            field.samples.push_back({row[0], row[1], {{row[2], row[3]}, {row[4], row[5]}}, level});
        }
    }
    if (fields.empty()) throw InputError(file.at(1), "the file has no far field");
    return fields;
}

}  // namespace risray
