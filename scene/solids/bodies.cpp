#include "scene/solids/bodies.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <numeric>

#include "scene/geometry/shapes.hpp"

namespace risray {
namespace {

using CornerNumbers = std::array<std::size_t, 3>;

// Corners at one place get one number, below three times the count of the triangles.
std::vector<CornerNumbers> number_corners(const std::vector<Triangle>& triangles) {
    constexpr double grain = 1e-5;  // m
    std::vector<std::pair<std::array<long, 3>, std::size_t>> places;
    for (std::size_t i = 0; i < 3 * triangles.size(); ++i) {
        const Vec3 steps = triangles[i / 3][i % 3] / grain;
        places.push_back({{std::lround(steps.x), std::lround(steps.y), std::lround(steps.z)}, i});
    }
    std::ranges::sort(places);
    std::vector<CornerNumbers> numbers(triangles.size());
    for (std::size_t i = 0, first = 0; i < places.size(); ++i) {
        if (places[i].first != places[first].first) first = i;
        numbers[places[i].second / 3][places[i].second % 3] = first;
    }
    return numbers;
}

bool has_no_open_edge(const std::vector<std::size_t>& faces, const std::vector<CornerNumbers>& numbers) {
    std::vector<std::pair<std::size_t, std::size_t>> edges;
    for (const std::size_t face : faces) {
        for (int i = 0; i < 3; ++i) edges.emplace_back(std::minmax(numbers[face][i], numbers[face][(i + 1) % 3]));
    }
    std::ranges::sort(edges);
    for (std::size_t i = 0; i < edges.size(); i += 2) {
        if (i + 1 == edges.size() || edges[i] != edges[i + 1]) return false;
    }
    return true;
}

// Two bodies that touch share some faces, and need both; so faces go only if every one of them is doubled.
void drop_doubles(std::vector<std::size_t>& faces, const std::vector<CornerNumbers>& numbers) {
    const auto corners_of = [&](std::size_t face) {
        CornerNumbers corners = numbers[face];
        std::ranges::sort(corners);
        return corners;
    };
    if (faces.size() % 2 != 0) return;
    std::vector<std::size_t> sorted = faces;
    std::ranges::stable_sort(sorted, {}, corners_of);
    std::vector<std::size_t> halved;
    for (std::size_t i = 0; i < sorted.size(); i += 2) {
        if (corners_of(sorted[i]) != corners_of(sorted[i + 1])) return;
        halved.push_back(sorted[i]);
    }
    std::ranges::sort(halved);
    faces = halved;
}

Box box_around(const Body& body) {
    Box box;
    for (const Triangle& triangle : body.triangles) box.add(Box::around(triangle));
    return box;
}

}  // namespace

bool Body::is_a_thin_solid() const {
    constexpr double thickest = 0.6;  // m
    constexpr double least_area = 1;  // m^2, of one side
    return is_closed && area > 2 * least_area && mean_thickness() > 1e-4 && mean_thickness() < thickest &&
           std::sqrt(area / 2) > 12 * mean_thickness();
}

std::vector<Body> bodies_of(const std::vector<Triangle>& triangles) {
    const std::vector<CornerNumbers> numbers = number_corners(triangles);
    boost::disjoint_sets_with_storage<> sets(3 * triangles.size());
    for (const auto& [a, b, c] : numbers) {
        sets.union_set(a, b);
        sets.union_set(a, c);
    }
    std::map<std::size_t, std::vector<std::size_t>> groups;
    for (std::size_t face = 0; face < numbers.size(); ++face) groups[sets.find_set(numbers[face][0])].push_back(face);

    std::vector<Body> bodies;
    for (auto& [root, faces] : groups) {
        drop_doubles(faces, numbers);
        Body& body = bodies.emplace_back();
        Vec3 uncancelled;
        for (const std::size_t face : faces) {
            const Triangle& triangle = body.triangles.emplace_back(triangles[face]);
            const Vec3 area = area_vector(triangle);
            uncancelled += area;
            body.area += length(area);
            body.volume += dot(triangle[0] - body.triangles[0][0], area) / 3;
        }
        body.volume = std::abs(body.volume);
        // The areas of a closed surface cancel, even where a corner lies in the middle of its neighbour's side.
        body.is_closed = has_no_open_edge(faces, numbers) || length(uncancelled) < 1e-5 * body.area;
    }
    return bodies;
}

std::vector<Body> with_open_parts_joined(std::vector<Body> bodies) {
    std::vector<Body> open;
    std::ranges::copy_if(bodies, std::back_inserter(open), [](const Body& body) { return !body.is_closed; });
    std::erase_if(bodies, [](const Body& body) { return !body.is_closed; });
    std::vector<Box> boxes;
    for (const Body& body : bodies) boxes.push_back(box_around(body).padded(tolerance::coplanar));
    Body joined;
    for (const Body& part : open) {
        const Box own = box_around(part);
        const auto around = std::ranges::find_if(boxes, [&](const Box& box) {
            return box.overlaps({own.low, own.low}) && box.overlaps({own.high, own.high});
        });
        Body& host = around != boxes.end() ? bodies[around - boxes.begin()] : joined;
        host.triangles.insert(host.triangles.end(), part.triangles.begin(), part.triangles.end());
        host.area += part.area;
    }
    if (joined.area > 0) bodies.push_back(std::move(joined));
    return bodies;
}

}  // namespace risray
