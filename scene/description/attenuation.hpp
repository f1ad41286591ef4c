// What gases, rain and vegetation take from a wave. Frequencies are in hertz, and attenuations in dB/m.
#pragma once

namespace risray {

/// The default is ITU-R P.835's mean atmosphere at sea level.
struct Air {
    double temperature_c = 15;
    double pressure_hpa = 1013.25;  ///< of the dry air
    double water_vapour = 7.5;      ///< g/m^3
};

/// At a relative humidity from 0 to 1; g/m^3.
double water_vapour_at(double humidity, double temperature_c);

/// Oxygen and water vapour, line by line, after ITU-R P.676-12, Annex 1.
double gas_attenuation(const Air& air, double frequency);

/// After ITU-R P.838-3, for the mean of the two polarizations. The rate is in mm/h.
double rain_attenuation(double rate, double frequency);

/// ITU-R P.833's woodland: a depth d takes most_db (1 - exp(-d attenuation / most_db)).
struct Woodland {
    double attenuation;
    double most_db;

    static Woodland at(double frequency);

    double loss_db(double depth) const;
};

}  // namespace risray
