#include "scene/output/report/report.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "scene/description/fingerprint.hpp"
#include "scene/output/plots/floor_plan.hpp"
#include "scene/output/report/html.hpp"
#include "scene/output/study_text.hpp"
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

// In a script element, "<" could end the data.
std::string inline_json(const Json& json) {
    std::string text;
    for (const char c : json.dump(-1, ' ', false, Json::error_handler_t::replace))
        c == '<' ? text.append("\\u003c") : text.append(1, c);
    return text;
}

std::string tagged(const char* tag, const std::string& text) {
    return fmt::format("<{0}>{1}</{0}>\n", tag, escape_html(text));
}

}  // namespace

struct Report::Parts {
    Json data;
    std::map<std::string, std::string> figures{{"distributions", ""}, {"tiles", ""}};
};

Report::Report(const Scene& scene, const ColourScale& scale) : scene_(scene), parts_(std::make_unique<Parts>()) {
    parts_->data = {{"scales", {{"power", scale_json(scale)}, {"change", scale_json(ColourScale::of_changes())}}},
                    {"links", Json::array()},
                    {"regions", Json::array()}};
    for (const Region& region : scene.regions) parts_->data["regions"].push_back(flat(region.outline));
}

Report::~Report() = default;

void Report::add_variant(const Scene& scene, const Variant& variant, const PowerMap& whole) {
    const auto cells = static_cast<double>(whole.grid.cell_count() * scene_.study->entries.size());
    const int stride = static_cast<int>(std::ceil(std::sqrt(cells / max_cells)));
    const PowerMap map = whole.thinned(stride);
    const std::vector<Vec2> walls = wall_lines(scene, map.grid.height);
    const std::string plan = Fingerprint().add_values<Vec2>(walls).text();
    if (!parts_->data["walls"].contains(plan)) parts_->data["walls"][plan] = flat(walls);

    Json marks = Json::array();
    const auto mark = [&](const char* kind, const auto& entries) {
        for (const auto& entry : entries)
            marks.push_back({{"kind", kind},
                             {"name", entries.size() <= 20 ? entry.name : ""},
                             {"x", entry.position.x},
                             {"y", entry.position.y}});
    };
    mark("receiver", scene.receivers);
    mark("tile", variant.tiles);
    mark("transmitter", scene.transmitters);
    parts_->data["variants"].push_back(
        {{"name", variant.name},
         {"x", map.grid.corner.x},
         {"y", map.grid.corner.y},
         {"cell", map.grid.cell},
         {"columns", map.grid.columns},
         {"rows", map.grid.rows},
         {"stride", stride},
         {"walls", plan},
         {"marks", marks},
         {"counted", static_cast<int>(map.counted_class())},
         {"classes", base64({reinterpret_cast<const char*>(map.classes.data()), map.classes.size()})},
         {"power", packed(map.layers[0])},
         {"change", packed(map.layers[1])}});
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
        parts_->data["links"].push_back({{"variant", variant},
                                         {"name", link.transmitter + " → " + link.receiver},
                                         {"total", total},
                                         {"paths", paths}});
    }
}

void Report::add_figure(const std::string& section, const std::string& stem, const std::string& svg) {
    parts_->figures.at(section) += fmt::format(
        "<img alt=\"{0}.svg\" title=\"Also saved as {0}.svg and {0}.png\" src=\"data:image/svg+xml;base64,{1}\">\n",
        stem, base64(svg));
}

std::string Report::html(const StudyResults& results) const {
    std::map<std::string, std::string> values = parts_->figures;
    for (const std::string& sentence : verdict(results)) values["verdict"] += tagged("p", sentence);
    for (std::size_t i = 0; const RegionFigures& region : results.variants[0].regions) {
        values["tables"] += tagged(
            "h3", fmt::format("{}{}, {:.7g} m²", region.name, region.keep_out ? " (keep out)" : "", region.area_m2));
        values["tables"] += html_table(region_table(results, i++));
    }
    Messages warnings = scene_.warnings;
    warnings.add(results.warnings);
    values["warnings"] = warnings.empty() ? "<li>None.</li>" : "";
    for (const std::string& line : warnings.lines()) values["warnings"] += tagged("li", line);
    values.insert({{"title", escape_html(std::filesystem::path(*scene_.where.file).stem().string())},
                   {"setting", escape_html(frequency_text(scene_.frequency) + "; " + grid_text(*scene_.map))},
                   {"baseline", escape_html(results.variants[results.baseline].name)},
                   {"scene", escape_html(scene_.text)},
                   {"version", RISRAY_VERSION},
                   {"style", std::string(style)},
                   {"script", std::string(script)},
                   {"data", inline_json(parts_->data)}});
    return fill_template(page, values);
}

}  // namespace risray
