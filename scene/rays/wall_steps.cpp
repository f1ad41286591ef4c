#include "scene/rays/tile_hits.hpp"
#include "scene/rays/walker.hpp"

namespace risray {
namespace {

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

}  // namespace

void RandomWalk::Walker::meet_wall(const Landing& at) {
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
        go_on(at, Step::reflection(at.wall->facet), at.weight * back * (1 - rough), going_on * turning * (1 - rough),
              rounding);
    if (through > 0)
        go_on(at, Step::transmission(at.wall->facet), at.weight * through, going_on * (1 - turning), rounding);
}

// The mirrored or the passing ray. Null if a tile absorbs it.
Ray* RandomWalk::Walker::add_at_the_wall(const Landing& at, bool reflects, const Birth& birth) {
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
void RandomWalk::Walker::go_on(const Landing& at, Step step, float weight, float unguided, Rounding& rounding) {
    const Trail trail = trail_after(at, step);
    const Index usual = at.bins[step.reflects() ? 0 : 1];
    const Index bin = trail.exact ? ImportanceMap::for_exact_paths(usual) : usual;
    const float importance = importances(at, bin)[bin % ImportanceMap::directions];
    const float chance = std::min(rays_for(weight, importance, unguided), 1.0F);
    if (rounding.passes(chance)) add_at_the_wall(at, step.reflects(), {trail, weight / chance, bin});
}

// By Lambert's law, the two cosines along the wall lie evenly in the unit disc.
void RandomWalk::Walker::scatter(const Landing& at, float weight, float unguided, Rounding& rounding) {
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
void RandomWalk::Walker::add_scattered(const Landing& at, float sideways, float upwards, const Birth& birth) {
    const float squared_cosine = 1 - sideways * sideways - upwards * upwards;
    if (!(squared_cosine > 0)) return;
    Ray* child = add_at_the_wall(at, true, birth);
    if (child == nullptr) return;
    const Float3 mirrored = child->direction;
    child->origin = Ray::Origin::scattered;
    child->locked = 0;
    child->direction = sideways * at.wall->sideways + upwards * at.wall->upwards -
                       std::copysign(std::sqrt(squared_cosine), at.cosine) * at.wall->normal;
    const Float3 axis = at.te - dot(at.te, child->direction) / std::max(1 + dot(mirrored, child->direction), 1e-4F) *
                                    (mirrored + child->direction);
    child->axis = normalized(axis - dot(axis, child->direction) * child->direction);
}

}  // namespace risray
