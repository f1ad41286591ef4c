// The plain program does not link MPI. Under a launcher it hands over to risray-mpi, which does.
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <iostream>

#include "scene/cli/launch.hpp"

namespace risray {
namespace {

// Open MPI's mpirun, MPICH's, and Slurm's srun.
bool launched_with_others() {
    for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        const char* value = std::getenv(name);
        if (value != nullptr) return std::strtol(value, nullptr, 10) > 1;
    }
    return false;
}

}  // namespace

Team join_team(char** arguments) {
    const std::string_view command = arguments[0] != nullptr && arguments[1] != nullptr ? arguments[1] : "";
    if ((command != "map" && command != "study" && command != "place") || !launched_with_others()) return {};
    const std::filesystem::path program =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("risray-mpi");
    ::execv(program.c_str(), arguments);
    throw std::runtime_error(
        "this build has no MPI, so it cannot share the work; install libopenmpi-dev and build again");
}

int leave_team(int status, const std::string& message) {
    if (!message.empty()) std::cerr << message << '\n';
    return status;
}

}  // namespace risray
