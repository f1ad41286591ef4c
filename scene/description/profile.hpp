// What a tile is made of, apart from its size and its steering.
#pragma once

#include <variant>

#include "plugin/models/designed_tiles.hpp"
#include "plugin/models/external_tile.hpp"
#include "plugin/models/printed_board.hpp"
#include "scene/description/tile.hpp"

namespace risray {

struct MetalProfile {};

struct PaperProfile {
    ProfileDesign design;
    int states = 0;  ///< of a cut profile; 0 for as many as it has cells
    Dispersion dispersion = Dispersion::none;
};

struct CellsProfile {
    double period;
    double axis;
    std::vector<Complex> impedances;
    Dispersion dispersion;
};

struct ImpedanceProfile {
    double period;
    double axis;
    std::vector<Complex> samples;
    Dispersion dispersion;
};

struct LayersProfile {
    std::optional<double> period;
    double axis = 0;
    Stack stack;
    Dispersion dispersion = Dispersion::none;
};

struct PassiveProfile {
    DesignGoal goal;
    CellSource in_haste;
    double smallest_gap = 1e-4;  ///< of a board's copper; m
};

/// Stands in for a steered stack while thousands of places are screened.
struct IdealWindow {};

struct ElementsProfile {
    ElementStates states;                 ///< of a board, they only stand in for it where a rough answer will do
    std::optional<ElementLayout> layout;  ///< if empty, it follows the steering
    std::optional<Vector2<int>> grid;     ///< columns and rows; if empty, half a wavelength apart
    std::vector<std::pair<std::string, Vec3>> codebook;  ///< further targets, with their names
    Vector2<int> group{1, 1};                            ///< the columns and rows that share a state
    std::optional<PrintedBoard> board;
    bool is_ideal = false;  ///< its states are lossless and evenly phased
};

struct TableProfile {
    std::vector<BistaticPattern> patterns;
};

struct Profile {
    std::variant<MetalProfile, PaperProfile, CellsProfile, ImpedanceProfile, LayersProfile, PassiveProfile, IdealWindow,
                 ElementsProfile, TableProfile, ExternalModel>
        kind;
};

/// Whether it could be steered anew for each receiver.
bool can_track(const Profile& profile, const Recipe& recipe);

/// Throws std::invalid_argument for what the plugin cannot model.
std::shared_ptr<const Surface> build_surface(const Profile& profile, const Aperture& aperture, const Recipe& recipe);

}  // namespace risray
