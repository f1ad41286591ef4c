// Profiles that are given by their impedances: `cells` and `impedance`.
#include <fmt/core.h>

#include <algorithm>

#include "plugin/floquet/fourier_series.hpp"
#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/impedance_table.hpp"

namespace risray {
namespace {

double read_period(const Fields& fields, const ReadContext& context) {
    return fields["period"].length_or_multiple({context.scene.wavelength()});
}

// A smooth curve rings where its samples jump, and can then swing below zero resistance.
void warn_about_ringing(const std::vector<Complex>& samples, const Location& where, Messages& warnings) {
    constexpr double notable = 0.02;
    constexpr int least_count = 8;  // so few can only be meant as harmonics
    const FourierSeries series(samples);
    const auto count = static_cast<int>(samples.size());
    if (count > least_count && series.bandwidth(notable * least_count / count) > 3 * count / 8) {
        warnings.add(where,
                     "Z(y) changes too fast for its samples, so the smooth curve through them rings; give more "
                     "samples, or use 'type: cells' for steps");
    }
    const auto gains = [&](Complex z) { return z.real() < -1e-6 * std::abs(z); };
    if (std::ranges::any_of(samples, gains)) return;
    for (int i = 0; i < count; ++i) {
        if (!gains(series((i + 0.5) / count))) continue;
        warnings.add(where,
                     "the smooth curve has a negative resistance between the samples, so it amplifies there; give "
                     "more samples, or use 'type: cells'");
        return;
    }
}

}  // namespace

std::vector<Complex> read_impedances(Fields& fields) {
    constexpr Range ohms{-1e9, 1e9};
    std::vector<Complex> values;
    fields.required("reactance", [&](const Value& given) {
        for (const Value& v : given.is_list() ? given.items() : std::vector{given})
            values.emplace_back(0, v.number(Dimension::impedance, ohms));
    });
    fields.finish();
    if (const std::optional<Value> given = fields.find("resistance")) {
        const std::vector<Value> parts = given->is_list() ? given->items() : std::vector(values.size(), *given);
        if (parts.size() != values.size()) {
            throw given->error(fmt::format("{} values for {} reactances; give one for each cell, or one number for all",
                                           parts.size(), values.size()));
        }
        for (std::size_t i = 0; i < values.size(); ++i) values[i] += parts[i].number(Dimension::impedance, ohms);
    }
    return values;
}

double read_axis(Fields& fields) {
    double axis = 0;
    fields.optional("axis", [&](const Value& v) { axis = radians(v.number(Dimension::angle, {-90, 90})); });
    return axis;
}

ProfilePlan read_cells_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    double period = 0;
    const double axis = read_axis(fields);
    fields.required("period", [&](const Value& /*given*/) { period = read_period(fields, context); });
    return {period, {}, {CellsProfile{period, axis, read_impedances(fields), read_dispersion(fields)}}};
}

ProfilePlan read_impedance_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    double period = 0;
    const double axis = read_axis(fields);
    fields.required("period", [&](const Value& /*given*/) { period = read_period(fields, context); });
    for (const char* key : {"reactance", "resistance"}) fields.exclusive("file", key);
    std::vector<Complex> samples;
    if (const std::optional<Value> file = fields.find("file")) {
        fields.finish();
        const std::filesystem::path path = context.path(*file);
        samples = parse_impedance_csv(context.text_file(path, file->where()), Location::in(path.string()), period);
    } else {
        samples = read_impedances(fields);
    }
    if (samples.size() <= max_impedance_samples)
        warn_about_ringing(samples, fields.value().where(), context.scene.warnings);
    return {period, {}, {ImpedanceProfile{period, axis, samples, read_dispersion(fields)}}};
}

}  // namespace risray
