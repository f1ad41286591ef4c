#pragma once

#include "plugin/vectors.hpp"
#include "scene/description/propagation.hpp"

namespace risray {

/// How far a wave has gone since its antenna or tile; m.
struct Exposure {
    double length = 0;
    double foliage = 0;  ///< the part of it in vegetation
};

/// What a wave loses between walls, at one frequency.
class Absorption {
public:
    Absorption(const Propagation& propagation, double frequency)
        : air((propagation.air ? gas_attenuation(*propagation.air, frequency) : 0) +
              rain_attenuation(propagation.rain, frequency)),
          clutter(propagation.clutter),
          woodland(propagation.woodland(frequency)) {}

    /// Of the power.
    double gain(const Exposure& way) const {
        const double loss_db = (air + clutter) * way.length + (way.foliage > 0 ? woodland.loss_db(way.foliage) : 0);
        return loss_db > 0 ? std::exp(-loss_db * std::numbers::ln10 / 10) : 1;
    }

    double air, clutter;  ///< dB/m
    Woodland woodland;
};

}  // namespace risray
