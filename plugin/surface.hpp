// The interface between a surface model and whatever queries it.
//
// Everything is in the tile's frame: origin at its centre, z along its normal, x along its `up`.
// Time goes as exp(+j omega t). Objects are immutable, and concurrent queries are safe.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "plugin/wave.hpp"

namespace risray {

/// Above this estimated error of the power fractions, results deserve a warning.
inline constexpr double doubtful_truncation_error = 0.02;

/// A system with a larger condition number is ill-conditioned: rounding can move power between its orders.
inline constexpr double doubtful_condition = 1e12;

/// What a tile sends out while one source lights it.
class Reradiation {
public:
    virtual ~Reradiation() = default;

    /// What each observer receives: the tile's field, weighted point by point with the observer's pattern.
    /// Observers across the tile from the source receive only what it transmits: its shadow is the caller's to cast.
    /// The order and size of a batch do not change the results.
    virtual void receive(std::span<const Wave> observers, std::span<Complex> amplitudes) const = 0;

    /// Reflected over incident power, for a plane wave like that at the tile's centre. Above 1, the surface amplifies.
    virtual double reflected_fraction() const = 0;

    /// Estimated error of the orders' power fractions.
    virtual double truncation_error() const = 0;

    /// Estimated, of the dense systems behind the orders.
    virtual double condition() const { return 1; }

    virtual double transmitted_fraction() const { return 0; }

    /// For a grid of elements: adds each one's part of what `observer` receives, in the order of their layout.
    virtual void add_by_element(const Wave& /*observer*/, std::span<Complex> /*sums*/) const {}

    /// A bound on the share of the power that it sends on, which is quick to get.
    virtual double sent_on_at_most() const { return reflected_fraction() + transmitted_fraction(); }

    /// The electric field at each point, in the units of the source's pattern per metre.
    std::vector<CVec3> field(std::span<const Vec3> points) const;
};

enum class Polarization { te, tm };

/// A wave of unit amplitude that travels along (u, v, w) = (sin theta sin phi, sin theta cos phi, -cos theta).
struct PlaneWave {
    double incidence = 0;  ///< theta, rad; positive travels towards +y; beyond pi / 2 it comes from behind
    double azimuth = 0;    ///< phi, rad, from +y towards +x
    Polarization polarization = Polarization::te;

    /// The wave that travels along a unit vector.
    static PlaneWave along(const Vec3& direction, Polarization polarization);

    Vec3 direction() const;
    Vec3 electric_field() const;
};

/// One propagating Floquet order of the infinite surface.
struct Harmonic {
    int order = 0;
    Vec3 direction;
    CVec3 field;
    Complex copolar;            ///< B_n: the TE part of `field` for a TE wave, the TM part for a TM wave
    double power_fraction = 0;  ///< power flow along z over the incident one
};

/// Shares of the incident power that a grid of elements turns into heat.
struct ElementLosses {
    double loads = 0;       ///< or in the elements as a whole, if they are known only by their states
    double dielectric = 0;  ///< with the board of a printed cell
};

/// A tile under a plane wave.
struct Scattering {
    std::vector<Harmonic> harmonics;  ///< the reflected ones; none if the surface is not periodic
    double reflected_fraction = 0;    ///< their sum, or else the integral of the far field
    int truncation_order = 0;         ///< N of the orders -N..N that were solved for; 0 where none are dropped
    double truncation_error = 0;      ///< estimated error of the power fractions

    /// f in E = f exp(-jkr) / r far away in a unit direction; m. The radar cross-section is 4 pi |f|^2.
    std::function<CVec3(const Vec3&)> far_field;
    double condition = 1;  ///< estimated, of the dense systems behind the orders
    std::vector<Harmonic> transmitted_harmonics{};
    double transmitted_fraction = 0;
    std::optional<ElementLosses> losses{};
};

/// One of the plane waves that a tile turns a plane wave into.
struct Lobe {
    Vec2 shift;    ///< of the direction cosines (u, v)
    CVec3 te, tm;  ///< its field under each polarization, scaled so that the squared norm is the power fraction
    bool transmitted = false;
};

struct CellSummary;
struct Design;
struct ElementLayout;
struct Stack;

/// Facts about a surface, for reports.
struct SurfaceSummary {
    Vec2 size;                     ///< along x and y; m
    std::optional<double> period;  ///< m
    Vec2 axis{0, 1};               ///< the direction in which the profile varies
    PlaneWave design;              ///< the wave that it was designed for
    std::vector<Complex> cells;    ///< a stepped profile's impedances; ohm
    /// Ohm, at a position along the axis that counts periods. Empty if the model has no impedance.
    std::function<Complex(double)> impedance;
    int states = 0;                           ///< of an element
    std::shared_ptr<const Design> synthesis;  ///< if the cells were optimized
    double nearest_distance = 0;              ///< the model does not hold for antennas nearer than this; m
    bool transmits = false;                   ///< then it may be lit from either side
    bool is_one_piece = false;                ///< its model cannot tell the fields of its parts apart
    std::shared_ptr<const Stack> stack{};
    std::shared_ptr<const ElementLayout> layout{};
    std::shared_ptr<const CellSummary> cell{};  ///< of a printed tile
};

/// A rectangular tile at one frequency.
class Surface {
public:
    virtual ~Surface() = default;

    /// `source` must be in front of the tile (z > 0), unless that transmits.
    virtual std::unique_ptr<const Reradiation> illuminate(const Wave& source) const = 0;

    virtual Scattering scatter(const PlaneWave& wave) const = 0;

    /// The same hardware at another frequency (Hz). Its period stays, so its beams squint.
    virtual std::shared_ptr<const Surface> at_frequency(double frequency) const = 0;

    /// False where a measured model has no data near the direction of `source`, and has to stretch what it has.
    virtual bool has_data_for(const Vec3& /*source*/) const { return true; }

    virtual const SurfaceSummary& summary() const = 0;

    /// For rays that are summed statistically: quick, and good to a few percent. `direction` is the wave's own.
    /// The default takes the harmonics from `scatter`. If there are none, the caller has to use its far field.
    virtual std::vector<Lobe> lobes(const Vec3& direction) const;
};

}  // namespace risray
