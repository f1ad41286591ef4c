#include <fmt/core.h>

#include "scene/reading/profiles/profile_types.hpp"

namespace risray {

ProfilePlan read_cells_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    constexpr Range ohms{-1e9, 1e9};
    double period = 0;
    double axis = 0;
    std::vector<Complex> cells;
    fields.optional("axis", [&](const Value& v) { axis = radians(v.number(Dimension::angle, {-90, 90})); });
    fields.required("period", [&](const Value& v) { period = v.length_or_multiple({context.scene.wavelength()}); });
    fields.required("reactance", [&](const Value& list) {
        for (const Value& v : list.items()) cells.emplace_back(0, v.number(Dimension::impedance, ohms));
    });
    fields.finish();
    if (const std::optional<Value> given = fields.find("resistance")) {
        const std::vector<Value> values = given->is_list() ? given->items() : std::vector(cells.size(), *given);
        if (values.size() != cells.size()) {
            throw given->error(fmt::format("{} values for {} reactances; give one for each cell, or one number for all",
                                           values.size(), cells.size()));
        }
        for (std::size_t i = 0; i < cells.size(); ++i) cells[i] += values[i].number(Dimension::impedance, ohms);
    }
    return {period, {}, {CellsProfile{period, axis, cells, read_dispersion(fields)}}};
}

}  // namespace risray
