#pragma once

#include <array>

#include "scene/description/antenna.hpp"

namespace risray {

/// The field that one port sends along a unit `direction`; its squared norm is the gain. The port receives
/// dot(field, E) from a wave E that comes from that direction.
CVec3 antenna_field(const Antenna& antenna, int port, const Vec3& direction);

/// What an antenna's ports make of the waves from one direction.
class Reception {
public:
    Reception(const Antenna& antenna, const Vec3& direction);

    /// An unused port gets zero.
    CVec2 operator()(const CVec3& field) const;

private:
    std::array<CVec3, 2> ports_;
};

/// An antenna's field over the directions within `spread` (rad) of `centre`, as it lights a tile.
///
/// Theta and phi spin around the antenna's own axis, so a tile on that axis would see every polarization at once and
/// cancel itself. There, the polarization towards `centre` is carried across the tile instead.
class AntennaCone {
public:
    AntennaCone(const Antenna& antenna, int port, const Vec3& centre, double spread);

    CVec3 field(const Vec3& direction) const;
    /// The angle in which the field changes by about its own size; rad.
    double detail() const { return detail_; }

private:
    const Antenna& antenna_;
    int port_;
    Vec3 centre_;
    bool on_axis_;
    double detail_;
};

}  // namespace risray
