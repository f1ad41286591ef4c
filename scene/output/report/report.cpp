#include "scene/output/report/report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "scene/description/fingerprint.hpp"
#include "scene/output/advice.hpp"
#include "scene/output/plots/floor_plan.hpp"
#include "scene/output/report/html.hpp"
#include "scene/output/report/sections.hpp"
#include "scene/output/text.hpp"

namespace risray {
namespace {

using Json = nlohmann::json;

constexpr std::string_view page =
#include "embedded/report.html.inc"
    ;
constexpr std::string_view style =
#include "embedded/report.css.inc"
    ;
constexpr std::string_view script =
#include "embedded/maps.js.inc"
#include "embedded/report.js.inc"
    ;

// All maps together keep at most so many cells, so that the page opens quickly.
constexpr double max_cells = 2e6;
constexpr std::size_t max_paths = 6;

// Hundredths of a decibel, little-endian. report.js knows the three marks.
std::string packed(const Layer& layer) {
    std::string bytes;
    for (const float value : layer) {
        const long number = std::isnan(value)   ? -32767
                            : std::isinf(value) ? (value < 0 ? -32768 : 32767)
                                                : std::clamp(std::lround(100 * value), -32000L, 32000L);
        bytes += {static_cast<char>(number), static_cast<char>(static_cast<unsigned long>(number) >> 8U)};
    }
    return base64(bytes);
}

Json flat(std::span<const Vec2> points) {
    Json numbers = Json::array();
    for (const Vec2 point : points) {
        for (const double metres : {point.x, point.y}) numbers.push_back(std::round(metres * 100) / 100);
    }
    return numbers;
}

Json scale_json(const ColourScale& scale) {
    Json colours;
    for (int i = 0; i < 256; ++i) colours.push_back(scale(scale.range.low + scale.range.span() * i / 255));
    return {{"low", scale.range.low},
            {"high", scale.range.high},
            {"ticks", scale.range.ticks(6)},
            {"label", scale.label},
            {"colours", colours}};
}

Json path_json(const Path& path, const Vec3& from, const Vec3& to) {
    std::vector<Vec2> points{from.xy()};
    for (const PathPoint& point : path.interactions) points.push_back(point.position.xy());
    points.push_back(to.xy());
    Json budget;
    for (const BudgetLine& line : path.budget)
        budget.push_back({line.label, fixed(line.db, 2) + (budget.empty() ? " dBm" : " dB")});
    budget.push_back({"received power", fixed(path.power_dbm, 2) + " dBm"});
    return {{"route", route_text(path)},
            {"power", fixed(path.power_dbm, 1)},
            {"delay", fixed(path.delay_ns, 1)},
            {"points", flat(points)},
            {"budget", budget}};
}

std::size_t nearest_floor(double height, const std::vector<Floor>& floors) {
    return std::ranges::min_element(floors, {}, [&](const Floor& floor) { return std::abs(floor.height - height); }) -
           floors.begin();
}

double height_of(const Vec3& position, const MapGrid& grid) {
    return position.z - (grid.ground ? grid.ground->at(position.xy()) : 0);
}

// A map is about a metre and a half above its floor, and devices hang up to twice as high.
bool is_on_floor(double height, std::size_t floor, const std::vector<Floor>& floors) {
    return nearest_floor(height - 0.5, floors) == floor;
}

// In a script element, "<" could end the data.
std::string inline_json(const Json& json) {
    std::string text;
    for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
        c == '<' ? text.append("\\u003c") : text.append(1, c);
    return text;
}

}  // namespace

struct Report::Parts {
    Json data;
    std::map<std::string, std::string> figures{{"distributions", ""}, {"tiles", ""}};
};

Report::Report(const StudyPlan& plan, const ColourScale& scale) : plan_(plan), parts_(std::make_unique<Parts>()) {
    parts_->data = {{"scales",
                     {{"power", scale_json(scale)},
                      {"change", scale_json(ColourScale::of_changes())},
                      {"sinr", scale_json({{-10, 40}, "SINR (dB)"})}}},
                    {"baseline", plan.study().baseline},
                    {"threshold", plan.study().threshold_dbm},
                    {"links", Json::array()},
                    {"regions", Json::array()}};
    for (const Region& region : plan.scene().regions) parts_->data["regions"].push_back(flat(region.outline));
}

Report::~Report() = default;

void Report::add_map(const ComparedMap& compared, const PowerMap& whole) {
    const Scene& scene = *compared.scene;
    const auto cells = static_cast<double>(whole.grid.cell_count() * plan_.size() * plan_.floors());
    const int stride = static_cast<int>(std::ceil(std::sqrt(cells / max_cells)));
    const PowerMap map = whole.thinned(stride);
    const std::vector<Vec2> walls = wall_lines(scene.objects, map.grid);
    const std::string plan = Fingerprint().add_values<Vec2>(walls).text();
    if (!parts_->data["walls"].contains(plan)) parts_->data["walls"][plan] = flat(walls);

    Json marks = Json::array();
    const auto mark = [&](const char* kind, const auto& entries, std::size_t max_named) {
        for (const auto& entry : entries) {
            if (!is_on_floor(height_of(entry.position, map.grid), compared.floor, plan_.study().floors)) continue;
            marks.push_back({{"kind", kind},
                             {"name", entries.size() <= max_named ? entry.name : ""},
                             {"x", entry.position.x},
                             {"y", entry.position.y}});
        }
    };
    mark("tile", compared.variant.tiles, 20);
    mark("transmitter", scene.transmitters, 64);
    for (const Repeater& repeater : scene.repeaters) mark("repeater", std::span(&repeater.service, 1), 1);
    mark("receiver", scene.receivers, 20);
    parts_->data["maps"][compared.index].push_back(
        {{"name", compared.variant.name},
         {"floor", plan_.study().floors.empty() ? "" : plan_.study().floors[compared.floor].name},
         {"colour", fmt::format("#{:06x}", category_colour(compared.index))},
         {"x", map.grid.corner.x},
         {"y", map.grid.corner.y},
         {"cell", map.grid.cell},
         {"columns", map.grid.columns},
         {"rows", map.grid.rows},
         {"stride", stride},
         {"walls", plan},
         {"marks", marks},
         {"counted", static_cast<int>(map.counting.map)},
         {"classes", base64({reinterpret_cast<const char*>(map.classes.data()), map.classes.size()})},
         {"power", packed(map.layers[0])},
         {"change", packed(map.layers[1])},
         {"sinr", packed(map.layers[2])}});
}

void Report::add_links(std::size_t variant, const Scene& scene, const LinkResults& links) {
    for (std::size_t i = 0; i < links.links.size(); ++i) {
        const Link& link = links.links[i];
        if (!link.best_server && scene.transmitters.size() > 1) continue;
        Json paths = Json::array();
        for (const Path& path : std::span(link.paths).first(std::min(max_paths, link.paths.size()))) {
            paths.push_back(path_json(path, scene.transmitters[i / scene.receivers.size()].position,
                                      scene.receivers[i % scene.receivers.size()].position));
        }
        std::string total = "No path.";
        if (std::isfinite(link.incoherent_dbm)) {
            total = fmt::format("{} ± {} dBm with powers added, {} ± {} dBm with fields added, over {}",
                                fixed(link.incoherent_dbm, 1), fixed(link.error_db, 1), fixed(link.coherent_dbm, 1),
                                fixed(link.coherent_error_db, 1), counted(link.paths.size(), "exact path"));
            total +=
                link.remainder.empty() ? "." : fmt::format(" and a remainder of {} dBm.", fixed(link.remainder_dbm, 1));
        }
        const double height = height_of(scene.receivers[i % scene.receivers.size()].position, *scene.map);
        parts_->data["links"].push_back({{"variant", variant},
                                         {"floor", nearest_floor(height, plan_.study().floors)},
                                         {"name", link.transmitter + " → " + link.receiver},
                                         {"total", total},
                                         {"paths", paths}});
    }
}

void Report::add_figure(const std::string& section, const std::string& title, const std::string& svg) {
    parts_->figures.at(section) +=
        fmt::format("<img alt=\"{}\" src=\"data:image/svg+xml;base64,{}\">\n", escape_html(title), base64(svg));
}

std::string Report::html(const StudyResults& results) const {
    Json data = parts_->data;
    const bool keeps = results.recommended() == results.baseline;
    const std::size_t after = keeps ? results.rival().value_or(results.baseline) : results.recommended();
    for (std::size_t floor = 0; floor < plan_.floors(); ++floor) {
        for (const auto& [title, index] :
             {std::pair{"Before", results.baseline}, {keeps ? "Best other" : "After", after}}) {
            const VariantFigures& variant = results.variants[index];
            const RegionFigures& whole = (variant.floors.empty() ? variant.regions : variant.floors[floor].regions)[0];
            data["compared"].push_back(
                {{"variant", index}, {"floor", floor}, {"title", title}, {"covered", coverage_text(variant, whole)}});
        }
    }
    std::map<std::string, std::string> values = text_sections(plan_, results);
    values.insert(parts_->figures.begin(), parts_->figures.end());
    values.insert({{"style", std::string(style)}, {"script", std::string(script)}, {"data", inline_json(data)}});
    return fill_template(page, values);
}

}  // namespace risray
