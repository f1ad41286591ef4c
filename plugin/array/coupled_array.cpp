#include "plugin/array/coupled_array.hpp"

#include "plugin/array/array_far_field.hpp"

namespace risray {

CoupledArray::CoupledArray(std::shared_ptr<const SolvedCell> cell, const AntennaGrid& grid, const CellHost& host,
                           Eigen::MatrixXcd reflections)
    : cell_(std::move(cell)),
      grid_(grid),
      coupling_(cell_->coupling({grid.rows, grid.columns}, host)),
      reflections_(std::move(reflections)) {}

void CoupledArray::receiving(const Vec3& from, Patterns& patterns) const {
    cell_->patterns().of_the_ports(from, patterns);
    patterns[loads()] = {1, 0};
    patterns[loads() + 1] = {0, 1};
}

void CoupledArray::sending(const Vec3& from, const Vec3& to, Patterns& patterns) const {
    const Matrix2 structural = cell_->patterns().towards(from, to, patterns);
    patterns[loads()] = structural.x;
    patterns[loads() + 1] = structural.y;
}

Eigen::MatrixXcd CoupledArray::respond(Eigen::MatrixXcd waves, double tolerance) const {
    waves.leftCols(loads()) = coupling_.solve(reflections_, waves.leftCols(loads()), tolerance);
    return waves;
}

// The board's loss is a quadratic form in the wave and the ports' waves. The wave meets only that part of them which
// has its own scan.
ElementLosses CoupledArray::losses(const Vec3& from, const CVec2& field, const Eigen::MatrixXcd& sent) const {
    const double incident = grid_.count() * grid_.area() * from.z;
    const Eigen::MatrixXcd ports = sent.leftCols(loads());
    const Eigen::MatrixXcd received = received_waves(*this, from, field);
    const double in_the_loads = (received.leftCols(loads()) + coupling_ * ports).squaredNorm() - ports.squaredNorm();

    const ScanResponse scan = cell_->reduced().scan(-from.xy());
    const auto lost = [&](const Eigen::VectorXcd& in) {
        return in.squaredNorm() - scan.scattering.lazyProduct(in).squaredNorm();
    };
    const Eigen::VectorXcd wave =
        std::conj(field.x) * received.col(loads()) + std::conj(field.y) * received.col(loads() + 1);
    Eigen::VectorXcd in = Eigen::VectorXcd::Zero(scan.scattering.cols());
    in.head(loads()) = ports.transpose().lazyProduct(wave.conjugate()) / incident;
    const double without_the_wave = lost(in);
    in.segment<2>(scan.port_of({})) << field.x, field.y;
    return {in_the_loads / incident,
            std::max(0.0, lost(in) - without_the_wave + coupling_.dielectric_loss(ports) / incident)};
}

std::optional<double> CoupledArray::sent_on_at_most(const Vec3& /*from*/, const CVec2& /*field*/) const {
    return reflections_.cwiseAbs2().maxCoeff() <= 1 + 1e-9 ? std::optional(1.0) : std::nullopt;
}

}  // namespace risray
