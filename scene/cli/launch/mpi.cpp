#include <mpi.h>

#include <iostream>
#include <thread>

#include "scene/cli/launch.hpp"

namespace risray {

Team join_team(char** /*arguments*/) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    Team team;
    MPI_Comm_rank(MPI_COMM_WORLD, &team.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &team.size);
    team.merge = [](std::span<float> values) {
        MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_FLOAT, MPI_MAX, MPI_COMM_WORLD);
    };
    team.broadcast = [](std::string& bytes, int from) {
        int count = static_cast<int>(bytes.size());
        MPI_Bcast(&count, 1, MPI_INT, from, MPI_COMM_WORLD);
        bytes.resize(count);
        MPI_Bcast(bytes.data(), count, MPI_BYTE, from, MPI_COMM_WORLD);
    };
    return team;
}

int leave_team(int status, const std::string& message) {
    if (status == 0) return MPI_Finalize();
    int rank = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    // Bad input fails on every rank. The others wait for the leader to end the job, so that it is said once.
    if (rank != 0) std::this_thread::sleep_for(std::chrono::seconds(2));
    std::cerr << (rank != 0 ? "rank " + std::to_string(rank) + ": " : "") + message + "\n";
    MPI_Abort(MPI_COMM_WORLD, status);
    return status;
}

}  // namespace risray
