#pragma once

#include <string_view>

#include "plugin/tiles.hpp"
#include "scene/reading/solvers/far_field_files.hpp"

namespace risray {

/// A tile's far field, as docs/profiles.md describes the columns. Throws InputError.
std::vector<BistaticPattern> parse_bistatic_csv(std::string_view text, const Location& file);

/// A solver's scattered field under a wave of 1 V/m, with the tile's axes as the model's.
BistaticPattern bistatic_pattern_of(const SolverField& solved, const PlaneWave& wave);

}  // namespace risray
