#include "scene/geometry/ray_caster.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <optional>
#include <stdexcept>

#include "scene/geometry/few_panes.hpp"

namespace risray {
namespace {

#if RTC_VERSION_MAJOR >= 4
using EmbreeContext = RTCRayQueryContext;

void cast(RTCScene scene, EmbreeContext& context, RTCRayHit& query, bool nearest) {
    rtcInitRayQueryContext(&context);
    if (nearest) {
        RTCIntersectArguments arguments;
        rtcInitIntersectArguments(&arguments);
        arguments.context = &context;
        rtcIntersect1(scene, &query, &arguments);
    } else {
        RTCOccludedArguments arguments;
        rtcInitOccludedArguments(&arguments);
        arguments.context = &context;
        rtcOccluded1(scene, &query.ray, &arguments);
    }
}
#else
using EmbreeContext = RTCIntersectContext;

void cast(RTCScene scene, EmbreeContext& context, RTCRayHit& query, bool nearest) {
    rtcInitIntersectContext(&context);
    if (nearest) {
        rtcIntersect1(scene, &context, &query);
    } else {
        rtcOccluded1(scene, &context, &query.ray);
    }
}
#endif

bool is_among(Index facet, const IgnoredFacets& facets) { return facet == facets[0] || facet == facets[1]; }

struct Query {
    EmbreeContext context;  // first, so that Embree's pointer to it leads back here
    const World* world;
    const Segment* segment;
    std::size_t max_crossings;
    Crossings* crossings;
    // For a rough query, which has no segment. Each pane has its facet, or no_index if its quad is much larger than it.
    const Index* tight_facets = nullptr;
    const IgnoredFacets* ignored = nullptr;

    // Where the segment passes through the pane, or a negative number.
    double crossing_share(const Pane& pane) const {
        if (is_among(pane.facet, segment->ignored)) return -1;
        const double start = pane.plane.height(segment->from);
        const double end = pane.plane.height(segment->to);
        if (start * end >= 0 || std::min(std::abs(start), std::abs(end)) < tolerance::rounding) return -1;
        const double share = start / (start - end);
        return pane.covers(segment->from + share * (segment->to - segment->from)) ? share : -1;
    }

    bool is_stopped_by(Index index) const {
        const Pane& pane = world->panes()[index];
        const double share = crossing_share(pane);
        if (share < 0) return false;
        for (Crossing& known : *crossings) {
            if (world->panes()[known.pane].facet != pane.facet) continue;
            known.pane = std::min(known.pane, index);
            return false;
        }
        if (!world->facets()[pane.facet].transmits || crossings->size() == max_crossings) return true;
        crossings->push_back({index, share});
        return false;
    }
};

const Query& query_of(const RTCFilterFunctionNArguments* arguments) {
    return *reinterpret_cast<const Query*>(arguments->context);
}

void filter_any(const RTCFilterFunctionNArguments* arguments) {
    if (!query_of(arguments).is_stopped_by(RTCHitN_primID(arguments->hit, 1, 0))) arguments->valid[0] = 0;
}

bool is_roughly_hit(const Query& query, Index index, RTCRayN* ray) {
    if (query.tight_facets[index] != no_index) return !is_among(query.tight_facets[index], *query.ignored);
    const Pane& pane = query.world->panes()[index];
    const Vec3 from{RTCRayN_org_x(ray, 1, 0), RTCRayN_org_y(ray, 1, 0), RTCRayN_org_z(ray, 1, 0)};
    const Vec3 direction{RTCRayN_dir_x(ray, 1, 0), RTCRayN_dir_y(ray, 1, 0), RTCRayN_dir_z(ray, 1, 0)};
    const Vec3 point = from + static_cast<double>(RTCRayN_tfar(ray, 1, 0)) * direction;
    return !is_among(pane.facet, *query.ignored) && pane.covers(point, tolerance::single_precision(length(point)));
}

void filter_nearest(const RTCFilterFunctionNArguments* arguments) {
    const Query& query = query_of(arguments);
    const Index pane = RTCHitN_primID(arguments->hit, 1, 0);
    if (query.segment != nullptr ? query.crossing_share(query.world->panes()[pane]) < 0
                                 : !is_roughly_hit(query, pane, arguments->ray))
        arguments->valid[0] = 0;
}

// Up to so many panes are tried one by one, which takes less time than a call to Embree does.
constexpr std::size_t few_panes = 24;

RayHit first_of_few(std::span<const Pane> panes, const Vec3& from, const Vec3& direction, const IgnoredFacets& ignored,
                    double within) {
    std::array<double, few_panes> distances;
    for (std::size_t i = 0; const Pane& pane : panes)
        distances[i++] = -pane.plane.height(from) / dot(pane.plane.normal, direction);
    // Each round takes the next plane along the ray. Most rays end on the first.
    for (;;) {
        RayHit next{no_index, within};
        for (Index i = 0; i < panes.size(); ++i) {
            const double ahead = distances[i] > 0 ? distances[i] : infinity;
            next.pane = ahead < next.distance ? i : next.pane;
            next.distance = std::min(ahead, next.distance);
        }
        if (next.pane == no_index) return {};
        const Pane& pane = panes[next.pane];
        if (!is_among(pane.facet, ignored) && std::abs(pane.plane.height(from)) >= tolerance::rounding &&
            pane.covers(from + next.distance * direction))
            return next;
        distances[next.pane] = 0;
    }
}

using Quad = std::array<Vec3, 4>;

double area_of(const Quad& quad) { return length(cross(quad[2] - quad[0], quad[3] - quad[1])) / 2; }

Quad rectangle_along(const Pane& pane, const Plane& side, double pad) {
    const Frame frame{side.normal, cross(pane.plane.normal, side.normal), pane.plane.normal};
    Box box;
    for (const Vec3& corner : pane.corners) box.add({frame.to_local(corner), frame.to_local(corner)});
    box = box.padded(pad);
    const auto at = [&](double x, double y) { return frame.to_world(Vec3{x, y, pane.plane.offset}); };
    return {at(box.low.x, box.low.y), at(box.high.x, box.low.y), at(box.high.x, box.high.y), at(box.low.x, box.high.y)};
}

// A pane of three or four corners with its sides moved out. Nothing if a corner is so sharp that it would move far.
std::optional<Quad> grown(const Pane& pane, double pad) {
    constexpr double sharpest = 1e-3;  // one plus the cosine of the turn
    const std::size_t count = pane.corners.size();
    if (count > 4) return std::nullopt;
    Quad quad;
    for (std::size_t i = 0; i < count; ++i) {
        const Vec3& before = pane.sides[(i + count - 1) % count].normal;
        const Vec3& after = pane.sides[i].normal;
        if (!(1 + dot(before, after) > sharpest)) return std::nullopt;
        quad[3] = quad[i] = pane.corners[i] - pad / (1 + dot(before, after)) * (before + after);
    }
    return quad;
}

Quad smallest_rectangle(const Pane& pane, double pad) {
    std::optional<Quad> best;
    for (const Plane& side : pane.sides) {
        const Quad rectangle = rectangle_along(pane, side, pad);
        if (!best || area_of(rectangle) < area_of(*best)) best = rectangle;
    }
    return *best;
}

// Reaches a little past both ends.
inline void aim(RTCRayHit& query, const Vec3& from, const Vec3& direction, double distance) {
    const double pad = tolerance::single_precision(reach({1, 1, 1}, from) + distance);
    const Vec3 start = from - pad * direction;
    query.ray = {.org_x = static_cast<float>(start.x),
                 .org_y = static_cast<float>(start.y),
                 .org_z = static_cast<float>(start.z),
                 .dir_x = static_cast<float>(direction.x),
                 .dir_y = static_cast<float>(direction.y),
                 .dir_z = static_cast<float>(direction.z),
                 .tfar = static_cast<float>(distance + 2 * pad),
                 .mask = ~0U};
    query.hit.geomID = query.hit.primID = RTC_INVALID_GEOMETRY_ID;
}

}  // namespace

double padding_of(const Pane& pane) {
    double pad = 0;
    for (const Vec3& corner : pane.corners) pad = std::max(pad, tolerance::single_precision(length(corner)));
    return pad;
}

struct RayCaster::Embree {
    std::vector<Index> tight_facets;  // as in a Query
    std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device{rtcNewDevice(nullptr), rtcReleaseDevice};
    std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene{nullptr, rtcReleaseScene};

    void check() const {
        if (!device || rtcGetDeviceError(device.get()) != RTC_ERROR_NONE) {
            throw std::runtime_error("Embree could not build the scene; it may be out of memory");
        }
    }
};

RayCaster::RayCaster(const World& world) : world_(world) {
    const std::size_t count = world.panes().size();
    if (count <= FewPanes::most) few_ = std::make_unique<FewPanes>(world);
    if (count <= few_panes) return;
    embree_ = std::make_unique<Embree>();
    embree_->check();
    RTCDevice device = embree_->device.get();
    if (rtcGetDeviceProperty(device, RTC_DEVICE_PROPERTY_FILTER_FUNCTION_SUPPORTED) == 0) {
        throw std::runtime_error("this Embree was built without filter functions, which risray needs");
    }
    const std::unique_ptr<RTCGeometryTy, void (*)(RTCGeometry)> quads(rtcNewGeometry(device, RTC_GEOMETRY_TYPE_QUAD),
                                                                      rtcReleaseGeometry);
    auto* vertex = static_cast<float*>(rtcSetNewGeometryBuffer(quads.get(), RTC_BUFFER_TYPE_VERTEX, 0,
                                                               RTC_FORMAT_FLOAT3, 3 * sizeof(float), 4 * count));
    auto* indices = static_cast<unsigned*>(
        rtcSetNewGeometryBuffer(quads.get(), RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT4, 4 * sizeof(unsigned), count));
    embree_->check();
    for (unsigned i = 0; i < 4 * count; ++i) indices[i] = i;
    for (const Pane& pane : world.panes()) {
        const std::optional<Quad> tight = grown(pane, padding_of(pane));
        embree_->tight_facets.push_back(tight ? pane.facet : no_index);
        for (const Vec3& corner : tight ? *tight : smallest_rectangle(pane, padding_of(pane))) {
            for (int axis = 0; axis < 3; ++axis) *vertex++ = static_cast<float>(corner[axis]);
        }
    }
    rtcSetGeometryOccludedFilterFunction(quads.get(), filter_any);
    rtcSetGeometryIntersectFilterFunction(quads.get(), filter_nearest);
    rtcCommitGeometry(quads.get());
    embree_->scene.reset(rtcNewScene(device));
    rtcSetSceneFlags(embree_->scene.get(), RTC_SCENE_FLAG_ROBUST);
    rtcAttachGeometry(embree_->scene.get(), quads.get());
    rtcCommitScene(embree_->scene.get());
    embree_->check();
}

RayCaster::~RayCaster() = default;

bool RayCaster::passes(const Segment& segment, int max_crossings, Crossings& crossings) const {
    crossings.clear();
    Query query{{}, &world_, &segment, static_cast<std::size_t>(max_crossings), &crossings};
    if (embree_) {
        const double distance = length(segment.to - segment.from);
        RTCRayHit ray;
        aim(ray, segment.from, distance > 0 ? (segment.to - segment.from) / distance : Vec3{0, 0, 1}, distance);
        cast(embree_->scene.get(), query.context, ray, false);
        if (ray.ray.tfar < 0) return false;
    } else {
        for (Index pane = 0; pane < world_.panes().size(); ++pane) {
            if (query.is_stopped_by(pane)) return false;
        }
    }
    std::ranges::sort(crossings, {}, [](const Crossing& c) { return std::pair(c.share, c.pane); });
    return std::ranges::all_of(crossings, [&](const Crossing& c) { return world_.panes()[c.pane].transmits; });
}

RayHit RayCaster::first_hit(const Vec3& from, const Vec3& direction, const IgnoredFacets& ignored,
                            double within) const {
    if (!embree_) return first_of_few(world_.panes(), from, direction, ignored, within);
    const Box bounds = world_.tree().bounds();
    const double beyond =
        std::min(within, reach({1, 1, 1}, from - bounds.centre()) + reach({1, 1, 1}, bounds.half()) + 1);
    const Segment segment{from, from + beyond * direction, ignored};
    Query query{{}, &world_, &segment, 0, nullptr};
    RTCRayHit ray;
    aim(ray, from, direction, beyond);
    cast(embree_->scene.get(), query.context, ray, true);
    if (ray.hit.geomID == RTC_INVALID_GEOMETRY_ID) return {};
    const Plane& plane = world_.panes()[ray.hit.primID].plane;
    return {ray.hit.primID, -plane.height(from) / dot(plane.normal, direction)};
}

RayHit RayCaster::rough_hit(const Float3& from, const Float3& direction, const IgnoredFacets& ignored,
                            float within) const {
    if (few_) {
        const RayHit hit = few_->first_hit(from, direction, ignored);
        return hit.distance < within ? hit : RayHit{};
    }
    Query query{.world = &world_, .tight_facets = embree_->tight_facets.data(), .ignored = &ignored};
    RTCRayHit ray;
    ray.ray = {.org_x = from.x,
               .org_y = from.y,
               .org_z = from.z,
               .dir_x = direction.x,
               .dir_y = direction.y,
               .dir_z = direction.z,
               .tfar = within,
               .mask = ~0U};
    ray.hit.geomID = ray.hit.primID = RTC_INVALID_GEOMETRY_ID;
    cast(embree_->scene.get(), query.context, ray, true);
    return {ray.hit.primID, ray.ray.tfar};
}

}  // namespace risray
