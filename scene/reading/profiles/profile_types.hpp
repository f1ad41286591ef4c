// The profile types of a scene file. A new type is one reader and one row of the table.
#pragma once

#include "scene/description/profile.hpp"
#include "scene/reading/context.hpp"

namespace risray {

/// A profile that has been read, before the tile's size is known: the size may be given in periods.
struct ProfilePlan {
    std::optional<double> period;  ///< m
    Recipe recipe;
    Profile profile;
    bool is_turned = false;  ///< from `recipe.from` to `recipe.to`, as a plate is
};

/// `tile` has its position, frame and panel.
using ProfileReader = ProfilePlan (*)(Fields& fields, const Tile& tile, ReadContext& context);

struct ProfileType {
    std::string name;
    Keys keys;
    ProfileReader read;
};

Keys profile_type_names();

/// The row that `type` names.
const ProfileType& find_profile_type(const Value& type);

bool has_steering(const Fields& fields);
/// Or else by angles. Throws InputError for both, and for neither.
bool steers_by_points(const Fields& fields);
/// From `incidence` and `reflection` or `refraction`, or from `from` and `to`; with `focus` and `track`, if the type
/// takes them.
Recipe read_steering(Fields& fields, const Tile& tile, ReadContext& context, Faces faces = Faces::front);

/// From `reactance` and `resistance`.
std::vector<Complex> read_impedances(Fields& fields);
double read_axis(Fields& fields);
Dielectric read_dielectric(const Value& entry, ReadContext& context);
/// The sheets of one that is to be designed are just named.
Stack read_stack(const Value& list, bool is_to_be_designed, ReadContext& context);

Dispersion read_dispersion(const Fields& fields);

ProfilePlan read_paper_profile(ProfileDesign design, Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_plate_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_cells_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_impedance_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_layers_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_passive_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_elements_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_external_profile(Fields& fields, const Tile& tile, ReadContext& context);
ProfilePlan read_table_profile(Fields& fields, const Tile& tile, ReadContext& context);

}  // namespace risray
