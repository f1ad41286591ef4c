#include "scene/paths/rows/taut_string.hpp"

namespace risray {
namespace {

// Of ray casts. Over the top there is no choice, so the way is long but never wide.
constexpr int casts_with_a_choice = 48;
constexpr int casts_without = 4000;

Vec2 unit_of(Vec2 vector) { return vector / length(vector); }

class StringPuller {
public:
    StringPuller(const Site& site, const Section& section, const StringSearch& search)
        : site_(site),
          section_(section),
          cut_(section.plane()),
          search_(search),
          goal_{section.length, 0},
          casts_left_(search.may_change_sides ? casts_with_a_choice : casts_without) {}

    std::optional<TautString> pull(TautString string, Index obstacle, int side) {
        while (wrap(string, obstacle, side)) {
            obstacle = first_between(string.back().place, goal_);
            if (obstacle == no_index) {
                string.push_back({goal_});
                return string;
            }
            if (!search_.may_change_sides) continue;
            if (std::optional<TautString> onwards = pull(string, obstacle, side)) return onwards;
            side = -side;
        }
        return std::nullopt;
    }

private:
    Index first_between(Vec2 from, Vec2 to) {
        --casts_left_;
        const Vec3 way = section_.at(to) - section_.at(from);
        if (length(way) < tolerance::contact) return no_index;
        const RayHit hit = site_.rays.first_hit(section_.at(from), unit(way), no_facets, length(way));
        return hit.distance < length(way) ? hit.pane : no_index;
    }

    // The end of a pane's cut that lies farther to that side of a ray.
    std::optional<Vec2> outer_end(Index pane, Vec2 from, Vec2 heading, int side) const {
        const std::span<const Vec3> corners = site_.world.panes()[pane].corners;
        std::optional<Vec2> end;
        double farthest = -infinity;
        Vec3 last = corners.back();
        for (const Vec3& corner : corners) {
            const double before = cut_.height(last);
            const double now = cut_.height(corner);
            if (before * now <= 0 && before != now) {
                const Vec2 place = section_.place_of(last + before / (before - now) * (corner - last));
                const Vec2 way = place - from;
                const double sideways = side * cross(heading, way) / length(way);
                if (sideways > farthest) end = place;
                farthest = std::max(farthest, sideways);
            }
            last = corner;
        }
        return end;
    }

    // Sweeps the ray to the goal aside until it just clears what it meets.
    std::optional<Vec2> silhouette(Vec2 from, Index obstacle, int side) {
        constexpr double widest_cosine = -0.7;
        const Vec2 straight = unit_of(goal_ - from);
        Vec2 heading = straight;
        while (casts_left_ > 0) {
            const std::optional<Vec2> end = outer_end(obstacle, from, heading, side);
            if (!end) break;
            const Vec2 ray = unit_of(*end - from);
            const Vec2 past = *end + side * string_clearance * Vec2{-ray.y, ray.x};
            heading = unit_of(past - from);
            if (!(side * cross(straight, heading) > 0 && dot(straight, heading) > widest_cosine)) break;
            obstacle = first_between(from, past);
            if (obstacle == no_index) return past;
        }
        return std::nullopt;
    }

    // Adds a knot beside the obstacle, and lets go of those that the string then no longer touches.
    bool wrap(TautString& string, Index obstacle, int side) {
        const std::optional<Vec2> place = silhouette(string.back().place, obstacle, side);
        if (!place) return false;
        const std::size_t held = string.size();
        while (string.size() > 1) {
            const Knot& last = string.back();
            if (last.side * cross(last.place - string.end()[-2].place, *place - last.place) < 0) break;
            string.pop_back();
        }
        if (length(*place - string.back().place) < tolerance::contact) return false;  // it has come full circle
        if (string.size() < held && first_between(string.back().place, *place) != no_index) return false;
        string.push_back({*place, side});
        if (search_.max_loss_db == infinity) return true;
        TautString whole = string;
        whole.push_back({goal_});
        return rough_loss_db(whole, site_.wavelength) < search_.max_loss_db;
    }

    const Site& site_;
    const Section& section_;
    Plane cut_;
    StringSearch search_;
    Vec2 goal_;
    int casts_left_;
};

}  // namespace

std::optional<TautString> pull_taut(const Site& site, const Section& section, Index obstacle,
                                    const StringSearch& search) {
    return StringPuller(site, section, search).pull({{}}, obstacle, search.first_side);
}

double rough_loss_db(const TautString& string, double wavelength) {
    double loss = 1;
    for (std::size_t i = 1; i + 1 < string.size(); ++i) {
        const Vec2 before = string[i].place - string[i - 1].place;
        const Vec2 after = string[i + 1].place - string[i].place;
        const double detour = length(before) + length(after) - length(before + after);
        loss *= std::max(1.0, 8 * pi * pi * detour / wavelength);
    }
    return 10 * std::log10(loss);
}

}  // namespace risray
