#include "scene/cli/commands.hpp"

#include <algorithm>

#include "scene/cli/console.hpp"
#include "scene/output/bistatic_files.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/design_files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/placement_files.hpp"
#include "scene/output/study_files.hpp"
#include "scene/output/study_text.hpp"
#include "scene/output/sweep_files.hpp"
#include "scene/output/text.hpp"
#include "scene/parallel.hpp"
#include "scene/reading/read_scene.hpp"
#include "scene/reading/text/quantity.hpp"
#include "scene/study/disk_store.hpp"

namespace risray {
namespace {

Scene load(const Options& options, Console& console) {
    Scene scene = read_scene(options.scene, options.models);
    console.warn(scene.warnings);
    return scene;
}

// Opened before the long work, so that a folder that cannot be written fails at once. Only the leader has one.
std::unique_ptr<ResultFolder> open_results(const Options& options) {
    return options.team.leads() ? std::make_unique<ResultFolder>(options.output) : nullptr;
}

// For the commands whose -o is optional.
void write_if_asked(const Options& options, Console& console, const char* main_file,
                    const std::function<void(ResultFolder&)>& write) {
    if (options.output.empty()) return;
    ResultFolder folder(options.output);
    write(folder);
    folder.commit();
    console.wrote(options.output, main_file);
}

}  // namespace

void run_pattern(const Options& options) {
    Console console(options.quiet);
    const Scene scene = load(options, console);
    const PatternResults results = compute_patterns(scene, options.pattern);
    console.warn(results.warnings);
    write_if_asked(options, console, "pattern.png", [&](ResultFolder& folder) {
        write_patterns(results, folder);
        if (options.table || !options.table_incidences.empty())
            write_bistatic_tables(results, scene.frequency, options.table_incidences, folder);
    });
    console.print(options.json ? to_json(results).text() : to_text(results));
}

void run_design(const Options& options) {
    Console console(options.quiet);
    const std::vector<Tile> tiles = designed_tiles(load(options, console));
    write_if_asked(options, console, "design.csv", [&](ResultFolder& folder) { write_designs(tiles, folder); });
    console.print(options.json ? designs_json(tiles).text() : design_text(tiles));
}

void run_sweep(const Options& options) {
    SweepRequest request = options.sweep;
    const Dimension dimension = request.axis == SweepAxis::frequency ? Dimension::frequency
                                : request.axis == SweepAxis::cells   ? Dimension::none
                                                                     : Dimension::angle;
    try {
        if (!options.sweep_from.empty()) request.from = parse_quantity(options.sweep_from, dimension);
        if (!options.sweep_to.empty()) request.to = parse_quantity(options.sweep_to, dimension);
    } catch (const std::invalid_argument& error) {
        throw InputError(std::string("--from or --to: ") + error.what());
    }
    Console console(options.quiet);
    const SweepResults results = compute_sweep(load(options, console), request, console.progress());
    console.warn(results.warnings);
    write_if_asked(options, console, "sweep.png", [&](ResultFolder& folder) { write_sweep(results, folder); });
    console.print(to_text(results));
}

void run_link(const Options& options) {
    Console console(options.quiet);
    const Scene scene = load(options, console);
    const LinkResults results = compute_links(scene, console.progress(), options.response_points);
    console.warn(results.warnings);
    write_if_asked(options, console, "links.csv", [&](ResultFolder& folder) {
        write_links(results, folder);
        if (options.impulse_response) write_impulse_response(impulse_response(scene, results), folder);
    });
    console.print(options.json  ? to_json(results).text()
                  : options.csv ? links_csv(results)
                                : to_text(results, options.max_paths));
}

void run_map(const Options& options) {
    Console console(options.quiet, options.team.leads());
    const Scene scene = load(options, console);
    for (const std::string& layer : options.map.plots) {
        const auto id = std::ranges::find(layer_kinds, layer, &LayerKind::name) - layer_kinds.begin();
        if (!has_layer(scene, static_cast<LayerId>(id)))
            throw InputError(scene.where, layer + " needs a band; add one, as in bandwidth: 400 MHz");
    }
    const auto folder = open_results(options);
    const PowerMap map = compute_map(scene, console.progress(), options.team);
    if (!folder) return;
    console.warn(map.warnings);
    std::string summary;
    side_by_side([&] { write_map(scene, map, options.map, *folder); },
                 [&] { summary = options.json ? to_json(map, scene).text() : to_text(map, scene); });
    folder->commit();
    console.print(summary);
    console.wrote(options.output, "map.png");
}

void run_study(const Options& options) {
    Console console(options.quiet, options.team.leads());
    const Scene scene = load(options, console);
    const auto folder = open_results(options);
    DiskStore store(options.output);
    const StudyPlan plan(scene);
    const std::size_t reused = plan.trace(store, console.progress(), options.team);
    if (!folder) return;
    if (reused > 0) console.note("reused " + counted(reused, "finished variant"));
    const StudyResults results = write_study(plan, store, *folder, console.progress());
    folder->commit();
    store.remove_unused();
    console.warn(results.warnings);
    console.print(to_text(results, *scene.map));
    console.wrote(options.output, "report.html");
}

void run_place(const Options& options) {
    Console console(options.quiet, options.team.leads());
    const Scene scene = load(options, console);
    const auto folder = open_results(options);
    PlacementResults results = place_tiles(scene, options.exhaustive, console.progress(), options.team);
    const Scene placed = parse_scene(scene.placement->scene_text(results.chosen, options.output),
                                     std::filesystem::path(options.output) / "placed.yaml", options.models);
    const PowerMap map = confirm_placement(placed, results, console.progress(), options.team);
    if (!folder) return;
    console.warn(map.warnings);
    folder->write("placed.yaml", placed.text);
    write_placement(results, placed, map, *folder);
    folder->commit();
    console.print(options.json ? to_json(results, map.warnings, placed).text()
                               : to_text(results, scene.placement->threshold_dbm));
    console.wrote(options.output, "placed.yaml");
}

void run_check(const Options& options) {
    Console console(options.quiet);
    const Scene scene = load(options, console);
    console.warn(check_scene(scene));
    write_if_asked(options, console, "plan.png", [&](ResultFolder& folder) { write_plan(scene, folder); });
    console.print(to_text(scene));
}

}  // namespace risray
