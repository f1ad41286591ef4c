#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// factor * (f / 1 GHz)^exponent, as ITU-R P.2040 gives a material's properties.
struct PowerLaw {
    double factor = 0;
    double exponent = 0;

    double at(double frequency) const { return factor * std::pow(frequency / 1e9, exponent); }
    bool operator==(const PowerLaw&) const = default;
};

struct Material {
    std::string name;
    PowerLaw permittivity{1};         ///< relative, real part
    PowerLaw conductivity;            ///< S/m
    std::optional<double> thickness;  ///< m; without one, the material is an opaque half-space
    /// Its square is the share of the reflected power that is scattered. If empty, the scene's.
    std::optional<double> scattering;

    bool operator==(const Material&) const = default;
    Complex complex_permittivity(double frequency) const;
    /// False for a half-space, and for a slab that takes more than 200 dB.
    bool transmits(double frequency) const;
};

/// A change to every material of one name, wherever it is defined.
struct Adjustment {
    double loss = 1;  ///< multiplies the conductivity
    std::optional<double> scattering;
    std::optional<double> thickness;  ///< for buildings that have none; m
};

std::vector<std::string> itu_material_names();

struct ItuMaterial {
    Material material;
    std::string doubt;  ///< where the frequency is so far outside the recommendation's ranges that it matters
};

/// Nothing for an unknown name. Throws std::domain_error for a ground outside its range.
std::optional<ItuMaterial> itu_material(std::string_view name, double frequency);

}  // namespace risray
