#include "scene/output/report/sections.hpp"

#include <fmt/core.h>

#include "scene/output/advice.hpp"
#include "scene/output/plots/axes.hpp"
#include "scene/output/report/html.hpp"
#include "scene/output/scene_text.hpp"
#include "scene/output/study_text.hpp"
#include "scene/output/text.hpp"

namespace risray {
namespace {

// The reader of a report does not have the scene's folder.
std::string without_folder(const std::string& line, const Scene& scene) {
    const std::string& file = *scene.where.file;
    if (!line.starts_with(file + ":")) return line;
    const std::size_t end = line.find(": ", file.size());
    std::string sentence = line.substr(end + 2);
    if (sentence[0] >= 'a' && sentence[0] <= 'z') sentence[0] = static_cast<char>(sentence[0] - 'a' + 'A');
    const std::string place = line.substr(file.size(), end - file.size());
    return place == ":1:1"
               ? sentence + "."
               : fmt::format("{} [{}{}].", sentence, std::filesystem::path(file).filename().string(), place);
}

std::string tables_html(const StudyResults& results) {
    std::vector<Colour> colours;
    std::vector<Colour> with_range;
    for (const VariantFigures& variant : results.variants) {
        colours.push_back(category_colour(colours.size()));
        if (variant.range) with_range.push_back(colours.back());
    }
    std::string html;
    for (const auto& [title, table] : region_tables(results))
        html += "<section>" + tagged("h3", {title}) + html_table(table, colours) + "</section>\n";
    if (with_range.empty()) return html;
    return html + "<section id=\"range\"><h3>The range of the coverage</h3>" +
           html_table(range_table(results), with_range) + "</section>\n";
}

std::string hardware_html(const StudyResults& results) {
    Table table{{"variant", "hardware", "surface"}};
    std::vector<Colour> colours;
    for (const VariantFigures& variant : results.variants) {
        std::vector<std::string> parts;
        for (const Fitting& fitting : variant.hardware.fittings) {
            parts.push_back(fitting.description +
                            (std::isfinite(fitting.sticks_out_m)
                                 ? fmt::format(", sticking out {:.0f} cm", 100 * fitting.sticks_out_m)
                                 : ""));
        }
        for (const std::string& name : variant.hardware.removed) parts.push_back("without " + name);
        table.rows.push_back(
            {variant.name, parts.empty() ? "nothing added" : listed(parts), variant.hardware.description});
        colours.push_back(category_colour(colours.size()));
    }
    return html_table(table, colours);
}

Table settings_table(const Scene& scene, const StudyResults& results) {
    Table table{{}, 2, {{"Frequency", frequency_text(scene.frequency)}}};
    if (scene.bandwidth)
        table.rows.push_back({"Band", fmt::format("{}, with a noise figure of {:g} dB; all transmitters on one channel",
                                                  frequency_text(*scene.bandwidth), scene.noise_figure_db)});
    std::vector<std::string> transmitters;
    for (const Device& device : scene.transmitters)
        transmitters.push_back(fmt::format("{} at {:.4g} dBm", device.name, device.power_dbm));
    table.rows.insert(table.rows.end(), {{"Transmitters", listed(transmitters)},
                                         {"Covered from", fmt::format("{:g} dBm", results.threshold_dbm)},
                                         {"Map", grid_text(results.settings, results.variants[0].floors.size())},
                                         {"Paths", propagation_text(scene)}});
    if (const std::optional<CoverageRange>& range = results.variants[results.baseline].range) {
        table.rows.push_back(
            {"Range",
             fmt::format("estimated at {} cells. Rough walls have a scattering of {:g}, unless the scene has its own; "
                         "each mounting error is the worst of four directions",
                         range->cells, CoverageRange::roughness)});
    }
    return table;
}

}  // namespace

std::map<std::string, std::string> text_sections(const StudyPlan& plan, const StudyResults& results) {
    const Scene& scene = plan.scene();
    Advice advice = advice_of(results);
    if (advice.work.empty())
        advice.work.emplace_back(results.recommended() == results.baseline ? "Nothing." : "No new hardware.");
    Messages warnings = scene.warnings;
    warnings.add(results.warnings);
    for (const std::string& line : warnings.lines()) advice.cautions.push_back(without_folder(line, scene));
    return {{"title", escape_html(std::filesystem::path(*scene.where.file).stem().string())},
            {"colour", fmt::format("#{:06x}", category_colour(results.recommended()))},
            {"verdict", tagged("p", {advice.headline}) + tagged("p", advice.reasons)},
            {"work", tagged("li", advice.work)},
            {"cautions", tagged("li", advice.cautions)},
            {"notes", escape_html(table_notes(results))},
            {"tables", tables_html(results)},
            {"hardware", hardware_html(results)},
            {"baseline", escape_html(results.variants[results.baseline].name)},
            {"settings", html_table(settings_table(scene, results))},
            {"materials", scene.objects.empty() ? "" : html_table(materials_table(scene))},
            {"scene", escape_html(plan.file().text())},
            {"version", RISRAY_VERSION}};
}

}  // namespace risray
