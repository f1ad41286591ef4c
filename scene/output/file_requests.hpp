// Which files to write beside the usual ones. With an empty folder, none at all are written.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace risray {

struct LinkFiles {
    std::filesystem::path folder;
    bool impulse_response = false;
};

struct MapFiles {
    std::filesystem::path folder;
    bool csv = false;
    std::vector<std::string> plots;  ///< names of further layers to draw
};

struct PatternFiles {
    std::filesystem::path folder;
    bool table = false;                        ///< each tile's far field, for `type: table`
    std::vector<double> table_incidences_deg;  ///< the same, at these angles in place of the pattern's own
};

}  // namespace risray
