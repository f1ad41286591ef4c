#include "scene/reading/land/woods.hpp"

#include "scene/description/limits.hpp"
#include "scene/reading/land/tag_heights.hpp"
#include "scene/reading/meshes/polygons.hpp"

namespace risray {
namespace {

constexpr double trunk_share = 0.25;  // of a single tree's height, under its crown
constexpr double crown_share = 0.5;   // its width, against its height

using PlanTriangle = std::array<Vec2, 3>;

// Halves triangles until they follow the ground, which is judged at the middles of their sides.
void drape(const Footing& footing, PlanTriangle corners, double lift, std::vector<Triangle>& base) {
    constexpr double finest = 15;  // m
    constexpr double coarsest = 120;
    constexpr double closely = 1;
    const auto side = [&](int i) { return length(corners[(i + 1) % 3] - corners[i]); };
    while (side(0) < side(1) || side(0) < side(2)) std::ranges::rotate(corners, corners.begin() + 1);
    const auto [low, high] = bounds_of({corners.begin(), corners.end()});
    if (!(side(0) < limits::from_the_origin) || (footing.ground != nullptr && !footing.ground->reaches(low, high)))
        return;
    Triangle draped;
    for (int i = 0; i < 3; ++i) draped[i] = {corners[i].x, corners[i].y, footing.at(corners[i]).value_or(NAN) + lift};
    const auto follows = [&](int i) {
        const Vec3 middle = (draped[i] + draped[(i + 1) % 3]) / 2.0;
        return std::abs(footing.at(middle.xy()).value_or(NAN) + lift - middle.z) < closely;
    };
    if (footing.ground == nullptr || side(0) < finest ||
        (side(0) < coarsest && follows(0) && follows(1) && follows(2))) {
        if (!std::isnan(draped[0].z + draped[1].z + draped[2].z)) base.push_back(draped);
        return;
    }
    if (base.size() > limits::triangles) throw std::invalid_argument(limits::too_many_triangles());
    const Vec2 middle = (corners[0] + corners[1]) / 2.0;
    drape(footing, {corners[0], middle, corners[2]}, lift, base);
    drape(footing, {middle, corners[1], corners[2]}, lift, base);
}

Canopy canopy_between(const Footing& footing, const gdal::Polygon& area, double bottom, double top) {
    Canopy canopy{{}, top - bottom};
    for (const PlanTriangle& triangle : triangulate(repaired(area))) drape(footing, triangle, bottom, canopy.base);
    return canopy;
}

// The crowns along a stretch, or with no length, one crown.
Ring crowns_along(Vec2 from, Vec2 to, double width) {
    const double heading = from == to ? 0 : std::atan2(to.y - from.y, to.x - from.x);
    Ring ring;
    for (int i = 0; i < 6; ++i) {
        const double angle = heading + pi / 3 * (i - 1);
        ring.push_back((i < 3 ? to : from) + 0.55 * width * Vec2{std::cos(angle), std::sin(angle)});  // a disc's area
    }
    return ring;
}

}  // namespace

bool is_vegetation(const MapFeature& feature) {
    const Keys kinds{"wood", "forest", "orchard", "tree", "tree_row"};
    return std::ranges::any_of(std::array{"natural", "landuse", "class", "fclass"},
                               [&](const char* key) { return std::ranges::count(kinds, feature.tag(key)) > 0; });
}

Canopy wood_on(const Footing& footing, const gdal::Polygon& area, double height) {
    constexpr double roots = 2;  // m, so that no gap opens over uneven ground
    return canopy_between(footing, area, footing.ground != nullptr && footing.lift == 0 ? -roots : 0, height);
}

std::vector<Canopy> vegetation_in(const MapFile& file, bool takes_all, const Footing& footing, double default_height,
                                  Messages& warnings) {
    std::vector<Canopy> canopies;
    TagHeights heights;
    for (const MapFeature& feature : file.features) {
        if (!takes_all && (!is_vegetation(feature) || !feature.tag("building").empty())) continue;
        const double usual = feature.tag("landuse") == "orchard" ? default_height / 3 : default_height;
        const double height = heights.read(feature, "height").value_or(usual);
        const double width = heights.read(feature, "diameter_crown").value_or(crown_share * height);
        const auto add_crowns = [&](Vec2 from, Vec2 to) {
            canopies.push_back(canopy_between(footing, {crowns_along(from, to, width)}, trunk_share * height, height));
        };
        for (const gdal::Polygon& area : feature.shapes.areas) canopies.push_back(wood_on(footing, area, height));
        for (const Vec2 trunk : feature.shapes.points) add_crowns(trunk, trunk);
        for (const std::vector<Vec2>& row : feature.shapes.lines) {
            for (std::size_t i = 1; i < row.size(); ++i) add_crowns(row[i - 1], row[i]);
        }
    }
    heights.report(file.where, warnings);
    std::erase_if(canopies, [](const Canopy& canopy) { return canopy.base.empty(); });
    return canopies;
}

}  // namespace risray
