#include "scene/reading/solvers/far_field_files.hpp"

#include <algorithm>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

// Two lines of a start, a stop and a count, and then a frequency or four numbers.
bool looks_like_ffd(std::string_view head) {
    const auto numbers_in = [](std::string_view line) {
        const std::vector<std::string_view> parts = words(line);
        return std::ranges::all_of(parts, [](auto word) { return parse_number(word).has_value(); }) ? parts.size() : 0;
    };
    head = trim(head);
    const std::string_view thetas = take_line(head);
    const std::string_view phis = take_line(head);
    if (numbers_in(thetas) != 3 || numbers_in(phis) != 3) return false;
    head = trim(head);
    return head.starts_with("frequenc") || numbers_in(take_line(head)) == 4;
}

}  // namespace

Vec3 direction_of(double theta_deg, double phi_deg) {
    const double theta = radians(theta_deg);
    const double phi = radians(phi_deg);
    return {std::sin(theta) * std::cos(phi), std::sin(theta) * std::sin(phi), std::cos(theta)};
}

CVec3 field_vector(const SolverField::Sample& sample) {
    return sample.field.x * direction_of(sample.theta + 90, sample.phi) +
           sample.field.y * direction_of(90, sample.phi + 90);
}

std::optional<std::vector<SolverField>> parse_solver_file(std::string_view text, const Location& file,
                                                          Messages& warnings) {
    const std::string head = lower(text.substr(0, 2000));
    const auto has = [&](std::string_view mark) { return head.find(mark) != std::string::npos; };
    if (has("farfield source file")) return parse_cst_ffs(text, file);
    if (has("##file type")) return parse_feko_ffe(text, file);
    if (has("[deg.]") && has("abs(")) return parse_cst_text(text, file, warnings);
    if (has("gaintotal") || has("dirtotal") || has("retheta") || has("retotal") || has("rcstotal"))
        return parse_hfss_csv(text, file, warnings);
    if (looks_like_ffd(head)) return parse_hfss_ffd(text, file);
    return std::nullopt;
}

}  // namespace risray
