#pragma once

#include "plugin/array/antenna_array.hpp"
#include "plugin/cell/solved_cell.hpp"

namespace risray {

/// Printed cells with their coupling. The first channels are the loads' ports. The last two take the wave itself, in x
/// and y, and send it on as the board does while all loads are matched.
class CoupledArray final : public AntennaArray {
public:
    /// `reflections` are the loads', by cell and load.
    CoupledArray(std::shared_ptr<const SolvedCell> cell, const AntennaGrid& grid, const CellHost& host,
                 Eigen::MatrixXcd reflections);

    const SolvedCell& cell() const { return *cell_; }
    const Coupling& coupling() const { return coupling_; }
    const Eigen::MatrixXcd& reflections() const { return reflections_; }
    int loads() const { return cell_->reduced().lattice().loads(); }

    const AntennaGrid& grid() const override { return grid_; }
    int channels() const override { return loads() + 2; }
    double pattern_width() const override { return 0.4; }
    void receiving(const Vec3& from, Patterns& patterns) const override;
    void sending(const Vec3& from, const Vec3& to, Patterns& patterns) const override;
    bool sends_by_incidence() const override { return true; }
    Eigen::MatrixXcd respond(Eigen::MatrixXcd waves, double tolerance) const override;
    ElementLosses losses(const Vec3& from, const CVec2& field, const Eigen::MatrixXcd& sent) const override;
    std::optional<double> sent_on_at_most(const Vec3& from, const CVec2& field) const override;
    double error() const override { return cell_->reduced().error(); }

private:
    std::shared_ptr<const SolvedCell> cell_;
    AntennaGrid grid_;
    const Coupling& coupling_;
    Eigen::MatrixXcd reflections_;
};

}  // namespace risray
