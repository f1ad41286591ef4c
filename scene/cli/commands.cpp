// Each command asks a Simulation one question, and prints the answer.
#include "scene/cli/commands.hpp"

#include "scene/cli/console.hpp"
#include "scene/output/calibration_files.hpp"
#include "scene/output/channel_files.hpp"
#include "scene/output/csv.hpp"
#include "scene/output/design_files.hpp"
#include "scene/output/json.hpp"
#include "scene/output/placement_files.hpp"
#include "scene/output/study_text.hpp"
#include "scene/output/sweep_files.hpp"
#include "scene/output/text.hpp"
#include "scene/reading/text/quantity.hpp"

namespace risray {
namespace {

/// A command's scene and its console.
struct Run {
    const Options& options;
    Console console{options.quiet, options.team.leads()};
    Simulation scene = Simulation::read(options.scene, options.models).shared_by(options.team);

    explicit Run(const Options& given) : options(given) { console.warn(scene.warnings()); }

    /// `main_file` is the one to open first.
    void finish(const Messages& warnings, const std::string& answer, const char* main_file) {
        if (!options.team.leads()) return;
        console.warn(warnings);
        console.print(answer);
        if (!options.output.empty()) console.wrote(options.output, main_file);
    }
};

SweepRequest sweep_request(const Options& options) {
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
    return request;
}

}  // namespace

void run_pattern(const Options& options) {
    Run run(options);
    const PatternResults results =
        run.scene.patterns(options.pattern, {options.output, options.table, options.table_incidences});
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               "pattern.png");
}

void run_design(const Options& options) {
    Run run(options);
    const DesignResults results = run.scene.design(options.output, run.console.progress());
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               results.passive.empty() ? "design.json" : "design.csv");
}

void run_sweep(const Options& options) {
    const SweepRequest request = sweep_request(options);
    Run run(options);
    const SweepResults results = run.scene.sweep(request, options.output, run.console.progress());
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               "sweep.png");
}

void run_link(const Options& options) {
    Run run(options);
    const bool needs_no_paths = options.csv && !options.json && options.output.empty() && options.response_points == 0;
    const LinkResults results = needs_no_paths ? run.scene.link_totals(run.console.progress())
                                               : run.scene.links(options.response_points, run.console.progress(),
                                                                 {options.output, options.impulse_response});
    run.finish(results.warnings,
               options.json  ? to_json(results, run.scene.warnings()).text()
               : options.csv ? links_csv(results)
                             : to_text(results, options.max_paths),
               "links.csv");
}

void run_channel(const Options& options) {
    Run run(options);
    const Channel channel =
        run.scene.channel({options.response_points, options.one_term}, options.output, run.console.progress());
    run.finish(channel.warnings, options.json ? to_json(channel, run.scene.warnings()).text() : to_text(channel),
               "channel.json");
}

void run_route(const Options& options) {
    Run run(options);
    const RouteResults results = run.scene.routes(options.output, run.console.progress());
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               "route.png");
}

void run_map(const Options& options) {
    Run run(options);
    const CoverageMap map = run.scene.map(run.console.progress(), {options.output, options.csv, options.plots});
    run.finish(map.warnings,
               options.json ? to_json(map.summary, map.warnings, run.scene.warnings()).text() : to_text(map.summary),
               "map.png");
}

void run_study(const Options& options) {
    Run run(options);
    const MappedStudy study = run.scene.study(options.output, run.console.progress(), false);
    if (!options.team.leads()) return;
    if (study.reused > 0) run.console.note("reused " + counted(study.reused, "finished variant"));
    run.finish(study.results.warnings, to_text(study.results), "report.html");
}

void run_place(const Options& options) {
    Run run(options);
    const PlacementResults results = run.scene.place(options.output, run.console.progress(), options.exhaustive);
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               "placed.yaml");
}

void run_calibrate(const Options& options) {
    Run run(options);
    const CalibrationResults results = run.scene.calibrate(options.calibration, options.output, run.console.progress());
    run.finish(results.warnings, options.json ? to_json(results, run.scene.warnings()).text() : to_text(results),
               "calibrated.yaml");
}

void run_check(const Options& options) {
    Run run(options);
    run.finish(run.scene.check(options.output), run.scene.description(), "plan.png");
}

}  // namespace risray
