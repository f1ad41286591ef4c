#include "scene/reading/land/footprints.hpp"

#include <fmt/core.h>

#include <set>

#include "scene/geometry/box_tree.hpp"
#include "scene/reading/land/tag_heights.hpp"
#include "scene/reading/land/woods.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

constexpr double canopy_height = 4;  // m, of a roof on posts that has no height

bool says_yes(const std::string& tag) {
    const std::string word = lower(tag);
    return !word.empty() && word != "no" && word != "0" && word != "false";
}

bool is_a_part(const MapFeature& feature) {
    return (says_yes(feature.tag("building_part")) && !says_yes(feature.tag("building"))) ||
           (!feature.tag("building_id").empty() && !feature.tag("id").empty() && feature.tag("has_parts").empty() &&
            !feature.tag("is_underground").empty());
}

bool is_underground(const MapFeature& feature) {
    const bool has_storeys = says_yes(feature.tag("building_levels")) || says_yes(feature.tag("height"));
    return lower(feature.tag("location")) == "underground" || says_yes(feature.tag("is_underground")) ||
           (!has_storeys &&
            (feature.tag("layer").starts_with('-') ||
             (feature.tag("building_levels") == "0" && says_yes(feature.tag("building_levels_underground")))));
}

bool is_only_a_roof(const MapFeature& feature) {
    return feature.tag("wall") == "no" ||
           std::ranges::any_of(std::array{"building", "building_part", "class"}, [&](const char* key) {
               return feature.tag(key) == "roof" || feature.tag(key) == "carport";
           });
}

double area_of(const Footprint& footprint) {
    double sum = 0;
    for (const gdal::Polygon& area : footprint.areas) {
        for (const Ring& ring : area) sum += (&ring == area.data() ? 1 : -1) * std::abs(signed_area(ring));
    }
    return sum;
}

Box box_around(const Footprint& footprint) {
    Box box;
    for (const gdal::Polygon& area : footprint.areas) {
        for (const Vec2 corner : area[0]) box.add({{corner.x, corner.y, 0}, {corner.x, corner.y, 0}});
    }
    return box;
}

// By points a little way in from the middles of the part's sides, since its outline often is the building's own.
bool lies_within(const Footprint& part, const Footprint& building) {
    const Ring& ring = part.areas[0][0];
    const double inset = std::copysign(0.05, signed_area(ring));  // m
    int votes = 0;
    for (std::size_t i = 1; i < ring.size(); ++i) {
        const Vec2 side = ring[i] - ring[i - 1];
        if (length(side) == 0) continue;
        const Vec2 point = ring[i] - side / 2.0 + inset / length(side) * Vec2{-side.y, side.x};
        const auto holds_it = [&](const gdal::Polygon& area) {
            return std::ranges::count_if(area, [&](const Ring& own) { return encloses(own, point); }) % 2 == 1;
        };
        votes += std::ranges::any_of(building.areas, holds_it) ? 1 : -1;
    }
    return votes > 0;
}

class FootprintReader {
public:
    FootprintReader(const MapFile& file, const FootprintOptions& options, Messages& warnings)
        : file_(file), options_(options), warnings_(warnings) {
        // A file with no "building" tag at all is plain footprints. Otherwise its other areas are parks and the like.
        is_tagged_ = file.is_openstreetmap || std::ranges::any_of(file.features, [](const MapFeature& feature) {
                         return !feature.tag("building").empty();
                     });
    }

    std::vector<Footprint> read() {
        require_one_layer();
        require_the_named_properties();
        for (const MapFeature& feature : file_.features) sort_in(feature);
        const std::size_t outlines = buildings_.size();
        const auto lifted =
            std::ranges::count_if(buildings_, [](const Footprint& f) { return f.bottom > 0 && f.has_walls; });
        give_way_to_parts();
        std::ranges::move(parts_, std::back_inserter(buildings_));
        if (buildings_.empty() && underground_ == 0 && std::ranges::none_of(file_.features, is_vegetation))
            throw InputError(file_.where, "the file has no building with a Polygon or MultiPolygon");
        heights_.report(file_.where, warnings_);
        warn_of_what_is_left_out();
        if (lifted >= 5 && 4 * static_cast<std::size_t>(lifted) > outlines && !options_.min_height_key) {
            warnings_.add(file_.where,
                          fmt::format("'min_height' lifts {} of {} buildings off the ground, so waves pass "
                                      "under them; if it is the lowest point of each roof, give "
                                      "'min_height_property: none'",
                                      lifted, outlines));
        }
        if (const auto guessed = std::ranges::count(buildings_, true, &Footprint::is_a_guess); guessed > 0) {
            warnings_.add(file_.where, fmt::format("buildings without a height or levels get {:g} m: {} of {}; their "
                                                   "shadows are a guess, so give 'height' or 'height_property' if you "
                                                   "know better",
                                                   options_.default_height, guessed, buildings_.size()));
        }
        return std::move(buildings_);
    }

private:
    void require_one_layer() const {
        std::set<std::string> layers;
        for (const MapFeature& feature : file_.features) {
            if (!feature.shapes.areas.empty()) layers.insert(feature.layer);
        }
        if (layers.size() < 2 || is_tagged_) return;
        throw InputError(file_.where, fmt::format("the file has several layers of areas, {}; name that of the "
                                                  "buildings with 'layer'",
                                                  listed({layers.begin(), layers.end()}, 8)));
    }

    void require_the_named_properties() const {
        for (const std::string& key : {options_.height_key, options_.min_height_key.value_or("")}) {
            if (key.empty() || std::ranges::any_of(file_.features, [&](const auto& f) { return f.tags.contains(key); }))
                continue;
            std::set<std::string> keys;
            for (const MapFeature& feature : file_.features) {
                for (const auto& tag : feature.tags) keys.insert(printable(tag.first));
            }
            throw InputError(file_.where, fmt::format("no feature has the property '{}'; {}", printable(key),
                                                      suggestion(key, {keys.begin(), keys.end()})));
        }
    }

    bool is_a_building(const MapFeature& feature) const {
        if (options_.all_are_buildings || says_yes(feature.tag("building")) || is_a_part(feature)) return true;
        if (feature.tag("building") == "no" || is_vegetation(feature)) return false;
        return !is_tagged_ ||
               (!file_.is_openstreetmap && (!feature.tag("building_levels").empty() || !feature.tag("height").empty()));
    }

    void sort_in(const MapFeature& feature) {
        if (feature.shapes.areas.empty()) {
            const bool is_a_relation = feature.layer == "other_relations";  // it only names its outline and parts
            const bool is_broken = !is_tagged_ && feature.shapes.lines.empty() && feature.shapes.points.empty();
            if ((says_yes(feature.tag("building")) && !is_a_relation) || is_broken)
                no_areas_.push_back(name_of(feature));
        } else if (!is_a_building(feature)) {
            other_areas_ += is_vegetation(feature) || file_.is_openstreetmap ? 0 : 1;
        } else if (is_underground(feature)) {
            ++underground_;
        } else {
            (is_a_part(feature) ? parts_ : buildings_).push_back(footprint_of(feature));
        }
    }

    static std::string name_of(const MapFeature& feature) {
        return feature.name().empty() ? fmt::format("building {}", feature.number) : feature.name();
    }

    std::optional<double> first_of(const MapFeature& feature, const Keys& keys, double unit) {
        for (const std::string& key : keys) {
            if (const std::optional<double> value = heights_.read(feature, key, unit); value > 0) return value;
        }
        return std::nullopt;
    }

    double bottom_of(const MapFeature& feature) {
        if (options_.min_height_key || !options_.height_key.empty())
            return first_of(feature, {options_.min_height_key.value_or("")}, options_.unit).value_or(0);
        if (const std::optional<double> height = first_of(feature, {"min_height"}, options_.unit)) return *height;
        return first_of(feature, {"building_min_level", "min_floor"}, options_.level_height).value_or(0);
    }

    // 0 if it is not known. A roof is flat, at its ridge.
    double top_of(const MapFeature& feature) {
        const Keys keys = options_.height_key.empty() ? Keys{"height", "building_height"} : Keys{options_.height_key};
        if (const std::optional<double> height = first_of(feature, keys, options_.unit)) return *height;
        const std::optional<double> eaves = first_of(feature, {"building_levels", "num_floors"}, options_.level_height);
        if (!eaves) return 0;
        const std::optional<double> roof = first_of(feature, {"roof_height"}, options_.unit);
        return *eaves + (roof ? *roof : first_of(feature, {"roof_levels"}, options_.level_height).value_or(0));
    }

    Footprint footprint_of(const MapFeature& feature) {
        Footprint footprint{name_of(feature), feature.shapes.areas, bottom_of(feature), top_of(feature),
                            !is_only_a_roof(feature)};
        if (footprint.top > footprint.bottom) return footprint;
        footprint.is_a_guess = footprint.has_walls;
        footprint.top = footprint.has_walls ? footprint.bottom + options_.default_height
                                            : std::max(footprint.bottom, canopy_height);
        return footprint;
    }

    // An outline that has parts is no block itself. Where they leave most of it bare, it stays, as low as the lowest.
    void give_way_to_parts() {
        std::vector<Box> boxes;
        for (const Footprint& part : parts_) boxes.push_back(box_around(part));
        const BoxTree tree = BoxTree::of_boxes(boxes);
        std::vector<Footprint> kept;
        for (Footprint& building : buildings_) {
            const Box own = box_around(building);
            double covered = 0;
            double lowest = infinity;
            const auto take = [&](Index index) {
                Footprint& part = parts_[index];
                if (!boxes[index].overlaps(own) || !lies_within(part, building)) return;
                if (part.is_a_guess && !building.is_a_guess && building.top > part.bottom) {
                    part.top = building.top;
                    part.is_a_guess = false;
                }
                covered += area_of(part);
                lowest = std::min(lowest, part.bottom > building.bottom ? part.bottom : part.top);
            };
            tree.for_each_near(own, take);
            if (covered > std::abs(area_of(building)) / 2) continue;
            if (covered > 0 && lowest >= building.top && building.has_walls) {  // the height is that of its tower
                building.top = std::min(building.top, building.bottom + options_.default_height);
                building.is_a_guess = true;
            } else if (lowest > building.bottom) {
                building.top = std::min(building.top, lowest);
            }
            kept.push_back(std::move(building));
        }
        buildings_ = std::move(kept);
    }

    void warn_of_what_is_left_out() const {
        if (!no_areas_.empty())
            warnings_.add(file_.where, fmt::format("buildings with no Polygon or MultiPolygon are left out and block "
                                                   "nothing: {}; export them as areas",
                                                   listed(no_areas_)));
        if (other_areas_ > 0)
            warnings_.add(file_.where, fmt::format("areas that are not tagged as buildings are left out: {} of {}; if "
                                                   "they should block waves, give 'all_buildings: true'",
                                                   other_areas_, other_areas_ + buildings_.size()));
    }

    const MapFile& file_;
    const FootprintOptions& options_;
    Messages& warnings_;
    bool is_tagged_;
    TagHeights heights_;
    std::vector<Footprint> buildings_, parts_;
    std::vector<std::string> no_areas_;
    std::size_t other_areas_ = 0;
    std::size_t underground_ = 0;
};

}  // namespace

std::vector<Footprint> footprints_in(const MapFile& file, const FootprintOptions& options, Messages& warnings) {
    return FootprintReader(file, options, warnings).read();
}

}  // namespace risray
