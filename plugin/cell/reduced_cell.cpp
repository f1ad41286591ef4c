#include "plugin/cell/reduced_cell.hpp"

#include <algorithm>
#include <utility>

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;
using Eigen::VectorXcd;

/// A table starts with these. The references and the systems follow.
enum Heading : std::uint8_t { fineness_entry, error_entry, size_entry, nodes_entry, heading_entries };

constexpr double settled_change = 5e-3;
constexpr double least_error = 2e-3;  // the copper's corners converge too slowly for one refinement to show them
constexpr Index max_unknowns = 4000;
constexpr Index max_unknowns_to_refine = 1600;

double largest_change(const ScanResponse& a, const ScanResponse& b) {
    const double change = (a.scattering - b.scattering).cwiseAbs().maxCoeff();
    return std::isfinite(change) ? change : 1;
}

double largest_change(const std::vector<ScanResponse>& a, const std::vector<ScanResponse>& b) {
    double largest = 0;
    for (std::size_t i = 0; i < a.size(); ++i) largest = std::max(largest, largest_change(a[i], b[i]));
    return largest;
}

class Reducer {
public:
    Reducer(const PrintedCell& cell, const CellLattice& lattice, const CellHost& host)
        : cell_(cell), lattice_(lattice), host_(host), mesh_(cell, lattice.wavenumber()) {}

    CellHost::Table table() {
        refine();
        const MatrixXcd basis = reduced_basis();
        const ChebyshevNodes nodes(-0.5, 0.5, mesh_.joins_its_neighbours() ? 13 : 9);
        const int count = nodes.count() * nodes.count();
        std::vector<ScanSystem> systems(count);
        host_.for_each(count / 2 + 1, [&](std::size_t node) {
            const auto [i, j] = std::div(static_cast<int>(node), nodes.count());
            systems[node] =
                lattice_.system(mesh_, {nodes[i] * lattice_.step().x, nodes[j] * lattice_.step().y}).projected(basis);
            if (2 * node + 1 < systems.size()) systems[count - 1 - node] = lattice_.reversed(systems[node]);
        });
        CellHost::Table table{fineness_, 0, static_cast<double>(basis.cols()), static_cast<double>(nodes.count())};
        table.insert(table.end(), references_.begin(), references_.end());
        for (const ScanSystem& system : systems) {
            for (const MatrixXcd* part : {&system.matrix, &system.spectra})
                table.insert(table.end(), part->data(), part->data() + part->size());
        }
        const ReducedCell reduced(lattice_, table);
        std::vector<ScanResponse> predicted;
        for (const Vec2 scan : probes_) predicted.push_back(reduced.scan(scan));
        table[error_entry] = least_error + mesh_error_ + largest_change(predicted, probed_);
        return table;
    }

private:
    ScanSystem system(Vec2 scan) const { return lattice_.system(mesh_, lattice_.folded(scan)); }

    std::vector<ScanResponse> probe() const {
        std::vector<ScanResponse> responses(probes_.size());
        host_.for_each(probes_.size(), [&](std::size_t i) {
            responses[i] = lattice_.respond(system(probes_[i]), probes_[i], references_);
        });
        return responses;
    }

    // S = 1 - 2 R / (Z_in + Z_ref). Several ports change each other's input impedance, so this is repeated.
    void match_the_ports() {
        const std::array systems{system(probes_[0]), system(probes_[1])};
        references_ = VectorXcd::Ones(lattice_.loads());
        for (int round = 0; round < (lattice_.loads() > 1 ? 4 : 1); ++round) {
            Eigen::ArrayXcd input = -references_;
            for (const std::size_t i : {0, 1}) {
                const MatrixXcd scattering = lattice_.respond(systems[i], probes_[i], references_).scattering;
                input += references_.real().array() / (1 - scattering.diagonal().head(lattice_.loads()).array());
            }
            references_ = input.unaryExpr([](Complex z) {  // a port may not radiate at all
                return Complex{std::max({z.real(), 0.01 * std::abs(z.imag()), 1e-3}), -z.imag()};
            });
        }
    }

    void refine() {
        constexpr double growth = 1.42;
        if (CellMesh(cell_, lattice_.wavenumber(), growth).unknowns() > max_unknowns)
            throw std::invalid_argument(
                "the cell's copper has too many edges to be solved; line up those that nearly agree");
        match_the_ports();
        probed_ = probe();
        while (fineness_ < 2 || (mesh_error_ > settled_change && fineness_ < 8)) {
            CellMesh finer(cell_, lattice_.wavenumber(), fineness_ * growth);
            if (fineness_ > 1 && finer.unknowns() > max_unknowns_to_refine) break;
            mesh_ = std::move(finer);
            fineness_ *= growth;
            const std::vector<ScanResponse> coarse = std::exchange(probed_, probe());
            mesh_error_ = largest_change(coarse, probed_);
        }
    }

    // The R2 sequence covers half of a square evenly; reciprocity gives the other half. Every other scan propagates.
    Vec2 snapshot_scan(int number) const {
        const Vec2 place{std::fmod(0.3 + 0.7548776662 * number, 1), 2 * std::fmod(0.1 + 0.5698402910 * number, 1) - 1};
        if (number % 2 == 0) return {place.x * lattice_.step().x / 2, place.y * lattice_.step().y / 2};
        return 0.98 * std::sqrt(place.x) * Vec2{std::cos(pi / 2 * place.y), std::sin(pi / 2 * place.y)};
    }

    // Scans are added until the basis so far predicts a whole batch of new ones.
    MatrixXcd reduced_basis() const {
        constexpr int batch = 6;
        constexpr int max_scans = 48;
        constexpr double wanted_error = 1e-3;
        constexpr double neglected_share = 1e-3;
        const Eigen::VectorXd scales = system({}).matrix.diagonal().cwiseAbs().cwiseSqrt();
        MatrixXcd snapshots(mesh_.unknowns(), 0);
        MatrixXcd basis;
        for (int done = 0; done < max_scans; done += batch) {
            std::array<ScanResponse, batch> full;
            std::array<double, batch> errors{};
            host_.for_each(batch, [&](std::size_t i) {
                const Vec2 scan = snapshot_scan(done + static_cast<int>(i));
                const ScanSystem whole = system(scan);
                full[i] = lattice_.respond(whole, scan, references_);
                errors[i] = done == 0
                                ? 1
                                : largest_change(full[i], lattice_.respond(whole.projected(basis), scan, references_));
            });
            if (std::ranges::max(errors) < wanted_error) break;
            for (const ScanResponse& response : full) {
                const MatrixXcd currents = (scales.asDiagonal() * response.currents).colwise().normalized();
                snapshots.conservativeResize(Eigen::NoChange, snapshots.cols() + 2 * currents.cols());
                snapshots.rightCols(2 * currents.cols()) << currents.real().cast<Complex>(),
                    currents.imag().cast<Complex>();
            }
            basis = scales.cwiseInverse().asDiagonal() * orthonormal_basis(snapshots, neglected_share);
        }
        return basis;
    }

    const PrintedCell& cell_;
    const CellLattice& lattice_;
    const CellHost& host_;
    CellMesh mesh_;
    // No snapshot is taken at these, so they test the reduction too.
    std::array<Vec2, 4> probes_{
        {{0, 0}, {0.35, 0.35}, {0.75, -0.15}, {0.31 * lattice_.step().x, 0.47 * lattice_.step().y}}};
    std::vector<ScanResponse> probed_;
    VectorXcd references_;
    double fineness_ = 1;
    double mesh_error_ = 0;
};

MatrixXcd interpolation_weights(const ChebyshevNodes& nodes, std::span<const double> cosines, double step) {
    MatrixXcd weights(nodes.count(), std::ssize(cosines));
    for (Index i = 0; i < weights.cols(); ++i) {
        for (int node = 0; node < nodes.count(); ++node)
            weights(node, i) = nodes.weight(node, std::remainder(cosines[i], step) / step);
    }
    return weights;
}

}  // namespace

CellHost::Table ReducedCell::solve(const PrintedCell& cell, const CellLattice& lattice, const CellHost& host) {
    return Reducer(cell, lattice, host).table();
}

ReducedCell::ReducedCell(CellLattice lattice, const CellHost::Table& table)
    : lattice_(std::move(lattice)),
      fineness_(table[fineness_entry].real()),
      error_(table[error_entry].real()),
      size_(static_cast<Index>(table[size_entry].real())),
      nodes_(-0.5, 0.5, static_cast<int>(table[nodes_entry].real())),
      references_(Eigen::Map<const VectorXcd>(&table[heading_entries], lattice_.loads())) {
    const Index first = heading_entries + references_.size();
    systems_ = Eigen::Map<const MatrixXcd>(&table[first], (std::ssize(table) - first) / nodes_.count(), nodes_.count());
}

std::vector<ScanResponse> ReducedCell::scans(double u, std::span<const double> vs) const {
    const MatrixXcd row = product(systems_, interpolation_weights(nodes_, {&u, 1}, lattice_.step().x));
    const Eigen::Map<const MatrixXcd> along_y(row.data(), row.size() / nodes_.count(), nodes_.count());
    std::vector<ScanResponse> responses;
    for (const double& v : vs) {
        const MatrixXcd values = product(along_y, interpolation_weights(nodes_, {&v, 1}, lattice_.step().y));
        const Eigen::Map<const MatrixXcd> both(values.data(), size_, values.size() / size_);
        responses.push_back(
            lattice_.respond({both.leftCols(size_), both.rightCols(both.cols() - size_)}, {u, v}, references_));
    }
    return responses;
}

}  // namespace risray
