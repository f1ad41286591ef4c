// What the user's limits leave out.
#pragma once

#include "scene/remainder/launcher.hpp"
#include "scene/tallies/probes.hpp"

namespace risray {

/// The limits, in the order of an Omission.
inline constexpr std::array limit_keys{"reflections", "transmissions", "diffractions", "reflected_diffraction"};

/// The gain of the paths that each limit alone leaves out, and last that of the paths that are over several.
using Omission = std::array<double, limit_keys.size() + 1>;

/// From a few rays that ignore the limits. `omissions` is by the source's antenna, and then by probe.
void add_omitted_rays(const Launcher& launcher, const RaySource& source, const Probes& probes,
                      std::span<std::vector<Omission>*> omissions);

/// Launched rays pass one edge at most, so the rows are solved for.
void add_omitted_rows(const Medium& medium, const Device& transmitter, const Probes& probes,
                      std::vector<Omission>& omissions);

}  // namespace risray
