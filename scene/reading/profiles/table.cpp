#include <algorithm>

#include "scene/reading/profiles/profile_types.hpp"
#include "scene/reading/tables/bistatic_table.hpp"

namespace risray {
namespace {

const Keys wave_keys{"incidence", "azimuth", "polarization"};

// A solver's file says little or nothing of the wave that lit the tile, so the scene does.
PlaneWave read_wave(const Fields& fields, const SolverField& solved) {
    if (!fields.has("polarization") || (!solved.lit_from && !fields.has("incidence"))) {
        throw fields["file"].error(
            "a solver's far field does not say which wave lit the tile; give 'polarization' and 'incidence', and "
            "'azimuth' if it is not 0");
    }
    const Polarization polarization =
        fields["polarization"].choice({"te", "tm"}) == "te" ? Polarization::te : Polarization::tm;
    if (solved.lit_from) {
        if (!(solved.lit_from->z > 1e-3))
            throw InputError(solved.where, "this wave does not come from the front, which is +z");
        const PlaneWave wave = PlaneWave::along(-*solved.lit_from, polarization);
        // From straight ahead, only the scene can say which plane TE and TM are about.
        if (solved.lit_from->z < 1 - 1e-12) return wave;
    }
    const auto angle = [&](const char* key, double most) {
        return fields.has(key) ? radians(fields[key].number(Dimension::angle, {-most, most})) : 0;
    };
    return {solved.lit_from ? 0 : angle("incidence", 89.9), angle("azimuth", 360), polarization};
}

void add_patterns(const Fields& fields, ReadContext& context, std::vector<BistaticPattern>& patterns) {
    const std::filesystem::path path = context.path(fields["file"]);
    const std::string text = context.text_file(path, fields["file"].where());
    const Location file = Location::in(path.string());
    if (const auto solved = parse_solver_file(text, file, context.scene.warnings)) {
        for (const SolverField& field : *solved)
            patterns.push_back(bistatic_pattern_of(field, read_wave(fields, field)));
        return;
    }
    for (const std::string& key : wave_keys) {
        if (fields.has(key)) throw fields[key].error("this is for a solver's far field; a table has it as a column");
    }
    std::ranges::move(parse_bistatic_csv(text, file), std::back_inserter(patterns));
}

// Where a wave has only one polarization, its pattern serves both.
void complete_polarizations(const Value& files, std::vector<BistaticPattern>& patterns) {
    const auto key_of = [](const BistaticPattern& p) {
        return std::tuple(p.frequency, p.wave.incidence, p.wave.azimuth);
    };
    std::map<std::tuple<double, double, double>, std::vector<Polarization>> given;
    for (const BistaticPattern& pattern : patterns) given[key_of(pattern)].push_back(pattern.wave.polarization);
    for (std::size_t i = 0, count = patterns.size(); i < count; ++i) {
        const std::vector<Polarization>& all = given[key_of(patterns[i])];
        if (std::ranges::count(all, patterns[i].wave.polarization) > 1)
            throw files.error("one wave has two far fields; export each polarization to a file of its own");
        if (all.size() > 1) continue;
        patterns.push_back(patterns[i]);
        patterns.back().wave.polarization = all[0] == Polarization::te ? Polarization::tm : Polarization::te;
    }
}

}  // namespace

ProfilePlan read_table_profile(Fields& fields, const Tile& /*tile*/, ReadContext& context) {
    TableProfile table;
    const Value files = fields["file"];
    if (!files.is_list()) add_patterns(fields, context, table.patterns);
    for (const Value& entry : files.is_list() ? files.items() : std::vector<Value>{}) {
        const Fields own(entry, {"file", "incidence", "azimuth", "polarization"}, context.errors);
        own.finish();
        add_patterns(own, context, table.patterns);
    }
    for (const std::string& key : wave_keys) {
        if (files.is_list() && fields.has(key))
            throw fields[key].error("with a list of files, give this for each of them");
    }
    complete_polarizations(files, table.patterns);
    return {std::nullopt, {}, {std::move(table)}};
}

}  // namespace risray
