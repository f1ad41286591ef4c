#include "plugin/cell/cell_mesh.hpp"

#include <algorithm>

namespace risray {
namespace {

constexpr int bare_board = -2;  // other contents are the numbers of loads
constexpr int copper_block = -1;
constexpr double same_edge = 2e-4;  // of the pitch

double on_axis(Vec2 vector, int axis) { return axis == 0 ? vector.x : vector.y; }

bool covers(const CellRectangle& rectangle, Vec2 point, Vec2 pitch) {
    const Vec2 offset = point - 0.5 * (rectangle.low + rectangle.high);
    const Vec2 half = 0.5 * (rectangle.high - rectangle.low);
    return std::abs(std::remainder(offset.x, pitch.x)) <= half.x &&
           std::abs(std::remainder(offset.y, pitch.y)) <= half.y;
}

bool is_drawable(const CellRectangle& rectangle, Vec2 pitch) {
    return std::ranges::all_of(std::array{0, 1}, [&](int axis) {
        const double low = on_axis(rectangle.low, axis) / on_axis(pitch, axis);
        const double high = on_axis(rectangle.high, axis) / on_axis(pitch, axis);
        return high - low > 3 * same_edge && high - low < 1 + same_edge && low >= -1 && high <= 1;
    });
}

void check_cell(const PrintedCell& cell, double wavenumber) {
    constexpr std::size_t max_rectangles = 64;
    const Vec2 pitch = wavenumber / (2 * pi) * cell.pitch;
    if (!(std::min(pitch.x, pitch.y) >= 0.02 && std::max(pitch.x, pitch.y) <= 1.5))
        throw std::invalid_argument("a cell's pitch must lie between 0.02 and 1.5 wavelengths");
    if (cell.loads.empty() || cell.loads.size() > PrintedCell::max_loads || cell.copper.size() > max_rectangles)
        throw std::invalid_argument("a cell takes 1 to 8 loads, and up to 64 rectangles of copper");
    const std::string rule =
        "must rise along x and y, be no larger than the pitch, and lie within a pitch of the centre";
    for (int number = 0; number < std::ssize(cell.copper); ++number) {
        if (!is_drawable(cell.copper[number], cell.pitch))
            throw CellFault(false, number, "a rectangle of copper " + rule);
    }
    for (int number = 0; number < std::ssize(cell.loads); ++number) {
        if (!is_drawable(cell.loads[number].place, cell.pitch))
            throw CellFault(true, number, "a load's rectangle " + rule);
    }
}

}  // namespace

Stretch CellMesh::Axis::stretch(int number) const {
    const auto edge = [&](int i) {
        const int own = wrapped(i);
        return edges[own] + pitch * (i - own) / count();
    };
    return {(edge(number) + edge(number + 1)) / 2, (edge(number + 1) - edge(number)) / 2};
}

int CellMesh::Axis::number_at(double place) const {
    int number = -2 * count();
    while (stretch(number).centre + stretch(number).half < place) ++number;
    return number;
}

CellMesh::CellMesh(const PrintedCell& cell, double wavenumber, double fineness)
    : cell_(cell), wavenumber_(wavenumber), axes_{{{wavenumber * cell.pitch.x}, {wavenumber * cell.pitch.y}}} {
    check_cell(cell, wavenumber);
    for (const int axis : {0, 1}) find_edges(axis);
    for (const int axis : {0, 1}) drop_idle_edges(axis);
    for (const int axis : {0, 1}) count_terms(axis, fineness);
    for (int number = 0; number < std::ssize(cell.loads); ++number) add_load(number);
    for (const int component : {0, 1}) add_copper(component);
}

void CellMesh::find_edges(int axis) {
    Axis& own = axes_[axis];
    const auto add = [&](const CellRectangle& rectangle) {
        for (const Vec2 corner : {rectangle.low, rectangle.high}) {
            const double edge = std::remainder(wavenumber_ * on_axis(corner, axis), own.pitch);
            const auto is_the_same = [&](double other) {
                return std::abs(std::remainder(edge - other, own.pitch)) < same_edge * own.pitch;
            };
            if (std::ranges::none_of(own.edges, is_the_same)) own.edges.push_back(edge);
        }
    };
    for (const CellLoad& load : cell_.loads) add(load.place);
    std::ranges::for_each(cell_.copper, add);
    std::ranges::sort(own.edges);
}

// So the mesh depends on the shape alone, and not on how it was cut into rectangles.
void CellMesh::drop_idle_edges(int axis) {
    std::vector<double> kept;
    for (int i = 0; i < axes_[axis].count(); ++i) {
        bool divides = false;
        for (int j = 0; j < axes_[1 - axis].count(); ++j) divides |= content(axis, i - 1, j) != content(axis, i, j);
        if (divides) kept.push_back(axes_[axis].edges[i]);
    }
    axes_[axis].edges = kept.empty() ? std::vector{-axes_[axis].pitch / 2} : kept;
}

bool CellMesh::lies_across_a_load(int axis, int number) const {
    for (int j = 0; j < axes_[1 - axis].count(); ++j) {
        const int load = content(axis, number, j);
        if (load >= 0 && cell_.loads[load].is_along_y == (axis == 0)) return true;
    }
    return false;
}

// N terms resolve 1 / N^2 of a stretch at its ends, where narrow neighbours, the loads and the ground shape the charge.
// Across a load, it takes three to tell an even current from one that crowds at the edges.
void CellMesh::count_terms(int axis, double fineness) {
    Axis& own = axes_[axis];
    double detail = wavenumber_ * cell_.board.at(0).thickness;
    for (const auto& [place, is_along_y] : cell_.loads)
        detail = std::min(detail, wavenumber_ * on_axis(place.high - place.low, is_along_y ? 0 : 1) / 2);
    const double index = std::sqrt((1 + cell_.board[0].permittivity) / 2);
    double highest_cosine = 0;
    for (int i = 0; i < own.count(); ++i) {
        const double half = own.stretch(i).half;
        const double finest = std::min({detail, own.stretch(i - 1).half, own.stretch(i + 1).half});
        const double terms = 1 + 0.5 * std::min(std::sqrt(half / finest), 6.0) + 0.5 * index * half;
        own.terms.push_back(
            static_cast<int>(std::ceil(fineness * (lies_across_a_load(axis, i) ? std::max(terms, 2.4) : terms))));
        highest_cosine = std::max(highest_cosine, std::max(10 * fineness, 1.2 * square(own.terms.back())) / half);
    }
    own.highest_order = static_cast<int>(std::clamp(highest_cosine * own.pitch / (2 * pi), 64.0, 1500 * fineness));
}

int CellMesh::content(int axis, int along, int across) const {
    const auto [i, j] = axis == 0 ? std::pair(along, across) : std::pair(across, along);
    const Vec2 point = Vec2{axes_[0].stretch(i).centre, axes_[1].stretch(j).centre} / wavenumber_;
    const auto is_there = [&](const CellRectangle& rectangle) { return covers(rectangle, point, cell_.pitch); };
    int found = std::ranges::any_of(cell_.copper, is_there) ? copper_block : bare_board;
    for (int number = 0; number < std::ssize(cell_.loads); ++number) {
        if (!is_there(cell_.loads[number].place)) continue;
        if (found >= 0) throw CellFault(true, number, "this load overlaps another");
        found = number;
    }
    return found;
}

bool CellMesh::is_copper(int axis, int along, int across) const { return content(axis, along, across) == copper_block; }

CellMesh::Functions CellMesh::functions_across(int axis, int number) const {
    const Axis& own = axes_[axis];
    return {Shape::across, own.stretch(number), own.terms[own.wrapped(number)]};
}

void CellMesh::add_group(int component, const Functions& along_x, std::vector<int> along_y) {
    if (along_x.count == 0 || along_y.empty()) return;
    Component& own = components_[component];
    own.groups.push_back({along_x, std::move(along_y), unknowns_});
    for (const int entry : own.groups.back().along_y)
        unknowns_ += Eigen::Index{along_x.count} * own.along_y[entry].count;
}

void CellMesh::add_load(int number) {
    const auto& [place, is_along_y] = cell_.loads[number];
    const int axis = is_along_y ? 1 : 0;
    const auto stretches_under = [&](int of) {
        const double margin = same_edge * axes_[of].pitch;
        return std::pair(axes_[of].number_at(wavenumber_ * on_axis(place.low, of) + margin),
                         axes_[of].number_at(wavenumber_ * on_axis(place.high, of) - margin));
    };
    const auto [first, last] = stretches_under(axis);
    const auto [first_across, last_across] = stretches_under(1 - axis);
    Functions even{Shape::even, {0, 0}};
    for (int across = first_across; across <= last_across; ++across) {
        if (!is_copper(axis, first - 1, across) || !is_copper(axis, last + 1, across)) {
            throw CellFault(true, number,
                            std::string("this load must touch copper along the whole of both its ends, at its "
                                        "lowest and its highest ") +
                                (is_along_y ? "y" : "x"));
        }
        even.parts.push_back(functions_across(1 - axis, across));
        even.stretch.half += even.parts.back().stretch.half;
    }
    joins_ |= first <= 0 || last + 1 >= axes_[axis].count();
    const Functions flow{Shape::rooftop, axes_[axis].stretch(first - 1), 1, axes_[axis].stretch(last + 1)};
    std::vector<Functions>& along_y = components_[axis].along_y;
    along_y.push_back(is_along_y ? flow : even);
    add_group(axis, is_along_y ? even : flow, {static_cast<int>(along_y.size()) - 1});
}

// Along the flow, entry 2 i is the inside of stretch i, and entry 2 i + 1 the rooftop from it to the next.
void CellMesh::add_copper(int component) {
    const auto entries = [&](int axis) { return axes_[axis].count() * (axis == component ? 2 : 1); };
    const auto functions = [&](int axis, int entry) -> Functions {
        const Axis& own = axes_[axis];
        if (axis != component) return functions_across(axis, entry);
        if (entry % 2 == 0) return {Shape::along, own.stretch(entry / 2), own.terms[entry / 2] - 1};
        return {Shape::rooftop, own.stretch(entry / 2), 1, own.stretch(entry / 2 + 1)};
    };
    std::vector<Functions>& along_y = components_[component].along_y;
    std::vector<int> places(entries(1), -1);  // in along_y
    for (int x = 0; x < entries(0); ++x) {
        std::vector<int> present;
        for (int y = 0; y < entries(1); ++y) {
            const auto [along, across] = component == 0 ? std::pair(x, y) : std::pair(y, x);
            if (!is_copper(component, along / 2, across) || !is_copper(component, (along + 1) / 2, across)) continue;
            joins_ |= along + 1 == entries(component);
            if (places[y] < 0) {
                places[y] = static_cast<int>(along_y.size());
                along_y.push_back(functions(1, y));
            }
            present.push_back(places[y]);
        }
        add_group(component, functions(0, x), std::move(present));
    }
}

// A rooftop's slope is the first term across the flow on one stretch, less that on the other.
Eigen::MatrixXcd CellMesh::Functions::spectra(const Eigen::VectorXd& cosines) const {
    if (shape == Shape::across || shape == Shape::along)
        return chebyshev_spectra(stretch, count, shape == Shape::along, cosines);
    if (shape == Shape::even) {
        Eigen::VectorXcd sum = Eigen::VectorXcd::Zero(cosines.size());
        for (const Functions& part : parts) {
            const Eigen::MatrixXcd terms = part.spectra(cosines);
            for (int p = 0; p < part.count; p += 2)
                sum += (p == 0 ? 1 : 2 / (1.0 - p * p)) * part.stretch.half / stretch.half * terms.col(p);
        }
        return sum;
    }
    const Eigen::VectorXd safe = cosines.unaryExpr([](double u) { return std::abs(u) < 1e-8 ? 1e-8 : u; });
    return imaginary_unit * (safe.cwiseInverse().asDiagonal() *
                             (chebyshev_spectra(stretch, 1, false, safe) - chebyshev_spectra(next, 1, false, safe)));
}

std::array<CurrentTerms, 2> CellMesh::terms(const Eigen::VectorXd& x, const Eigen::VectorXd& y) const {
    std::array<CurrentTerms, 2> both{{{0, 0}, {0, 1}}};
    for (CurrentTerms& terms : both) {
        std::vector<std::vector<Eigen::Index>> columns;
        for (const Functions& functions : components_[terms.component].along_y)
            columns.push_back(terms.add_along_y(functions.spectra(y)));
        for (const Group& group : components_[terms.component].groups) {
            terms.groups.push_back({group.along_x.spectra(x), {}, group.first_unknown});
            for (const int entry : group.along_y)
                std::ranges::copy(columns[entry], std::back_inserter(terms.groups.back().columns));
        }
    }
    return both;
}

}  // namespace risray
