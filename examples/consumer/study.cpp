// Runs a scene's study and writes its report: study SCENE FOLDER
#include <iostream>
#include <risray/scene.hpp>

int main(int count, char** arguments) {
    if (count != 3) {
        std::cerr << "usage: study SCENE FOLDER\n";
        return 2;
    }
    try {
        const risray::Simulation scene = risray::Simulation::read(arguments[1]);
        const risray::StudyResults results = scene.study(arguments[2]).results;
        for (const risray::Messages& warnings : {scene.warnings(), results.warnings}) {
            for (const std::string& line : warnings.lines()) std::cerr << "warning: " << line << '\n';
        }
        for (const risray::VariantFigures& variant : results.variants) {
            std::cout << variant.name << " covers " << 100 * variant.regions[0].coverage_fraction << " %\n";
        }
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
