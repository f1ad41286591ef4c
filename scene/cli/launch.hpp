// How the program joins the other processes of its job. `risray` and `risray-mpi` each link their own version.
#pragma once

#include <string>

#include "scene/team.hpp"

namespace risray {

Team join_team(char** arguments);

/// Prints `message`, if there is one, and returns `status`. A failure ends every process of the job.
int leave_team(int status, const std::string& message);

}  // namespace risray
