// The inside of a RandomWalk. walker.cpp casts the rays, wall_steps.cpp and edge_steps.cpp send them on.
#pragma once

#include "scene/rays/keller_cone.hpp"
#include "scene/rays/random_walk.hpp"
#include "scene/rays/weight_windows.hpp"

namespace risray {

/// Grows one tree, generation by generation.
class RandomWalk::Walker {
public:
    Walker(const RandomWalk& walk, const Rules& rules, RayTree& tree)
        : medium_(walk.medium_),
          site_(medium_.site()),
          walls_(walk.walls_),
          rules_(rules),
          has_limits_(rules.limits.any()),
          tree_(tree) {}

    void grow();

private:
    static constexpr float lightest = 1e-30F;  // a weight that single precision still holds well

    /// The ray's field along TE and TM, once the wall has reflected it or let it through.
    struct Outcome {
        RayField field;
        float left = 0;  // the field's power

        void set(const RayField& before, const Slab::Entry::Pair& scales) {
            field = before.times(scales[0], scales[1]);
            left = field.power();
        }
    };

    /// A ray where it meets a wall.
    struct Landing {
        const Ray* ray;
        Index number;
        Launch* launch;
        const Wall* wall;
        Float3 point;
        float cosine;  // with the wall's normal
        float weight;  // what edges leave it
        float foliage;
        Cubes::Cube cube;
        Float3 te;
        Outcome back, through;
        float scattered_share;
        std::array<Index, 2> bins;  // of the mirrored and the passing ray, unless they are on exact paths
    };

    struct Birth {
        Trail trail;
        float weight;
        Index bin;
    };

    void cast(Ray& ray) const;
    void go_on_from(std::size_t first, std::size_t end);
    void arrive(Index number, Landing& at) const;
    void land(Index number, Landing& at) const;
    static bool survives(Landing& at);
    Ray& add_child(const Landing& at, Ray::Origin origin, const Birth& birth);

    void meet_wall(const Landing& at);
    Ray* add_at_the_wall(const Landing& at, bool reflects, const Birth& birth);
    void go_on(const Landing& at, Step step, float weight, float unguided, Rounding& rounding);
    void scatter(const Landing& at, float weight, float unguided, Rounding& rounding);
    void add_scattered(const Landing& at, float sideways, float upwards, const Birth& birth);

    void follow_the_leg(Index number);
    void reach_the_edge(Index number);
    void meet_edge(Landing& at, const EdgeStrips::Strip& strip);
    void diffract(const Landing& at, Index wedge, const KellerCone& cone, const auto& sees_the_edge);

    // Negative if they are not known, or not followed.
    const ImportanceMap::Place& importances(const Landing& at, Index bin) const {
        constexpr int max_guided_rays = 4000;  // of one launch, after which they multiply no more
        return rules_.importances != nullptr && at.launch->rays < max_guided_rays ? rules_.importances->place(bin)
                                                                                  : ImportanceMap::unknown;
    }

    bool allows(const Ray& ray, const Counts& more) const {
        return !has_limits_ || rules_.limits.allow(tree_.counts(ray) + more);
    }

    static Trail trail_after(const Landing& at, Step step) {
        Trail trail = at.ray->trail;
        at.launch->exact->extend(trail, step);
        return trail;
    }

    const Medium& medium_;
    const Site& site_;
    std::span<const Wall> walls_;
    const Rules& rules_;
    bool has_limits_;
    RayTree& tree_;
    std::array<Landing, 32> landings_;
};

}  // namespace risray
