// Blocks of 16 probes, which a ray tries all at once.
#pragma once

#include <span>
#include <vector>

#include "scene/geometry/box_tree.hpp"
#include "scene/geometry/lanes.hpp"

namespace risray {

/// The rows of one block. Those of its planes follow, four each: the normal and the offset, relative to the centre.
enum ProbeRow : std::uint8_t {
    centre_x,
    centre_y,
    centre_z,
    squared_radius,
    per_volume,
    per_inner_volume,
    first_plane
};

/// What a ray brings to the probes of one block.
struct Passage {
    FloatRow density;        ///< its length in the probe over the volume; 1 / m^2
    FloatRow inner_density;  ///< the same within half of the radius, which shows how much the whole probe blurs
    FloatRow distance;       ///< along it; m
    Index block;
};

/// What the rays of a batch have brought to one block.
struct BlockSums {
    FloatRow power, inner, second_port, length_moment, square_moment;
};

/// What a ray's power becomes in each probe of a block, and the part of that in its second port.
struct BlockGains {
    FloatRow whole, second_port;
};

/// A part of a ray.
struct Track {
    Float3 from, direction;
    float start, end;  ///< m
};

/// Fills in a passage for each of the `blocks` that the track passes, and returns how many those are.
/// Block i has the rows from `starts[i]` on.
std::size_t pass_blocks(const FloatRow* rows, const Index* starts, std::span<const Index> blocks, const Track& track,
                        Passage* passages);

/// `travelled` is up to the ray's start; m.
void credit(const Passage& passage, const BlockGains& gains, float travelled, BlockSums& sums);

/// The root of the sum of (stake c / (level + c / launches))^2, where c is what each probe gets. Each block has a row
/// of each.
float response_to(std::span<const Passage> passages, float gain, const FloatRow* levels, const FloatRow* stakes,
                  float launches);

}  // namespace risray
