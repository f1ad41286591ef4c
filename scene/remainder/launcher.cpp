#include "scene/remainder/launcher.hpp"

namespace risray {

double Launcher::floor_gain(Index transmitter) const {
    return std::pow(10, (floor_dbm - fields.scene().transmitters[transmitter].power_dbm) / 10);
}

MastRays Launcher::rays_from(std::span<const Index> mast) const {
    std::vector<const Antenna*> antennas;
    double floor = infinity;
    for (const Index transmitter : mast) {
        antennas.push_back(&fields.scene().transmitters[transmitter].antenna);
        floor = std::min(floor, floor_gain(transmitter));
    }
    return {walk.site(),
            fields.scene().transmitters[mast[0]].position,
            std::move(antennas),
            fields.paths().exact_from_transmitter(mast[0]),
            fields.paths().lit_by_transmitter(mast[0]),
            floor};
}

Sampler Launcher::sampler_of(RaySource source, double budget, const std::string& stage) const {
    return {walk, std::move(source), walk.site().propagation.effort() * budget, team, std::bind_front(progress, stage)};
}

}  // namespace risray
