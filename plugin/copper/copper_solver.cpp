#include "plugin/copper/copper_solver.hpp"

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Eigen::Index;
using Eigen::MatrixXcd;
using Eigen::VectorXcd;

constexpr std::array both_polarizations{Polarization::te, Polarization::tm};

double component_of(Vec2 cosines, Polarization polarization, int plane) {
    const Mode mode(cosines);
    const Vec2 direction = polarization == Polarization::te ? mode.te : mode.tm;
    return plane % 2 == 0 ? direction.x : direction.y;
}

OrderAxis every_order(double incidence, double period, int highest, double wavenumber) {
    return {incidence, 2 * pi / (wavenumber * period), highest, highest};
}

MatrixXcd as_asked(const MatrixXcd& matrix, bool conjugated) { return conjugated ? matrix.conjugate() : matrix; }

// The sum over orders of `field` times each of a spectrum's terms, by the term along x and then along y.
VectorXcd projected(const MatrixXcd& field, const ShapeSpectrum& spectrum, bool conjugated) {
    return product(as_asked(spectrum.along_x, conjugated).transpose(),
                   product(field, as_asked(spectrum.along_y, conjugated)))
        .reshaped();
}

Index terms_of(const ShapeSpectrum& spectrum) { return spectrum.along_x.cols() * spectrum.along_y.cols(); }

}  // namespace

CopperSolver::CopperSolver(const HeldWave& wave, const CopperLattice& lattice)
    : wave_(wave),
      lattice_(lattice),
      method_(wave.substrate,
              every_order(lattice.incidence.x, lattice.cell.x, lattice.detail.orders.x, lattice.wavenumber),
              every_order(lattice.incidence.y, lattice.cell.y, lattice.detail.orders.y, lattice.wavenumber)),
      incident_(no_spectra()) {
    const auto [highest_x, highest_y] = lattice.detail.orders;
    const Line line = wave.substrate.line(wave.incidence, wave.polarization);
    for (int a = 0; a < planes(); ++a)
        incident_[a](highest_x, highest_y) = line.lit[a / 2] * component_of(wave.incidence, wave.polarization, a);
}

CopperSolver::Spectra CopperSolver::no_spectra() const {
    Spectra zeros(planes(), MatrixXcd::Zero(method_.x().cosines().size(), method_.y().cosines().size()));
    return zeros;
}

std::vector<CurrentTerms> CopperSolver::terms() const {
    std::vector<CurrentTerms> all;
    for (int plane = 0; plane < planes(); ++plane) all.push_back({plane / 2, plane % 2});
    for (const Part& part : parts_)
        all[part.plane].groups.push_back(
            {part.spectrum.along_x, all[part.plane].add_along_y(part.spectrum.along_y), part.first_unknown});
    return all;
}

VectorXcd CopperSolver::tested(const Spectra& fields, bool conjugated) const {
    VectorXcd sums(matrix_.rows());
    for (const Part& part : parts_)
        sums.segment(part.first_unknown, terms_of(part.spectrum)) =
            projected(fields[part.plane], part.spectrum, conjugated);
    return sums;
}

CopperSolver::Spectra CopperSolver::summed(const VectorXcd& unknowns, bool conjugated) const {
    Spectra sums = no_spectra();
    for (const Part& part : parts_) {
        const auto& [along_x, along_y] = part.spectrum;
        const MatrixXcd own =
            unknowns.segment(part.first_unknown, terms_of(part.spectrum)).reshaped(along_x.cols(), along_y.cols());
        subtract_product(sums[part.plane], product(as_asked(along_x, conjugated), -own),
                         MatrixXcd(as_asked(along_y, conjugated).transpose()));
    }
    return sums;
}

void CopperSolver::solve(std::span<const CopperShape> shapes) {
    shapes_.assign(shapes.begin(), shapes.end());
    parts_.clear();
    Index count = 0;
    for (std::size_t shape = 0; shape < shapes.size(); ++shape) {
        for (const int component : {0, 1}) {
            parts_.push_back({shape, 2 * shapes[shape].sheet + component,
                              spectrum_of(shapes[shape], component, lattice_, method_), count});
            count += terms_of(parts_.back().spectrum);
        }
    }
    matrix_ = method_.matrix(terms(), count);
    condition_ = 1;
    unknowns_ = dense_solve(matrix_, tested(incident_, true), condition_);
    currents_ = summed(unknowns_, false);
}

VectorXcd CopperSolver::radiation(Outlet outlet, Polarization polarization) const {
    const Line line = wave_.substrate.line(cosines(outlet.order), polarization);
    VectorXcd factors(planes());
    for (int a = 0; a < planes(); ++a)
        factors[a] =
            -line.radiation[outlet.transmitted ? 1 : 0][a / 2] * component_of(cosines(outlet.order), polarization, a);
    return factors;
}

Complex CopperSolver::amplitude(Outlet outlet, Polarization polarization) const {
    Complex sum;
    if (outlet.order == 0 && polarization == wave_.polarization)
        sum = wave_.substrate.line(wave_.incidence, polarization).passage[outlet.transmitted ? 1 : 0];
    const VectorXcd factors = radiation(outlet, polarization);
    for (int a = 0; a < planes(); ++a)
        sum += factors[a] * currents_[a](lattice_.detail.orders.x, lattice_.detail.orders.y + outlet.order);
    return sum;
}

double CopperSolver::power_fraction(Outlet outlet) const {
    if (!propagates(cosines(outlet.order))) return 0;
    return wave_.flow(outlet.order) *
           (std::norm(amplitude(outlet, Polarization::te)) + std::norm(amplitude(outlet, Polarization::tm)));
}

Complex CopperSolver::equivalent_impedance(int sheet) const {
    const Line line = wave_.substrate.line(wave_.incidence, wave_.polarization);
    return line.lit[sheet] * line.radiation[0][sheet] / (line.passage[0] - amplitude({}, wave_.polarization)) -
           line.coupling(sheet, sheet);
}

// A shape's size enters only through its own terms, which meet the total field and the adjoint one.
void CopperSolver::add_gradient(const Weights& weights, std::span<Vec2> gradient) const {
    Spectra adjoint_field = no_spectra();
    for (const auto& [outlet, weight] : weights) {
        for (const Polarization polarization : both_polarizations) {
            const VectorXcd pull = weight * wave_.flow(outlet.order) * std::conj(amplitude(outlet, polarization)) *
                                   radiation(outlet, polarization);
            for (int a = 0; a < planes(); ++a)
                adjoint_field[a](lattice_.detail.orders.x, lattice_.detail.orders.y + outlet.order) += pull[a];
        }
    }
    double of_the_transpose = 1;
    const VectorXcd adjoint = dense_solve(matrix_.transpose(), tested(adjoint_field, false), of_the_transpose);
    const Spectra adjoint_reaction = method_.reaction(summed(adjoint, true));
    Spectra field = method_.reaction(currents_);
    for (int a = 0; a < planes(); ++a) {
        field[a] = incident_[a] - field[a];
        adjoint_field[a] -= adjoint_reaction[a];
    }
    for (const Part& part : parts_) {
        const auto overlap = [&](const ShapeSpectrum& spectrum) {
            const auto own = Eigen::seqN(part.first_unknown, terms_of(spectrum));
            return 2 *
                   std::real(adjoint(own).cwiseProduct(projected(field[part.plane], spectrum, true)).sum() +
                             unknowns_(own).cwiseProduct(projected(adjoint_field[part.plane], spectrum, false)).sum());
        };
        const double step = 1e-6 * shapes_[part.shape].width;
        CopperShape larger = shapes_[part.shape];
        larger.length += step;
        larger.width += step;
        const auto& [along_x, along_y] = part.spectrum;
        const ShapeSpectrum moved = spectrum_of(larger, part.plane % 2, lattice_, method_);
        gradient[part.shape] +=
            Vec2{overlap({moved.along_x - along_x, along_y}), overlap({along_x, moved.along_y - along_y})} / step;
    }
}

}  // namespace risray
