#pragma once

#include <functional>
#include <map>

#include "scene/description/outline.hpp"
#include "scene/reading/gdal/library.hpp"

namespace risray::gdal {

/// An outline, and then its holes.
using Polygon = std::vector<Ring>;

struct Shapes {
    std::vector<Polygon> areas;
    std::vector<std::vector<Vec2>> lines;
    std::vector<Vec2> points;
};

/// Valid only during the call that it is given to.
class Feature {
public:
    Feature(Handle feature, Handle layer) : feature_(feature), layer_(layer) {}

    /// Empty if it has no such value.
    std::string field(const char* name) const;
    std::map<std::string, std::string> fields() const;
    std::string layer() const;
    /// Its layer's, as WKT; empty if that has none.
    std::string coordinate_system() const;

    /// Its lines and rings in space.
    std::vector<std::vector<Vec3>> lines() const;
    /// In the plan, with curves as short sides.
    Shapes shapes() const;

private:
    Handle feature_, layer_;
};

/// Of a file that the job has been given. Throws InputError.
void for_each_feature(Job& job, const std::string& name, const std::vector<const char*>& drivers,
                      const std::function<void(const Feature&)>& visit);

}  // namespace risray::gdal
