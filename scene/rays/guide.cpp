#include "scene/rays/guide.hpp"

#include <utility>

#include "scene/sharing.hpp"

namespace risray {
namespace {

// Room for the places that the walls and edges are likely to make.
int place_bits_for(const Site& site, const Cubes& cubes) {
    constexpr double places_per_patch = 8;
    double places = static_cast<double>(site.wedges.size());
    for (const Pane& pane : site.world.panes()) {
        const double side = cubes.around(in_single_precision(pane.corners[0])).side;
        places += places_per_patch * length(area_vector(pane.corners)) / square(side);
    }
    return std::clamp(static_cast<int>(std::ceil(std::log2(places + 1))), 9, 17);
}

}  // namespace

void Lessons::share_with(const Team& team, std::size_t piece) {
    share(team, piece, launches);
    share(team, piece, rays);
    share(team, piece, landings);
    share_one(team, piece, sums);
}

Guide::Guide(const Site& site, const Vec3& source, double room, LaunchDistribution launches, double floor_flux)
    : world_(site.world),
      place_bits_(place_bits_for(site, {source, room})),
      floor_flux_(floor_flux),
      launches_(std::move(launches)),
      importances_({source, room}, place_bits_),
      flux_sums_(std::size_t{1} << place_bits_),
      fluxes_(flux_sums_.size(), static_cast<float>(floor_flux)) {}

void Guide::respond_at_walls(const RayTree& tree, std::span<float> responses, Lessons& lessons) const {
    for (std::size_t i = 0; i < tree.rays.size(); ++i) {
        const Ray& ray = tree.rays[i];
        lessons.sums.at_probes += responses[i];
        if (ray.pane == no_index || tree.is_bound_for_an_edge(ray)) continue;
        const Float3 normal = in_single_precision(world_.panes()[ray.pane].plane.normal);
        const Cubes::Cube cube = importances_.cubes().around(ray.at(ray.length));
        const Index patch =
            Cubes::slot(cube, Cubes::facing(dot(normal, ray.direction) < 0 ? normal : -normal), place_bits_);
        const float flux = ray.weight / (cube.side * cube.side);
        lessons.landings.push_back({patch, flux});
        const float response = ray.trail.exact ? 0 : flux / (fluxes_[patch] + flux / known_launches_);
        lessons.sums.at_walls += response;
        responses[i] += wall_stake_ * response;
    }
}

void Guide::observe(const RayTree& tree, std::span<float> responses, Lessons& lessons) {
    for (std::size_t i = responses.size(); i-- > 0;) {
        const Ray& ray = tree.rays[i];
        if (ray.parent == no_index) {
            const Launch& launch = tree.launches[ray.launch];
            lessons.launches.push_back({launch.cell, 1, static_cast<float>(responses[i] * launch.density)});
        } else {
            if (ray.bin != no_index) lessons.rays.push_back({ray.bin, ray.weight, responses[i]});
            responses[ray.parent] += responses[i];
        }
    }
}

void Guide::add(const Lessons& lessons, double weight, std::size_t launches) {
    launches_.add(lessons.launches);
    importances_.add(lessons.rays);
    for (const auto [patch, flux] : lessons.landings)
        flux_sums_[patch] += weight * flux / static_cast<double>(launches);
    sums_ = {sums_.at_probes + lessons.sums.at_probes, sums_.at_walls + lessons.sums.at_walls};
    weight_sum_ += weight;
    launches_so_far_ += static_cast<double>(launches);
}

void Guide::update() {
    constexpr double walls_over_probes = 0.3;  // in their sums of responses
    if (const double launched = launches_.update(launches_so_far_); launched > 0) importances_.update(launched);
    for (std::size_t patch = 0; patch < fluxes_.size(); ++patch)
        fluxes_[patch] = static_cast<float>(floor_flux_ + flux_sums_[patch] / weight_sum_);
    known_launches_ = static_cast<float>(launches_so_far_);
    const auto [at_probes, at_walls] = std::exchange(sums_, {});
    if (at_probes > 0 && at_walls > 0) wall_stake_ = static_cast<float>(walls_over_probes * at_probes / at_walls);
}

}  // namespace risray
