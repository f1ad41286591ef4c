// Coordinate systems, as WKT text. Points are always east and then north. Faults throw InputError at `where`.
#pragma once

#include <span>

#include "plugin/vectors.hpp"
#include "scene/reading/gdal/library.hpp"

namespace risray::gdal {

/// From a code such as "EPSG:25832", a PROJ string or WKT.
std::string named_system(const std::string& name, const Location& where);

/// Of WGS 84.
std::string longitude_and_latitude(const Location& where);

/// Metres east and north of a longitude and latitude, in the azimuthal equidistant projection.
std::string system_about(Vec2 origin, const Location& where);

/// Of one of GDAL's own; empty for none, and for one that is not tied to the earth.
std::string text_of_system(Handle system);

/// Whether a unit of the system is a metre on the ground at this point of it, to half a percent.
bool is_in_metres(const std::string& system, Vec2 point, const Location& where);

class Projection {
public:
    Projection(const std::string& from, const std::string& to, const Location& where);

    /// A point that has no place in the other system becomes infinite.
    void apply(std::span<Vec2> points) const;
    Vec2 operator()(Vec2 point) const {
        apply({&point, 1});
        return point;
    }

private:
    std::shared_ptr<void> transformation_;
};

}  // namespace risray::gdal
