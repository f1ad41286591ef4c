#include <CLI/CLI.hpp>
#include <csignal>
#include <iostream>

#include "scene/cli/commands.hpp"
#include "scene/cli/launch.hpp"
#include "scene/parallel.hpp"
#include "scene/patterns/sweeps.hpp"
#include "scene/results/power_map.hpp"

namespace risray {
namespace {

constexpr int bad_input = 2;

void name_models(const std::vector<std::string>& pairs, ExternalModels& models) {
    for (const std::string& pair : pairs) {
        const std::size_t sign = pair.find('=');
        if (sign == 0 || sign >= pair.size() - 1)
            throw CLI::ValidationError("--model", "expected NAME=LIBRARY, as in mirror=./libmirror.so");
        if (!models.emplace(pair.substr(0, sign), pair.substr(sign + 1)).second)
            throw CLI::ValidationError("--model", "'" + pair.substr(0, sign) + "' is named twice");
    }
}

CLI::App& add_command(CLI::App& app, const char* name, const char* description, const char* example,
                      void (*run)(const Options&), Options& options) {
    CLI::App& command = *app.add_subcommand(name, description);
    command.footer(std::string("Example:\n  risray ") + name + " " + example);
    command.add_option("scene", options.scene, "The scene's YAML file")->required()->type_name("SCENE");
    command
        .add_option("--threads", options.threads, "Threads to use (default: all cores); results do not depend on it")
        ->check(CLI::Range(1, 4096).description(""))
        ->type_name("N");
    command.add_flag("-q,--quiet", options.quiet, "Show no progress");
    command
        .add_option_function<std::vector<std::string>>(
            "--model", [&options](const auto& pairs) { name_models(pairs, options.models); },
            "Let tiles of 'type: external' run this library; may be repeated")
        ->allow_extra_args(false)
        ->type_name("NAME=LIBRARY");
    command.callback([run, &options] {
        const std::shared_ptr<void> limit = options.threads > 0 ? limit_threads(options.threads) : nullptr;
        run(options);
    });
    return command;
}

CLI::Option* add_output(CLI::App& command, Options& options, const char* description) {
    return command.add_option("-o,--output", options.output, description)->type_name("DIR");
}

void add_json(CLI::App& command, Options& options) {
    command.add_flag("--json", options.json, "Print JSON instead of tables");
}

// An option that takes one of `names`, and stores the enumerator in the same place.
template <class Enum>
CLI::Option* add_choice(CLI::App& command, const char* option, const std::vector<std::string>& names, Enum& value,
                        const char* description) {
    const auto store = [names, &value](const std::string& name) {
        value = static_cast<Enum>(std::ranges::find(names, name) - names.begin());
    };
    return command.add_option_function<std::string>(option, store, description)
        ->transform(CLI::IsMember(names, CLI::ignore_case))
        ->type_name("");
}

void add_polarization(CLI::App& command, Polarization& value) {
    add_choice(command, "--polarization", {"te", "tm"}, value, "Of the incident wave (default: te)");
}

void add_response(CLI::App& command, Options& options) {
    command
        .add_option("--response", options.response_points,
                    "Add the frequency response at N points across the bandwidth")
        ->check(CLI::Range(1, 100000).description(""))
        ->type_name("N");
}

void add_channel_commands(CLI::App& app, Options& options) {
    CLI::App& channel =
        add_command(app, "channel", "Export the channel between all ports, and through each element of a tile",
                    "examples/mimo.yaml --response 33 -o results/mimo", run_channel, options);
    add_output(channel, options, "Write the arrays here, for NumPy and MATLAB")->required();
    add_response(channel, options);
    channel.add_flag("--one-term", options.one_term, "Give each element one column of G, even where that is not exact");
    add_json(channel, options);

    CLI::App& route = add_command(app, "route", "Give the power along each route: without tiles, fixed and tracking",
                                  "examples/mimo.yaml -o results/route", run_route, options);
    add_output(route, options, "Write route.csv and the plots here");
    add_json(route, options);
}

void add_tile_commands(CLI::App& app, Options& options) {
    CLI::App& pattern = add_command(app, "pattern", "Show each tile's orders and far-field pattern under a plane wave",
                                    "examples/paper.yaml --incidence 10 -o results/paper", run_pattern, options);
    pattern
        .add_option("--incidence", options.pattern.incidence_deg,
                    "Angle from the normal; over 90 from behind (default: the design angle, else 0)")
        ->type_name("DEG");
    pattern
        .add_option("--azimuth", options.pattern.azimuth_deg,
                    "Turns the plane of incidence from the tile's +y towards +x")
        ->type_name("DEG");
    add_polarization(pattern, options.pattern.polarization);
    add_json(pattern, options);
    CLI::Option* output = add_output(pattern, options, "Write the plots here");
    pattern.add_flag("--table", options.table, "Also write each tile's far field as a table, for 'type: table'")
        ->needs(output);
    pattern.add_option("--table-incidences", options.table_incidences, "The same, for these angles")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::Range(-89.9, 89.9).description(""))
        ->needs(output)
        ->type_name("DEG,...");

    CLI::App& design =
        add_command(app, "design", "Give the cells and the copper of passive tiles, and the states of elements",
                    "examples/hardware.yaml -o results/hardware", run_design, options);
    add_json(design, options);
    add_output(design, options, "Write the tables, drawings, layouts and plots here");

    CLI::App& sweep = add_command(
        app, "sweep", "Show how each tile's efficiency and parasitic power change with one quantity",
        "examples/paper.yaml --over frequency --from 26GHz --to 30GHz -o results/sweep", run_sweep, options);
    add_choice(sweep, "--over", {sweep_axis_names.begin(), sweep_axis_names.end()}, options.sweep.axis, "The quantity")
        ->required();
    sweep.add_option("--from", options.sweep_from, "Its first value, with a unit for a frequency")->type_name("VALUE");
    sweep.add_option("--to", options.sweep_to, "Its last value")->type_name("VALUE");
    sweep.add_option("--points", options.sweep.points, "How many values")
        ->check(CLI::Range(2, 10000).description(""))
        ->type_name("N");
    add_polarization(sweep, options.sweep.polarization);
    add_json(sweep, options);
    add_output(sweep, options, "Write sweep.csv and the plot here");
}

void add_scene_commands(CLI::App& app, Options& options) {
    CLI::App& link = add_command(app, "link", "Give the paths and the link budget of every transmitter-receiver pair",
                                 "examples/corridor.yaml --paths 3", run_link, options);
    link.add_option("--paths", options.max_paths, "Paths to list for each link (default: 8); JSON has all")
        ->check(CLI::Range(0, 1000000).description(""))
        ->type_name("N");
    add_response(link, options);
    add_json(link, options);
    link.add_flag("--csv", options.csv, "Print one row for each link, as CSV")->excludes("--json");
    CLI::Option* output =
        add_output(link, options, "Write the links, the paths and the response here, as CSV and JSON");
    link.add_flag("--cir", options.impulse_response, "Also write the paths as Sionna's channel impulse response")
        ->needs(output);

    CLI::App& map =
        add_command(app, "map", "Map the received power over the scene's area",
                    "examples/office.yaml -o results/office --plot sinr_db --plot best_server", run_map, options);
    add_output(map, options, "Write map.png, the layers, summary.json and any GIS files here")->required();
    add_json(map, options);
    map.add_flag("--csv", options.csv, "Also write map.csv, with one row for each cell");
    std::vector<std::string> layers;
    for (const LayerKind& kind : layer_kinds) layers.emplace_back(kind.name);
    map.add_option("--plot", options.plots, "Also draw this layer; may be repeated")
        ->check(CLI::IsMember(layers))
        ->allow_extra_args(false)
        ->type_name("LAYER");

    CLI::App& study = add_command(app, "study", "Map and compare the variants that the scene's study lists",
                                  "examples/corridor.yaml -o results/corridor", run_study, options);
    add_output(study, options, "Write report.html, summary.json and each variant's map here")->required();

    CLI::App& place = add_command(app, "place", "Search for the best positions of tiles, plates or access points",
                                  "examples/warehouse.yaml -o results/warehouse", run_place, options);
    add_output(place, options, "Write placed.yaml, placement.png, candidates.csv and dropped.csv here")->required();
    place.add_flag("--exhaustive", options.exhaustive,
                   "Judge every candidate in full and try every combination; for small scenes");
    add_json(place, options);

    CLI::App& calibrate =
        add_command(app, "calibrate", "Fit the scene to a survey or a drive test, and say how well it predicts",
                    "town.yaml --measurements drive-test.csv -o results/calibrated", run_calibrate, options);
    calibrate
        .add_option("--measurements", options.calibration.measurements,
                    "A CSV of transmitter, power_dbm, and x, y, z or latitude, longitude")
        ->required()
        ->type_name("FILE");
    add_output(calibrate, options, "Write calibrated.yaml, points.csv and the plots here")->required();
    calibrate.add_flag("--tilt", options.calibration.tilts, "Also fit each antenna's downtilt");
    calibrate.add_option("--only", options.calibration.only, "Fit only the offsets and these")
        ->delimiter(',')
        ->allow_extra_args(false)
        ->check(CLI::IsMember(std::vector<std::string>(fitted_kinds.begin(), fitted_kinds.end())))
        ->type_name("KIND,...");
    calibrate.add_option("--places", options.calibration.places, "Cross-validate over so many places (default: 16)")
        ->type_name("N");
    add_json(calibrate, options);

    CLI::App& check = add_command(app, "check", "Validate a scene, warn of likely slips and say what it holds",
                                  "examples/office.yaml -o results/plan", run_check, options);
    add_output(check, options, "Draw a plan of the scene here");
}

int run(int argc, char** argv) {
    CLI::App app("Link budgets and coverage with reconfigurable intelligent surfaces.", "risray");
    app.set_version_flag("--version", "risray " RISRAY_VERSION);
    app.require_subcommand(0, 1);
    app.footer(
        "Example:\n  risray study examples/corridor.yaml -o results/corridor\n"
        "Exit status: 0 on success, 2 for bad input, 1 otherwise.");
    Options options;
    options.team = join_team(argv);
    add_scene_commands(app, options);
    add_channel_commands(app, options);
    add_tile_commands(app, options);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? 0 : bad_input;
    }
    if (!app.get_subcommands().empty()) return 0;
    std::cerr << app.help();
    return bad_input;
}

}  // namespace
}  // namespace risray

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file sizes then gives an error, as a full disk does
    try {
        return risray::leave_team(risray::run(argc, argv), "");
    } catch (const risray::InputError& error) {
        return risray::leave_team(risray::bad_input, error.what());
    } catch (const std::bad_alloc&) {
        return risray::leave_team(1, "risray: out of memory");
    } catch (const std::exception& error) {
        return risray::leave_team(1, std::string("risray: ") + error.what());
    }
}
