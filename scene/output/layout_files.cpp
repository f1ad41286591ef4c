#include "scene/output/layout_files.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/output/csv.hpp"
#include "scene/output/files.hpp"
#include "scene/output/npy.hpp"
#include "scene/output/plots/axes.hpp"

namespace risray {
namespace {

std::string layout_csv(const std::vector<int>& states, int columns) {
    std::string text;
    for (int count = 0; const int state : states) text += std::to_string(state) + (++count % columns == 0 ? "\n" : ",");
    return text;
}

// Few states have a colour each, and many go round a wheel by their phase.
Colour colour_of(const ChosenStates& chosen, std::size_t state) {
    constexpr std::size_t few = 8;
    if (chosen.reflections.size() <= few) return category_colour(state);
    Colour colour = 0;
    for (int channel = 0; channel < 3; ++channel)
        colour = colour << 8U |
                 static_cast<Colour>(145 + 100 * std::cos(std::arg(chosen.reflections[state]) - 2 * pi * channel / 3));
    return colour;
}

Canvas plot_layout(const ChosenStates& chosen, const std::vector<int>& states, const std::string& title) {
    constexpr std::size_t max_listed = 16;
    const double scale = 440 / std::max(chosen.size.x, chosen.size.y);
    const Area area{72, 58, scale * chosen.size.y, scale * chosen.size.x};
    Canvas canvas(std::max(area.right(), 380.0) + 190, std::max(area.bottom() + 52, 350.0));
    draw_title(canvas, title, "as in the layout file: top row first, columns towards +y, so seen from behind");
    std::vector<Colour> pixels;
    for (const int state : states) pixels.push_back(colour_of(chosen, state));
    canvas.image(area, pixels, chosen.columns);
    Axes{area, {-chosen.size.y / 2, chosen.size.y / 2}, {-chosen.size.x / 2, chosen.size.x / 2}}.draw(canvas, "y (m)",
                                                                                                      "x, up (m)");
    const std::size_t stride = (chosen.reflections.size() + max_listed - 1) / max_listed;
    double top = area.top;
    for (std::size_t state = 0; state < chosen.reflections.size(); state += stride, top += 17) {
        const Complex reflection = chosen.reflections[state];
        canvas.box({area.right() + 18, top, 12, 12}, colour_of(chosen, state));
        canvas.text({area.right() + 36, top + 6},
                    fmt::format("{}: {:.0f}°, {:.1f} dB", state, std::round(degrees(std::arg(reflection))) + 0.0,
                                std::round(200 * std::log10(std::abs(reflection))) / 10 + 0.0));
    }
    return canvas;
}

void write_one_layout(const ChosenStates& chosen, bool is_of_y, const std::string& stem, ResultFolder& folder) {
    const std::vector<int>& own = is_of_y ? chosen.y_states : chosen.states;
    const char* loads = chosen.y_states.empty() ? "" : is_of_y ? ", loads along y" : ", loads along x";
    folder.write(stem + "-layout.csv", layout_csv(own, chosen.columns));
    write_figure(plot_layout(chosen, own, "States: " + chosen.tile + loads), stem + "-layout", folder);
    if (chosen.codebook.empty()) return;
    std::string index = "entry,target,x_m,y_m,z_m,layout\n";
    std::vector<std::int32_t> all;
    for (int number = 0; const auto& [name, target, x_states, y_states] : chosen.codebook) {
        const std::vector<int>& states = is_of_y ? y_states : x_states;
        const std::string file = fmt::format("{}-codebook/{}.csv", stem, number);
        folder.write(file, layout_csv(states, chosen.columns));
        index += fmt::format("{},{},{:.12g},{:.12g},{:.12g},{}\n", number++, csv_text(name), target.x, target.y,
                             target.z, csv_text(file));
        all.insert(all.end(), states.begin(), states.end());
    }
    folder.write(stem + "-codebook.csv", index);
    const std::array shape{chosen.codebook.size(), static_cast<std::size_t>(chosen.rows),
                           static_cast<std::size_t>(chosen.columns)};
    folder.write(stem + "-codebook.npy", npy_bytes(all, shape));
}

}  // namespace

void write_layouts(const ChosenStates& chosen, const std::string& stem, ResultFolder& folder) {
    write_one_layout(chosen, false, stem, folder);
    if (!chosen.y_states.empty()) write_one_layout(chosen, true, stem + ".y", folder);
}

}  // namespace risray
