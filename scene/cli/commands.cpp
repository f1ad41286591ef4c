#include "scene/cli/commands.hpp"

#include "scene/cli/console.hpp"
#include "scene/output/files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/text.hpp"
#include "scene/reading/read_scene.hpp"

namespace risray {
namespace {

Scene load(const Options& options, Console& console) {
    Scene scene = read_scene(options.scene);
    console.warn(scene.warnings);
    return scene;
}

}  // namespace

void run_pattern(const Options& options) {
    Console console(options.quiet);
    const PatternResults results = compute_patterns(load(options, console), options.pattern);
    console.warn(results.warnings);
    if (!options.output.empty()) {
        ResultFolder folder(options.output);
        write_patterns(results, folder);
        folder.commit();
        console.wrote(options.output, "pattern.png");
    }
    console.print(options.json ? to_json(results) : to_text(results));
}

void run_link(const Options& options) {
    Console console(options.quiet);
    const LinkResults results = compute_links(load(options, console), console.progress());
    console.warn(results.warnings);
    console.print(options.json ? to_json(results) : to_text(results, options.max_paths));
}

void run_map(const Options& options) {
    Console console(options.quiet);
    const Scene scene = load(options, console);
    ResultFolder folder(options.output);
    const PowerMap map = compute_map(scene, console.progress());
    console.warn(map.warnings);
    write_map(scene, map, folder);
    folder.commit();
    console.print(options.json ? to_json(map, scene) : to_text(map));
    console.wrote(options.output, "map.png");
}

void run_study(const Options& options) {
    Console console(options.quiet);
    const Scene scene = load(options, console);
    ResultFolder folder(options.output);
    const StudyResults results = compute_study(scene, console.progress());
    console.warn(results.warnings);
    write_study(scene, results, folder);
    folder.commit();
    console.print(to_text(results));
    console.wrote(options.output, "report.html");
}

void run_check(const Options& options) {
    Console console(options.quiet);
    console.print(to_text(load(options, console)));
}

}  // namespace risray
