#pragma once

#include "scene/remainder/probes.hpp"
#include "scene/remainder/remainder.hpp"
#include "scene/remainder/volley.hpp"
#include "scene/team.hpp"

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

    struct Effort {
        std::size_t tracks = 0;
        double log_power_sum = 0;  // over a sample of the credited tracks
        std::size_t log_power_count = 0;
    };
    struct Haul {
        std::vector<Index> touched;
        std::vector<Sums> sums;  // by touched probe, then by account
        std::vector<Echo> echoes;
        Effort effort;

        /// Every process of the team ends up with the one that the taker of `piece` has.
        void share_with(const Team& team, std::size_t piece);
    };

    const Probes& probes_;
    int accounts_;
    bool with_profiles_;
    std::vector<Index> places_;  // of each probe among the touched ones
    std::vector<Probes::Passage> passages_;
    Haul haul_;
};

/// Launches the ray that a place in the unit square stands for, and gives the catch each of its tracks.
using Launch = std::function<void(Vec2 place, Dice&, Catch&)>;

/// Sums volleys at probes, always in the same order.
class Tally {
public:
    /// The processes of a `team` must all make the same calls.
    Tally(const Probes& probes, const Volleys& volleys, int accounts, bool with_profiles = false, Team team = {});

    /// `after_some` is called now and then.
    void fire(std::size_t volleys, const Launch& launch, const std::function<void()>& after_some = {});

    std::size_t volleys() const { return volleys_; }
    std::size_t rays() const { return volleys_ * kind_.size(); }
    /// The work so far.
    std::size_t tracks() const { return effort_.tracks; }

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

    void add(const Catch::Haul& haul);
    State state() const;
    State state_of(Index probe) const { return is_closed(probe) ? closed_[probe] : state(); }

    const Probes& probes_;
    Volleys kind_;
    double effective_area_;  // of an isotropic antenna, over the rays in a volley
    int accounts_;
    std::vector<Totals> totals_;  // by probe, then by account
    std::vector<DelayProfile> profiles_;
    std::vector<State> closed_;
    Team team_;
    std::size_t volleys_at_once_;  // which bounds the memory, and changes no sum
    std::size_t volleys_ = 0;
    Catch::Effort effort_;
};

}  // namespace risray
