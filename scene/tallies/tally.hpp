#pragma once

#include "scene/tallies/batch_tally.hpp"

namespace risray {

/// The weighted mean of batches at each probe, with its error from their spread: the method of batch means.
class Tally {
public:
    /// What a ray may be credited to, and how that is reported.
    struct Accounts {
        int count = 1;
        /// If not negative, its rays are also in account 0, and it reports what account 0 has without them.
        int deducted = -1;
        /// If not negative, it has the rays on exact paths. They are scored while rays are aimed, for the probes'
        /// levels.
        int exact = -1;
        /// If not negative, it gives every estimate its `locked`.
        int locked = -1;
    };

    /// `floor_flux` is the weakest that matters, of a unit source; 1 / m^2.
    Tally(BatchTally::Setup setup, const Accounts& accounts, double floor_flux = 0);

    const Probes& probes() const { return setup_.probes; }
    int antennas() const { return setup_.antennas; }
    bool has_profiles() const { return setup_.with_profiles; }

    // For a Sampler.
    BatchTally open() const { return BatchTally(setup_); }
    std::size_t bytes_per_batch() const;
    bool respond(double launches);
    void add(std::span<const BatchTally> batches, double weight, std::size_t launches);

    /// Later batches leave this probe as it is.
    void close(Index probe);
    bool is_closed(Index probe) const { return closed_[probe].weight > 0; }

    Remainder estimate(Index probe, int account, int antenna = 0) const;
    /// The part of the blur that may be mere noise, which more rays would lessen.
    double doubtful_blur(Index probe, int antenna) const;
    DelayProfile profile(Index probe, int account, int antenna = 0) const;
    /// How many batches brought anything.
    int hits(Index probe, int account, int antenna) const { return totals_[place_of(probe, account, antenna)].hits; }

private:
    /// For the variance of a weighted mean of x: the sums of w^2 x and of w^2 x^2.
    struct Squares {
        double plain = 0, squared = 0;

        void add(double weight, double value) {
            plain += weight * weight * value;
            squared += square(weight * value);
        }
    };
    /// Sums of w x.
    struct Totals {
        float power = 0, inner = 0, second_port = 0, length_moment = 0, square_moment = 0;
        int hits = 0;
        Squares of_power, of_difference;  // the latter between the whole probe and its inner half
    };
    struct State {
        double weight = 0, squared_weight = 0;
        int batches = 0;
        BatchTally::Weights rays;  // of the last batches
        double launches = 0;       // of each of those

        /// How many of equal weight would be as good.
        double even_batches() const { return square(weight) / squared_weight; }
        double variance_of(double sum, const Squares& squares) const;
    };

    /// What the difference between a probe and its inner half says.
    struct Unevenness {
        double blur;
        double correction;  ///< towards the inner half; 0 within three standard deviations
    };

    static Unevenness unevenness(const State& state, const Totals& totals);
    /// The factor that makes that correction.
    static double sharpening(const State& state, const Totals& totals);
    std::size_t place_of(Index probe, int account, int antenna) const {
        return std::size_t{probe} * setup_.columns() + account * setup_.antennas + antenna;
    }
    void add(const BatchTally& batch, Index seat, double weight, double launches);
    const State& state_of(Index probe) const { return is_closed(probe) ? closed_[probe] : state_; }
    double gain_per_flux() const { return square(setup_.probes.site().wavelength) / (4 * pi); }

    BatchTally::Setup setup_;
    Accounts accounts_;
    double floor_flux_;
    std::vector<Totals> totals_;   // by probe, then by account, then by antenna
    std::vector<float> profiles_;  // the same, then by bin
    std::vector<State> closed_;
    State state_;
};

}  // namespace risray
