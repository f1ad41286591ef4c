#include "scene/rays/random_walk.hpp"

#include <numeric>

#include "scene/rays/keller_cone.hpp"
#include "scene/rays/tile_hits.hpp"

namespace risray {
namespace {

constexpr float far_beyond = 1e7F;     // m
constexpr float lightest = 1e-30F;     // a weight that single precision still holds well
constexpr int max_guided_rays = 4000;  // of one launch, after which they multiply no more
constexpr float max_split = 24;
// So many of the rays that would go on without importances do so with them, since the rays that taught those have
// missed the rarest paths: defensive sampling.
constexpr float defensive_share = 0.4F;

// Of a bin that is a rectangle in the unit disc.
constexpr auto lambertian_shares = [] {
    const auto& across = ImportanceMap::sideways_bounds;
    const auto& up = ImportanceMap::upward_bounds;
    std::array<float, ImportanceMap::directions> shares{};
    for (Index bin = 0; bin < shares.size(); ++bin)
        shares[bin] =
            (across[bin % 4 + 1] - across[bin % 4]) * (up[bin / 4 + 1] - up[bin / 4]) * std::numbers::inv_pi_v<float>;
    return shares;
}();

/// How many rays to make of a weight. `unguided` is the number without an importance.
float rays_for(float weight, float importance, float unguided) {
    return weight * std::max(importance, 0.0F) + (importance < 0 ? 1 : defensive_share) * unguided;
}

/// The same for each bin of a place, which gets a share of the weight. It returns their sum.
template <std::size_t count>
float share_out(const std::array<float, count>& shares, float weight, const std::array<float, count>& importances,
                float unguided, std::array<float, count>& rays) {
    for (std::size_t i = 0; i < count; ++i) rays[i] = shares[i] * rays_for(weight, importances[i], unguided);
    const float sum = std::reduce(rays.begin(), rays.end());
    if (sum <= max_split) return sum;
    for (float& some : rays) some *= max_split / sum;
    return max_split;
}

Float3 normalized(const Float3& v) { return 1 / std::sqrt(dot(v, v)) * v; }

}  // namespace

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

    void grow() {
        for (std::size_t first = 0, end = 0; (end = tree_.rays.size()) > first; first = end) {
            for (std::size_t i = first; i < end; ++i) cast(tree_.rays[i]);
            for (std::size_t some = first; some < end; some += landings_.size())
                go_on_from(some, std::min(end, some + landings_.size()));
        }
    }

private:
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

    void cast(Ray& ray) const {
        const Launch& launch = tree_.launches[ray.launch];
        // An antenna may be nearer to a wall than single precision can tell.
        const RayHit hit = ray.parent == no_index ? site_.rays.first_hit(launch.from, launch.direction)
                                                  : site_.rays.rough_hit(ray.from, ray.direction, ray.leaves);
        ray.pane = hit.pane;
        if (hit.pane != no_index) __builtin_prefetch(&walls_[hit.pane]);
        ray.length = std::min(static_cast<float>(hit.distance), far_beyond);
        if (!rules_.tiles_absorb) return;
        if (const auto to_a_tile = static_cast<float>(distance_to_a_tile(site_, ray)); to_a_tile < ray.length) {
            ray.length = to_a_tile;
            ray.pane = no_index;
        }
    }

    // The arithmetic of several landings comes first, since it has no branches that chance decides, and so overlaps.
    void go_on_from(std::size_t first, std::size_t end) {
        std::size_t most_children = 0;
        for (const Ray& ray : std::span(tree_.rays).subspan(first, end - first)) {
            const std::size_t edges = ray.pane != no_index ? site_.edge_strips.on(ray.pane).size() : 0;
            most_children += (edges + 1) * (static_cast<std::size_t>(max_split) + 4);
        }
        // So that children leave their parents where they are.
        if (tree_.rays.size() + most_children > tree_.rays.capacity())
            tree_.rays.reserve(2 * tree_.rays.size() + most_children);
        std::size_t count = 0;
        for (std::size_t i = first; i < end; ++i) {
            if (tree_.is_bound_for_an_edge(tree_.rays[i]))
                follow_the_leg(i);
            else if (tree_.rays[i].pane != no_index)
                land(i, landings_[count++]);
        }
        for (Landing& at : std::span(landings_).first(count)) {
            if (!survives(at)) continue;
            if (at.ray->trail.counts.diffractions == 0 && allows(*at.ray, {.diffractions = 1})) {
                for (const EdgeStrips::Strip& strip : site_.edge_strips.on(at.ray->pane)) {
                    if (strip.holds(at.point)) meet_edge(at, strip);
                }
            }
            meet_wall(at);
        }
    }

    void follow_the_leg(Index number) {
        const Ray& ray = tree_.rays[number];
        const LitWedge& edge = *tree_.launches[ray.launch].edge;
        if (ray.trail.key.then(Step::diffraction(edge.stretch.wedge)) == edge.key) return reach_the_edge(number);
        if (ray.pane == no_index) return;
        Landing at;
        land(number, at);
        const Counts& counts = ray.trail.counts;
        const bool reflects =
            counts.reflections < std::ssize(edge.before) && edge.before[counts.reflections].place == at.wall->facet;
        if (!reflects && counts.transmissions == edge.transmissions) return;
        const Trail trail =
            trail_after(at, reflects ? Step::reflection(at.wall->facet) : Step::transmission(at.wall->facet));
        const float left = reflects ? at.back.left * (1 - at.scattered_share) : at.through.left;
        if (trail.exact) add_at_the_wall(at, reflects, {trail, at.weight * left, no_index});
    }

    void reach_the_edge(Index number) {
        Ray& ray = tree_.rays[number];
        const Launch& launch = tree_.launches[ray.launch];
        const RayHit hit{ray.pane, ray.length};
        const Index wedge = launch.edge->stretch.wedge;
        ray.length = static_cast<float>(launch.edge_distance) - ray.travelled;
        const std::optional<KellerCone> cone = KellerCone::lit_by(medium_, ray, wedge, {}, ray.travelled);
        if (!cone || (hit.distance < ray.length && !cone->is_at_the_edge(hit))) return;
        Landing at;
        arrive(number, at);
        at.weight *= static_cast<float>(cone->caught());
        diffract(at, wedge, *cone, [] { return true; });
    }

    void arrive(Index number, Landing& at) const {
        const Ray& ray = tree_.rays[number];
        at.ray = &ray;
        at.number = number;
        at.launch = &tree_.launches[ray.launch];
        at.point = ray.at(ray.length);
        at.weight = ray.weight;
        at.foliage = site_.foliage.empty()
                         ? 0
                         : static_cast<float>(exposure_at(ray, foliage_along(site_, ray), ray.length).foliage);
        if (rules_.importances != nullptr) at.cube = rules_.importances->cubes().around(at.point);
    }

    void land(Index number, Landing& at) const {
        arrive(number, at);
        const Ray& ray = *at.ray;
        const Wall& wall = walls_[ray.pane];
        at.wall = &wall;
        at.cosine = dot(ray.direction, wall.normal);
        at.bins = {};
        if (const ImportanceMap* map = rules_.importances) {
            const Index bin =
                ImportanceMap::bin_of(dot(ray.direction, wall.sideways), dot(ray.direction, wall.upwards));
            const unsigned front = wall.facing ^ (at.cosine < 0 ? 0U : 1U);
            at.bins = {map->on_a_wall(at.cube, front) + bin, map->on_a_wall(at.cube, front ^ 1U) + bin};
            for (const Index each : at.bins) __builtin_prefetch(&map->place(each)[0]);
        }
        const Index pane = wall.is_layered
                               ? std::min(ray.pane, site_.world.pane_at(wall.facet, in_double_precision(at.point)))
                               : ray.pane;
        const Slab& slab = medium_.slabs()[walls_[pane].material];
        const Float3 sideways = cross(ray.direction, wall.normal);
        at.te = dot(sideways, sideways) > 1e-7F ? normalized(sideways) : ray.axis;
        const RayField field = ray.field.rotated(dot(at.te, ray.axis), dot(at.te, cross(ray.axis, ray.direction)));
        const Slab::Entry scales = slab.look_up(std::abs(at.cosine));
        at.back.set(field, scales.smooth_reflection);
        at.through.set(field, scales.transmission);
        at.scattered_share = static_cast<float>(slab.scattered_share());
    }

    // Negative if they are not known, or not followed.
    const ImportanceMap::Place& importances(const Landing& at, Index bin) const {
        return rules_.importances != nullptr && at.launch->rays < max_guided_rays ? rules_.importances->place(bin)
                                                                                  : ImportanceMap::unknown;
    }

    // Between walls that hardly absorb, half of the rays leave each time that the count of walls doubles.
    static bool survives(Landing& at) {
        constexpr int long_flight = 128;
        constexpr int longest_flight = 1 << 16;
        const int walls = at.ray->trail.counts.reflections + at.ray->trail.counts.transmissions;
        if (walls < long_flight || !std::has_single_bit(static_cast<unsigned>(walls))) return true;
        at.weight *= 2;
        return walls < longest_flight && at.launch->random.uniform_float() < 0.5F;
    }

    bool allows(const Ray& ray, const Counts& more) const {
        return !has_limits_ || rules_.limits.allow(tree_.counts(ray) + more);
    }

    static Trail trail_after(const Landing& at, Step step) {
        Trail trail = at.ray->trail;
        at.launch->exact->extend(trail, step);
        return trail;
    }

    Ray& add_child(const Landing& at, Ray::Origin origin, const Birth& birth) {
        ++at.launch->rays;
        Ray& child = tree_.rays.emplace_back();
        child.weight = birth.weight;
        child.travelled = at.ray->travelled + at.ray->length;
        child.foliage = at.foliage;
        child.trail = birth.trail;
        child.launch = at.ray->launch;
        child.parent = at.number;
        child.bin = birth.bin;
        child.origin = origin;
        return child;
    }

    // What an edge scatters, it takes from the ray that stands in for the wave there. Where walls lose little, any
    // error in that would build up, so it is the mean of the same rays. Elsewhere an estimate saves their time.
    void meet_edge(Landing& at, const EdgeStrips::Strip& strip) {
        constexpr float lossy = 0.8F;
        constexpr float most_taken = 0.95F;
        const std::optional<KellerCone> cone =
            KellerCone::lit_by(medium_, *at.ray, strip.wedge, strip.face, at.launch->travelled + at.ray->travelled);
        if (!cone) return;
        std::optional<bool> is_seen;
        const auto sees_the_edge = [&] {
            if (!is_seen) {
                const Float3 way = in_single_precision(cone->start()) - at.ray->from;
                const RayHit hit = site_.rays.rough_hit(at.ray->from, normalized(way), at.ray->leaves,
                                                        static_cast<float>(cone->distance()));
                is_seen = hit.pane == no_index || cone->is_at_the_edge(hit);
            }
            return *is_seen;
        };
        const bool is_sampled =
            at.ray->trail.exact &&
            std::ranges::binary_search(rules_.sampled_edges, at.ray->trail.key.then(Step::diffraction(strip.wedge)), {},
                                       &LitWedge::key);
        if (!is_sampled) diffract(at, strip.wedge, *cone, sees_the_edge);
        const float taken = at.back.left + at.through.left < lossy
                                ? cone->estimated_share(at.back.left, at.through.left)
                            : sees_the_edge() ? cone->sampled_share(at.launch->random)
                                              : 0;
        at.weight *= 1 - std::min(most_taken, taken);
    }

    void diffract(const Landing& at, Index wedge, const KellerCone& cone, const auto& sees_the_edge) {
        const float whole_share = std::reduce(cone.shares().begin(), cone.shares().end());
        const float unguided_rays =
            (at.ray->trail.exact ? 8.0F : 1.0F) * std::min(1.0F, at.weight * whole_share / at.launch->cutoff);
        const Index place = rules_.importances != nullptr ? rules_.importances->on_an_edge(at.cube, wedge) : 0;
        const ImportanceMap::Place& by_bin = importances(at, place);
        KellerCone::Counts by_way;
        *std::ranges::copy(by_bin, by_way.begin()).out = by_bin[cone.bin_of_the_peak()];
        KellerCone::Counts counts;
        const float sum = share_out(cone.shares(), at.weight, by_way, unguided_rays / whole_share, counts);
        Rounding(at.launch->random).draw_from(counts, sum, [&](Index way) {
            if (!sees_the_edge()) return;
            const KellerCone::Sample sample = cone.draw(counts, way, at.launch->random.uniform_float());
            if (!(at.weight * sample.share > lightest)) return;
            Ray& child =
                add_child(at, Ray::Origin::diffracted,
                          {trail_after(at, Step::diffraction(wedge)), at.weight * sample.share, place + sample.bin});
            child.from = in_single_precision(cone.start());
            child.direction = sample.direction;
            child.axis = sample.axis;
            child.field = sample.field;
            child.locked = at.ray->trail.exact ? sample.locked : 0;
            child.travelled = at.ray->travelled + static_cast<float>(cone.distance());
            child.leaves = {walls_[site_.wedges[wedge].panes[0]].facet, walls_[site_.wedges[wedge].panes[1]].facet};
        });
    }

    void meet_wall(const Landing& at) {
        const float back = allows(*at.ray, {.reflections = 1}) ? at.back.left : 0;
        const float through = allows(*at.ray, {.transmissions = 1}) ? at.through.left : 0;
        const float total = at.weight * (back + through);
        if (!(total > lightest)) return;
        // Odds in proportion to power would starve whatever lies behind a thick wall.
        const float turning = back > 0 && through > 0 ? std::clamp(1 / (1 + std::sqrt(through / back)), 0.15F, 0.85F)
                                                      : back / (back + through);
        const float going_on = std::min(1.0F, total / at.launch->cutoff);
        const float rough = at.scattered_share;
        Rounding rounding(at.launch->random);
        if (back > 0 && rough > 0) scatter(at, at.weight * back * rough, going_on * turning * rough, rounding);
        if (back > 0)
            go_on(at, Step::reflection(at.wall->facet), at.weight * back * (1 - rough),
                  going_on * turning * (1 - rough), rounding);
        if (through > 0)
            go_on(at, Step::transmission(at.wall->facet), at.weight * through, going_on * (1 - turning), rounding);
    }

    // The mirrored or the passing ray. Null if a tile absorbs it.
    Ray* add_at_the_wall(const Landing& at, bool reflects, const Birth& birth) {
        if ((rules_.tiles_absorb && lands_on_a_tile(site_, *at.ray, !reflects)) || !(birth.weight > lightest))
            return nullptr;
        // It goes on from just short of the wall, and so on the right side of any other wall that meets this one there.
        const auto margin =
            static_cast<float>(tolerance::single_precision(std::sqrt(dot(at.point, at.point)) + at.ray->length));
        const float short_by = std::min(at.ray->length, margin);
        const Outcome& outcome = reflects ? at.back : at.through;
        const float scale = 1 / std::sqrt(outcome.left);
        Ray& child = add_child(at, reflects ? Ray::Origin::mirrored : Ray::Origin::passed, birth);
        child.from = at.ray->at(at.ray->length - short_by);
        child.direction = at.ray->direction - (reflects ? 2 * at.cosine : 0) * at.wall->normal;
        child.axis = at.te;
        child.field = outcome.field.times(scale);
        child.leaves[0] = at.wall->facet;
        child.locked = at.ray->locked;
        child.start = reflects ? 0 : short_by;
        return &child;
    }

    // Russian roulette. Copies of a specular ray would all go the same way, so it is never split.
    void go_on(const Landing& at, Step step, float weight, float unguided, Rounding& rounding) {
        const Trail trail = trail_after(at, step);
        const Index usual = at.bins[step.reflects() ? 0 : 1];
        const Index bin = trail.exact ? ImportanceMap::for_exact_paths(usual) : usual;
        const float importance = importances(at, bin)[bin % ImportanceMap::directions];
        const float chance = std::min(rays_for(weight, importance, unguided), 1.0F);
        if (rounding.passes(chance)) add_at_the_wall(at, step.reflects(), {trail, weight / chance, bin});
    }

    // By Lambert's law, the two cosines along the wall lie evenly in the unit disc.
    void scatter(const Landing& at, float weight, float unguided, Rounding& rounding) {
        const Index place = at.bins[0] - at.bins[0] % ImportanceMap::directions;
        ImportanceMap::Place counts;
        const float sum = share_out(lambertian_shares, weight, importances(at, place), unguided, counts);
        const Trail trail{.counts = at.ray->trail.counts + Counts{.reflections = 1}, .exact = false};
        rounding.draw_from(counts, sum, [&](Index bin) {
            const auto within = [&](const auto& bounds, Index i) {
                return bounds[i] + at.launch->random.uniform_float() * (bounds[i + 1] - bounds[i]);
            };
            const float sideways = within(ImportanceMap::sideways_bounds, bin % 4);
            add_scattered(at, sideways, within(ImportanceMap::upward_bounds, bin / 4),
                          {trail, weight * lambertian_shares[bin] / counts[bin], place + bin});
        });
    }

    // Its polarization turns with it from the mirrored direction, by the smallest rotation.
    void add_scattered(const Landing& at, float sideways, float upwards, const Birth& birth) {
        const float squared_cosine = 1 - sideways * sideways - upwards * upwards;
        if (!(squared_cosine > 0)) return;
        Ray* child = add_at_the_wall(at, true, birth);
        if (child == nullptr) return;
        const Float3 mirrored = child->direction;
        child->origin = Ray::Origin::scattered;
        child->locked = 0;
        child->direction = sideways * at.wall->sideways + upwards * at.wall->upwards -
                           std::copysign(std::sqrt(squared_cosine), at.cosine) * at.wall->normal;
        const Float3 axis = at.te - dot(at.te, child->direction) /
                                        std::max(1 + dot(mirrored, child->direction), 1e-4F) *
                                        (mirrored + child->direction);
        child->axis = normalized(axis - dot(axis, child->direction) * child->direction);
    }

    const Medium& medium_;
    const Site& site_;
    std::span<const Wall> walls_;
    const Rules& rules_;
    bool has_limits_;
    RayTree& tree_;
    std::array<Landing, 32> landings_;
};

RandomWalk::RandomWalk(const Medium& medium) : medium_(medium.tabulated()) {
    const World& world = site().world;
    for (const Pane& pane : world.panes()) {
        const Facet& facet = world.facets()[pane.facet];
        const Float3 normal = in_single_precision(facet.plane.normal);
        const Float3 sideways = in_single_precision(any_perpendicular(facet.plane.normal));
        walls_.push_back({normal, sideways, cross(sideways, normal), static_cast<std::uint8_t>(Cubes::facing(normal)),
                          facet.materials.size() > 1, pane.facet, pane.material});
    }
}

void RandomWalk::trace(const Batch& batch, const Emitter& emit, const Rules& rules,
                       const std::function<void(const RayTree&)>& visit) const {
    constexpr std::size_t launches_at_once = 32;
    RayTree tree;
    Walker walker(*this, rules, tree);
    for (std::size_t first = 0; first < batch.size(); first += launches_at_once) {
        tree.launches.clear();
        tree.rays.clear();
        tree.sent.clear();
        for (std::size_t i = first; i < std::min(batch.size(), first + launches_at_once); ++i)
            emit(batch.place(i), batch.random(i), tree);
        walker.grow();
        visit(tree);
    }
}

}  // namespace risray
