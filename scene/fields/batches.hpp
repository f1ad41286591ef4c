#pragma once

#include "scene/fields/field_solver.hpp"

namespace risray {

/// Calls `solve(batch)` for each batch of receivers, on any threads. It moves through space, and frees the patches that
/// tiles have cut for receivers that it has left behind.
void for_each_batch(const FieldSolver& fields, const ProgressCallback& progress,
                    const std::function<void(std::size_t batch)>& solve);

/// The same for the scene's own receivers: `solve(batch, their numbers, their antennas)`.
void for_each_batch_of_devices(
    const FieldSolver& fields, const ProgressCallback& progress,
    const std::function<void(Selection, std::span<const Index>, std::span<const Antenna* const>)>& solve);

}  // namespace risray
