#include "scene/calibration/places.hpp"

#include <numeric>

#include "scene/geometry/shapes.hpp"

namespace risray {
namespace {

// Across the longer side. Points on the cut stay together.
void halve(const Survey& survey, std::span<std::size_t> points, int count, int& next, std::vector<int>& places) {
    Box box;
    for (const std::size_t point : points) box.add({survey[point].position, survey[point].position});
    const int axis = box.half().x >= box.half().y ? 0 : 1;
    if (count < 2 || box.half()[axis] == 0) {
        for (const std::size_t point : points) places[point] = next;
        ++next;
        return;
    }
    const auto along = [&](std::size_t point) { return survey[point].position[axis]; };
    std::ranges::stable_sort(points, {}, along);
    const auto [first, last] =
        std::ranges::equal_range(points, along(points[points.size() * (count / 2) / count]), {}, along);
    const auto cut = first != points.begin() ? first : last;
    halve(survey, {points.begin(), cut}, count / 2, next, places);
    halve(survey, {cut, points.end()}, count - count / 2, next, places);
}

}  // namespace

std::vector<int> places_of(const Survey& survey, int count) {
    std::vector<std::size_t> points(survey.size());
    std::iota(points.begin(), points.end(), 0);
    std::vector<int> places(survey.size());
    int next = 0;
    halve(survey, points, count, next, places);
    return places;
}

}  // namespace risray
