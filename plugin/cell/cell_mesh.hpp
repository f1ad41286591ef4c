// The edges of a cell's rectangles cut it into a grid of blocks. Each block of copper has the Chebyshev terms of a
// rectangle by itself, and a rooftop carries current into each neighbour.
#pragma once

#include "plugin/cell.hpp"
#include "plugin/copper/chebyshev_terms.hpp"
#include "plugin/copper/moment_method.hpp"

namespace risray {

/// Lengths are in radians of the wave in air. Axis 0 is x.
class CellMesh {
public:
    /// The terms along each axis grow with `fineness`, from 1. Throws std::invalid_argument.
    CellMesh(const PrintedCell& cell, double wavenumber, double fineness = 1);

    /// The first are the loads' currents.
    Eigen::Index unknowns() const { return unknowns_; }
    /// The Floquet order that resolves every term.
    int highest_order(int axis) const { return axes_[axis].highest_order; }
    /// Whether current crosses into the next cell.
    bool joins_its_neighbours() const { return joins_; }

    /// Of both components, for the orders with these cosines along x and y.
    std::array<CurrentTerms, 2> terms(const Eigen::VectorXd& x, const Eigen::VectorXd& y) const;

private:
    enum class Shape : std::uint8_t { across, along, rooftop, even };
    /// `count` functions of one axis. A rooftop rises on `stretch` and falls on `next`. An even one is the sum of
    /// `parts` that comes nearest to a constant, so that the copper's own terms can take up all of its charge.
    struct Functions {
        Shape shape;
        Stretch stretch;
        int count = 1;
        Stretch next{};
        std::vector<Functions> parts{};

        Eigen::MatrixXcd spectra(const Eigen::VectorXd& cosines) const;
    };
    struct Group {
        Functions along_x;
        std::vector<int> along_y;
        Eigen::Index first_unknown;
    };
    struct Component {
        std::vector<Functions> along_y;
        std::vector<Group> groups;
    };
    struct Axis {
        double pitch;
        std::vector<double> edges{};  // rising, within one pitch
        std::vector<int> terms{};     // of each stretch
        int highest_order = 0;

        int count() const { return static_cast<int>(edges.size()); }
        int wrapped(int number) const { return (number % count() + count()) % count(); }
        /// Numbers go on into the next cells.
        Stretch stretch(int number) const;
        int number_at(double place) const;
    };

    void find_edges(int axis);
    void drop_idle_edges(int axis);
    bool lies_across_a_load(int axis, int number) const;
    void count_terms(int axis, double fineness);
    int content(int axis, int along, int across) const;
    bool is_copper(int axis, int along, int across) const;
    Functions functions_across(int axis, int number) const;
    void add_load(int number);
    void add_copper(int component);
    void add_group(int component, const Functions& along_x, std::vector<int> along_y);

    PrintedCell cell_;
    double wavenumber_;
    std::array<Axis, 2> axes_;
    std::array<Component, 2> components_;
    Eigen::Index unknowns_ = 0;
    bool joins_ = false;
};

}  // namespace risray
