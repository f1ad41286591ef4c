#include "scene/reading/antennas/pattern_files.hpp"

#include <algorithm>

#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

bool has_line_starting(std::string_view text, std::string_view start) {
    while (!text.empty()) {
        if (lower(trim(take_line(text)).substr(0, start.size())) == start) return true;
    }
    return false;
}

// Radio Mobile's file is one number to a line, and nothing else.
bool is_a_bare_column(std::string_view text) {
    const std::vector<std::string_view> lines = words(text, "\n");
    return lines.size() >= 360 &&
           std::ranges::all_of(lines, [](auto line) { return parse_decimal(trim(line)).has_value(); });
}

}  // namespace

MeasuredPattern parse_antenna_file(std::string_view text, const Location& file, double frequency, Messages& warnings) {
    const auto distance = [&](const auto& block) { return std::abs(block.frequency - frequency); };
    if (const auto fields = parse_solver_file(text, file, warnings)) {
        const SolverField& nearest = *std::ranges::min_element(*fields, {}, distance);
        if (std::ranges::count(*fields, nearest.frequency, &SolverField::frequency) > 1) {
            warnings.add(nearest.where,
                         "the file has several far fields at this frequency, and only this one is used; "
                         "export the one that you mean by itself");
        }
        return pattern_of(nearest, warnings);
    }
    if (has_line_starting(text, "patcut:")) return std::ranges::min(parse_nsma(text, file, warnings), {}, distance);
    if (has_line_starting(text, "horizontal") || has_line_starting(text, "vertical"))
        return parse_msi(text, file, warnings);
    if (is_a_bare_column(text)) {
        throw InputError(file.at(1),
                         "this is a Radio Mobile pattern (.ant), which has no gain of its own, so risray does not "
                         "read it; use the vendor's MSI or NSMA file");
    }
    const std::string head = lower(text.substr(0, 4000));
    const auto has = [&](const char* word) { return head.find(word) != std::string::npos; };
    if (has("theta") || has("phi") || has("az") ||
        (has("gain") && head.find_first_of(",;\t") != std::string::npos && !has("name")))
        return parse_pattern_csv(text, file);
    throw InputError(file.at(1),
                     "this is no antenna pattern that risray knows; it reads MSI/PLN, NSMA, CSV, HFSS .ffd, "
                     "CST text and .ffs, and FEKO .ffe");
}

}  // namespace risray
