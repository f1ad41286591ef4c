// One reader for each section of a scene file. Each adds to `context.scene`.
#pragma once

#include "scene/reading/context.hpp"

namespace risray {

void read_materials(const Value& mapping, ReadContext& context);
void read_geometry(const Value& list, ReadContext& context);
void read_adjustments(const Value& mapping, ReadContext& context);
void read_transmitter(const Value& entry, ReadContext& context);
void read_receiver(const Value& entry, ReadContext& context);
void read_repeater(const Value& entry, ReadContext& context);
void read_tile(const Value& entry, ReadContext& context);
/// Aims the tiles at each other where they are, and settles how many a path may pass.
void pair_up_tiles(ReadContext& context);
void read_propagation(const Value& mapping, ReadContext& context);
void read_map(const Value& mapping, ReadContext& context);
void read_region(const Value& entry, ReadContext& context);
void read_study(const Value& mapping, ReadContext& context);
void read_placement(const Value& mapping, ReadContext& context);

/// A user's material or else a built-in one. `where` is the place that names it.
Material find_material(const std::string& name, const Location& where, ReadContext& context);

/// `material` with the entry's `thickness`, if it has one. A solid needs none.
Material with_thickness(Material material, Fields& entry, ReadContext& context, bool is_solid = false);
/// From an entry's `material` and `thickness`.
Material read_object_material(Fields& entry, ReadContext& context);

/// A simple polygon in the plan.
Ring read_outline(const Value& corners, ReadContext& context);

inline constexpr double max_speed = 2e4;  // m/s
Vec3 read_velocity(const Value& value);

/// From an entry's `position`, `antenna` and `velocity`.
Device read_device(Fields& fields, ReadContext& context);

/// `position` is the device's, if it has just one.
Antenna read_antenna(const Value& mapping, const std::optional<Vec3>& position, ReadContext& context);

}  // namespace risray
