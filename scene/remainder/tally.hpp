#pragma once

#include "scene/remainder/probes.hpp"
#include "scene/remainder/remainder.hpp"
#include "scene/remainder/volley.hpp"

namespace risray {

/// One bit for each of a tally's accounts.
using Accounts = unsigned;

/// What the probes catch of one volley.
class Catch {
public:
    Catch(const Probes& probes, int accounts, bool with_profiles);

    /// Credits the track to the accounts `always`, and to `unless_hidden` up to where it meets a tile.
    void add(const Track& track, Accounts always, Accounts unless_hidden = 0);

private:
    friend class Tally;

    struct Sums {
        double power = 0, inner = 0, second_port = 0, length_moment = 0, square_moment = 0;
    };
    struct Echo {
        Index entry;
        int bin;
        double power;
    };

    const Probes& probes_;
    int accounts_;
    bool with_profiles_;
    std::vector<Index> places_;  // of each probe in `touched_`
    std::vector<Index> touched_;
    std::vector<Sums> sums_;  // by touched probe, then by account
    std::vector<Echo> echoes_;
    std::vector<Probes::Passage> passages_;
    std::size_t tracks_ = 0;
    double log_power_sum_ = 0;  // over a sample of the credited tracks
    std::size_t log_power_count_ = 0;
};

/// Launches the ray that a place in the unit square stands for, and gives the catch each of its tracks.
using Launch = std::function<void(Vec2 place, Dice&, Catch&)>;

/// Sums volleys at probes, always in the same order.
class Tally {
public:
    Tally(const Probes& probes, int accounts, bool with_profiles = false);

    void fire(Purpose purpose, std::size_t volleys, const Launch& launch);

    std::size_t volleys() const { return volleys_; }
    /// The work so far.
    std::size_t tracks() const { return tracks_; }

    /// Later volleys leave this probe as it is.
    void close(Index probe);
    bool is_closed(Index probe) const { return closed_[probe].volleys > 0; }

    Remainder estimate(Index probe, int account) const;
    DelayProfile profile(Index probe, int account) const;
    /// How many volleys brought anything.
    int hits(Index probe, int account) const { return totals_[probe * accounts_ + account].hits; }

private:
    struct Totals {
        Catch::Sums sums;
        double squared_power = 0;
        double squared_difference = 0;  // between the two balls
        int hits = 0;
    };
    struct State {
        std::size_t volleys = 0;
        double typical_power = 0;  // of a credited track
    };

    void add(const Catch& caught);
    State state() const;
    State state_of(Index probe) const { return is_closed(probe) ? closed_[probe] : state(); }

    const Probes& probes_;
    double effective_area_;  // of an isotropic antenna, over the rays in a volley
    int accounts_;
    std::vector<Totals> totals_;  // by probe, then by account
    std::vector<DelayProfile> profiles_;
    std::vector<State> closed_;
    std::size_t volleys_ = 0;
    std::size_t tracks_ = 0;
    double log_power_sum_ = 0;
    std::size_t log_power_count_ = 0;
};

}  // namespace risray
