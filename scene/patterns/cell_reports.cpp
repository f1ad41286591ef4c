#include "scene/patterns/cell_reports.hpp"

#include "scene/description/profile.hpp"

namespace risray {

std::optional<CellReport> cell_report_of(const Tile& tile) {
    constexpr int frequency_steps = 15;  // each way
    constexpr double frequency_step = 0.01;
    constexpr int widest_angle = 80;
    const auto* elements = std::get_if<ElementsProfile>(&tile.profile->kind);
    if (elements == nullptr || !elements->board) return std::nullopt;
    const PrintedBoard& board = *elements->board;
    CellReport report{*tile.surface->summary().cell, tile.frequency};

    std::vector<double> frequencies;
    for (int step = -frequency_steps; step <= frequency_steps; ++step)
        frequencies.push_back((1 + step * frequency_step) * tile.frequency);
    const std::vector<std::vector<Matrix2>> by_frequency = board.uniform_reflections(tile.frequency, frequencies);
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
        if (!by_frequency[i].empty()) report.frequencies.push_back(frequencies[i]);
    }
    for (int angle = 0; angle <= widest_angle; ++angle) report.angles_deg.push_back(angle);

    for (const int axis : {0, 1}) {
        if (!board.cell.has_loads_along(axis)) continue;
        const std::size_t first = report.curves.size();
        for (int state = 0; state < board.states.count; ++state) report.curves.push_back({state, axis == 1});
        const auto add = [&](const std::vector<Matrix2>& reflections, std::vector<Complex> StateCurves::* curve) {
            for (std::size_t state = 0; state < reflections.size(); ++state)
                (report.curves[first + state].*curve)
                    .push_back(axis == 0 ? reflections[state].x.x : reflections[state].y.y);
        };
        for (const std::vector<Matrix2>& reflections : by_frequency) add(reflections, &StateCurves::by_frequency);
        const Vec2 along{1.0 - axis, 1.0 * axis};
        for (const double angle : report.angles_deg) {
            const double sine = std::sin(radians(angle));
            add(board.uniform_reflections(tile.frequency, sine * Vec2{along.y, along.x}), &StateCurves::by_angle_in_te);
            add(board.uniform_reflections(tile.frequency, sine * along), &StateCurves::by_angle_in_tm);
        }
    }
    return report;
}

}  // namespace risray
