#include "scene/reading/profiles/printed_cell.hpp"

#include <fmt/core.h>

#include "scene/reading/profiles/cell_host.hpp"
#include "scene/reading/profiles/profile_types.hpp"

namespace risray {
namespace {

CellRectangle read_rectangle(Fields& fields) {
    CellRectangle place;
    for (const auto& [key, axis] : {std::pair("x", &Vec2::x), {"y", &Vec2::y}}) {
        fields.required(key, [&, own = axis](const Value& span) {
            const std::vector<Value> ends = span.items(2, "[from, to]");
            std::tie(place.low.*own, place.high.*own) =
                std::minmax({ends[0].number(Dimension::length), ends[1].number(Dimension::length)});
        });
    }
    return place;
}

Vec2 read_pitch(const Value& pitch, double wavelength) {
    const std::vector<Value> sides = pitch.is_list() ? pitch.items(2, "[along y, along x]") : std::vector(2, pitch);
    const Vec2 found{sides[1].length_or_multiple({wavelength}), sides[0].length_or_multiple({wavelength})};
    if (std::max(found.x, found.y) > 30 * wavelength)
        throw pitch.error("this is over 30 wavelengths; a bare number is in metres, so write '5 mm'");
    return found;
}

PrintedCell read_cell(Fields& fields, ReadContext& context) {
    PrintedCell cell;
    fields.required("pitch", [&](const Value& v) { cell.pitch = read_pitch(v, context.scene.wavelength()); });
    fields.required("board", [&](const Value& v) {
        for (const Value& layer : v.is_list() ? v.items() : std::vector{v})
            cell.board.push_back(read_dielectric(layer, context));
        if (cell.board.empty()) throw v.error("give at least one dielectric");
    });
    fields.required("copper", [&](const Value& v) {
        for (const Value& entry : v.items()) {
            Fields own(entry, {"x", "y"}, context.errors);
            cell.copper.push_back(read_rectangle(own));
            own.finish();
        }
    });
    fields.required("loads", [&](const Value& v) {
        for (const Value& entry : v.items()) {
            Fields own(entry, {"x", "y", "along"}, context.errors);
            CellLoad& load = cell.loads.emplace_back(CellLoad{read_rectangle(own)});
            own.required("along", [&](const Value& axis) { load.is_along_y = axis.choice({"x", "y"}) == "y"; });
            own.finish();
        }
        if (cell.loads.empty()) throw v.error("give at least one load");
    });
    fields.finish();
    return cell;
}

}  // namespace

PrintedBoard read_printed_board(Fields& profile, ReadContext& context) {
    for (const char* key : {"bits", "grid", "reference_impedance"}) {
        if (profile.has(key))
            throw profile[key].error(
                "a 'cell' takes the impedances of its loads as 'states', and its pitch gives the grid");
    }
    Fields fields(profile["cell"], {"pitch", "board", "copper", "loads"}, context.errors);
    PrintedBoard board{read_cell(fields, context), {}, caching_host()};
    board.states = read_load_states(profile["states"], static_cast<int>(board.cell.loads.size()), context);
    try {
        board.uniform_reflections(context.scene.frequency, Vec2{});
    } catch (const CellFault& fault) {
        throw fields[fault.is_a_load ? "loads" : "copper"].items()[fault.number].error(fault.what());
    } catch (const std::invalid_argument& error) {
        throw fields.value().error(error.what());
    }
    return board;
}

}  // namespace risray
