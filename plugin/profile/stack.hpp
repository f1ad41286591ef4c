// A printed board: patterned sheets and dielectrics, with or without a ground.
#pragma once

#include <variant>
#include <vector>

#include "plugin/vectors.hpp"

namespace risray {

/// It carries the current J = E_t / Z(y).
struct PatternedSheet {
    std::vector<Complex> impedances;  ///< of a period's equal cells, from y = 0 towards +y; ohm
};

struct Dielectric {
    double permittivity = 1;  ///< relative
    double loss_tangent = 0;
    double thickness = 0;  ///< m
};

struct Stack {
    static constexpr int max_sheets = 6;
    static constexpr int max_layers = 24;

    std::vector<std::variant<PatternedSheet, Dielectric>> layers;  ///< from the front
    bool grounded = false;                                         ///< without a ground, it transmits

    std::vector<PatternedSheet> sheets() const {
        std::vector<PatternedSheet> found;
        for (const auto& layer : layers) {
            if (const auto* sheet = std::get_if<PatternedSheet>(&layer)) found.push_back(*sheet);
        }
        return found;
    }

    /// The same with `impedances` shared out evenly among its sheets.
    Stack with_cells(const std::vector<Complex>& impedances) const {
        Stack filled = *this;
        const auto sheet_count = std::ssize(sheets());
        auto next = impedances.begin();
        for (auto& layer : filled.layers) {
            auto* sheet = std::get_if<PatternedSheet>(&layer);
            if (sheet == nullptr) continue;
            sheet->impedances.assign(next, next + std::ssize(impedances) / sheet_count);
            next += std::ssize(sheet->impedances);
        }
        return filled;
    }
};

}  // namespace risray
