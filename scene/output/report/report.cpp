#include "scene/output/report/report.hpp"

#include <filesystem>

#include "scene/output/report/html.hpp"
#include "scene/output/text.hpp"

namespace risray {
namespace {

constexpr std::string_view page =
#include "embedded/report.html.inc"
    ;
constexpr std::string_view style =
#include "embedded/report.css.inc"
    ;

}  // namespace

std::string study_report(const Scene& scene, const StudyResults& results, const std::string& maps_png) {
    std::string warnings;
    for (const std::string& line : results.warnings.lines()) warnings += "<li>" + escape_html(line) + "</li>\n";
    return fill_template(
        page, {{"title", escape_html("Coverage study: " + std::filesystem::path(*scene.where.file).stem().string())},
               {"style", std::string(style)},
               {"table", html_table(variants_table(results))},
               {"maps", "data:image/png;base64," + base64(maps_png)},
               {"warnings", warnings.empty() ? "" : "<h2>Warnings</h2>\n<ul>\n" + warnings + "</ul>"},
               {"version", RISRAY_VERSION}});
}

}  // namespace risray
