// The only code that knows the profile types. A new type is one reader and one row of the table.
#pragma once

#include "plugin/tiles.hpp"
#include "scene/reading/context.hpp"

namespace risray {

/// A profile that has been read, before the tile's size is known: the size may be given in periods.
struct ProfilePlan {
    std::optional<double> period;  ///< m
    std::function<std::shared_ptr<const Surface>(const Aperture&)> build;
};

struct ProfileType {
    std::string name;
    Keys keys;
    /// `tile` has its position and frame.
    ProfilePlan (*read)(Fields& fields, const Tile& tile, ReadContext& context);
};

Keys profile_type_names();

/// The row that `type` names.
const ProfileType& find_profile_type(const Value& type);

/// From `incidence` and `reflection`, or from `from` and `to`.
Steering read_steering(Fields& fields, const Tile& tile, const ReadContext& context);

ProfilePlan read_cells_profile(Fields& fields, const Tile& tile, ReadContext& context);

}  // namespace risray
