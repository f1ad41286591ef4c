// Asks a scene every question through the installed header alone: every_question SCENE FOLDER
#include <risray/scene.hpp>

int main(int count, char** arguments) {
    if (count != 3) return 2;
    const risray::Simulation scene = risray::Simulation::read(arguments[1]);
    const std::filesystem::path folder = arguments[2];
    scene.check(folder / "check");
    scene.links(2, risray::no_progress, {.folder = folder / "link", .impulse_response = true});
    scene.channel({.response_points = 2}, folder / "channel");
    scene.routes(folder / "route");
    scene.map(risray::no_progress, {.folder = folder / "map", .csv = true, .plots = {"best_server"}});
    scene.study(folder / "study");
    scene.place(folder / "place");
    scene.calibrate({.measurements = "survey.csv", .only = {"clutter"}}, folder / "calibrate");
    scene.patterns({.incidence_deg = 10}, {.folder = folder / "pattern", .table = true});
    scene.designs(folder / "design");
    scene.sweep({.axis = risray::SweepAxis::frequency, .points = 3}, folder / "sweep");
}
