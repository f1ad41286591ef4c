#include "plugin/cell/coupling.hpp"

#include <unsupported/Eigen/FFT>

namespace risray {

/// The two-dimensional transform of a grid in the corner of a period of zeros. Spectra have a row for each term along x.
class Coupling::Transform {
public:
    explicit Transform(Vector2<int> period) : period_(period) { fft_.SetFlag(Eigen::FFT<double>::Unscaled); }

    /// `values` have a column for each row of cells.
    Eigen::ArrayXXcd forward(const Eigen::Ref<const Eigen::ArrayXXcd>& values) {
        return along_columns(along_columns(values, period_.y).transpose(), period_.x);
    }

    /// Only the first `cells`, and without the factor of one over the period's cells.
    Eigen::ArrayXXcd inverse(const Eigen::ArrayXXcd& spectrum, Vector2<int> cells) {
        return back_along_columns(back_along_columns(spectrum).topRows(cells.x).transpose()).topRows(cells.y);
    }

private:
    template <class Values>
    Eigen::ArrayXXcd along_columns(const Values& values, Eigen::Index size) {
        Eigen::ArrayXXcd result(size, values.cols());
        Eigen::ArrayXcd padded = Eigen::ArrayXcd::Zero(size);
        for (Eigen::Index i = 0; i < values.cols(); ++i) {
            padded.head(values.rows()) = values.col(i);
            fft_.fwd(&result(0, i), padded.data(), size);
        }
        return result;
    }

    Eigen::ArrayXXcd back_along_columns(const Eigen::ArrayXXcd& values) {
        Eigen::ArrayXXcd result(values.rows(), values.cols());
        for (Eigen::Index i = 0; i < values.cols(); ++i) fft_.inv(&result(0, i), &values(0, i), values.rows());
        return result;
    }

    Vector2<int> period_;
    Eigen::FFT<double> fft_;
};

Vector2<int> Coupling::period_for(const CellLattice& lattice, Vector2<int> cells) {
    constexpr double least_gap = 12;  // wavelengths
    const auto side = [&](int count, double step) {
        const double least = count + std::max(count / 2.0, std::min(least_gap * step, 128.0));
        for (int power = 4;; power *= 2) {
            for (const int factor : {4, 5, 6}) {
                if (factor * power >= least) return factor * power;
            }
        }
    };
    return {side(cells.x, lattice.step().x), side(cells.y, lattice.step().y)};
}

// Rows of cells run towards -x and columns towards +y, so term (i, j) is the scan (i, -j) over the period.
// The table has a spectrum for each entry of S, and then for each of 1 - S* S with all ports counted.
CellHost::Table Coupling::solve(const ReducedCell& cell, Vector2<int> period, const CellHost& host) {
    const int loads = cell.lattice().loads();
    const std::size_t terms = static_cast<std::size_t>(period.x) * period.y;
    CellHost::Table table(2 * terms * loads * loads);
    const auto store = [&](int i, int j, const Eigen::MatrixXcd& scattering) {
        const Eigen::MatrixXcd columns = scattering.leftCols(loads);
        const Eigen::MatrixXcd loss = Eigen::MatrixXcd::Identity(loads, loads) - columns.adjoint().lazyProduct(columns);
        for (int pair = 0; pair < loads * loads; ++pair) {
            const std::size_t at = pair * terms + static_cast<std::size_t>(j % period.y) * period.x + i % period.x;
            table[at] = scattering(pair / loads, pair % loads);
            table[at + table.size() / 2] = loss(pair / loads, pair % loads);
        }
    };
    host.for_each(period.x / 2 + 1, [&](std::size_t row) {
        const int i = static_cast<int>(row);
        const bool is_its_own_reverse = 2 * i % period.x == 0;
        std::vector<double> vs(is_its_own_reverse ? period.y / 2 + 1 : period.y);
        for (int j = 0; j < std::ssize(vs); ++j) vs[j] = -j * cell.lattice().step().y / period.y;
        for (int j = 0; ScanResponse& response : cell.scans(i * cell.lattice().step().x / period.x, vs)) {
            Eigen::MatrixXcd& own = response.scattering;
            if (is_its_own_reverse && 2 * j % period.y == 0) {
                auto ports = own.topLeftCorner(loads, loads);
                ports = Eigen::MatrixXcd(ports + ports.transpose()) / 2;
            }
            store(i, j, own);
            store(period.x - i, period.y - j++, own.transpose());
        }
    });
    return table;
}

Coupling::Coupling(Vector2<int> cells, Vector2<int> period, int loads, const CellHost::Table& table)
    : cells_(cells), period_(period), loads_(loads), self_(loads) {
    const std::size_t terms = static_cast<std::size_t>(period.x) * period.y;
    for (std::size_t first = 0; first < table.size(); first += terms) {
        (2 * first < table.size() ? scattering_ : loss_)
            .emplace_back(Eigen::Map<const Eigen::ArrayXXcd>(&table[first], period.x, period.y) / terms);
    }
    for (int load = 0; load < loads; ++load) self_[load] = scattering_[load * loads + load].sum();
}

Eigen::MatrixXcd Coupling::kernel(int to, int from) const {
    const Eigen::ArrayXXcd periodic = Transform(period_).inverse(scattering_[to * loads_ + from], period_);
    return Eigen::MatrixXcd::NullaryExpr(2 * cells_.x - 1, 2 * cells_.y - 1, [&](Eigen::Index i, Eigen::Index j) {
        return periodic((j + 1 - cells_.y + period_.y) % period_.y, (i + 1 - cells_.x + period_.x) % period_.x);
    });
}

Eigen::MatrixXcd Coupling::convolved(const Spectra& kernels, const Eigen::MatrixXcd& waves, Transform& transform) const {
    Spectra spectra;
    for (int load = 0; load < loads_; ++load)
        spectra.push_back(transform.forward(Eigen::Map<const Eigen::ArrayXXcd>(&waves(0, load), cells_.y, cells_.x)));
    Eigen::MatrixXcd result(waves.rows(), loads_);
    for (int to = 0; to < loads_; ++to) {
        Eigen::ArrayXXcd sum = kernels[to * loads_] * spectra[0];
        for (int from = 1; from < loads_; ++from) sum += kernels[to * loads_ + from] * spectra[from];
        result.col(to) = transform.inverse(sum, cells_).reshaped();
    }
    return result;
}

Eigen::MatrixXcd Coupling::operator*(const Eigen::MatrixXcd& sent) const {
    Transform transform(period_);
    return convolved(scattering_, sent, transform);
}

double Coupling::dielectric_loss(const Eigen::MatrixXcd& sent) const {
    Transform transform(period_);
    return sent.conjugate().cwiseProduct(convolved(loss_, sent, transform)).sum().real();
}

// Each port's own echo joins its load, as D = reflection / (1 - self reflection). Then (1 - sqrt(D) S' sqrt(D)) y =
// sqrt(D) incident is complex symmetric, which suits the conjugate orthogonal conjugate residual method (COCR).
Eigen::MatrixXcd Coupling::solve(const Eigen::MatrixXcd& reflections, const Eigen::MatrixXcd& incident,
                                 double tolerance) const {
    using Waves = Eigen::ArrayXXcd;
    constexpr int max_iterations = 20'000;
    Transform transform(period_);
    const Waves echoes = reflections.array().rowwise() * self_.array();
    const Waves roots = (reflections.array() / (1 - echoes)).sqrt();
    const Waves diagonal = 1 / (1 - echoes);
    const auto times_matrix = [&](const Waves& y) -> Waves {
        return diagonal * y - roots * convolved(scattering_, roots * y, transform).array();
    };
    Waves residual = roots * incident.array();
    const double goal = square(tolerance) * residual.abs2().sum();
    Waves solution = Waves::Zero(residual.rows(), loads_);
    Waves direction = solution;
    Waves image = solution;  // of the direction
    Complex before = 1;
    for (int iteration = 0; !(residual.abs2().sum() <= goal); ++iteration) {
        if (iteration == max_iterations)
            throw std::invalid_argument("the cells' coupling does not converge; give the states some resistance");
        const Waves own_image = times_matrix(residual);
        const Complex overlap = (residual * own_image).sum();
        direction = residual + overlap / before * direction;
        image = own_image + overlap / before * image;
        const Complex step = overlap / image.square().sum();
        solution += step * direction;
        residual -= step * image;
        before = overlap;
    }
    return roots * solution;
}

}  // namespace risray
