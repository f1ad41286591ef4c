// An element reflects sqrt(reflection(angle in)) sqrt(reflection(angle out)), which is reciprocal. Over all states
// those roots span only a few functions of the angle, and each of them is a channel for each polarization.
#include "plugin/array/uncoupled_array.hpp"

#include <algorithm>

#include "plugin/floquet/dense_solve.hpp"

namespace risray {
namespace {

using Reflection = std::function<Complex(int state, double frequency, double incidence)>;

/// One polarization of the states that a layout uses: root(state, angle) = sum(weights(state, q) by_angle(q, angle)).
class RootsOfTheStates {
public:
    /// `shares` are those of the layout, by state.
    RootsOfTheStates(const Reflection& reflection, double frequency, const Eigen::VectorXd& shares) {
        constexpr double neglected = 2e-3;
        const Eigen::MatrixXcd roots = roots_of(reflection, frequency, shares);
        weights_ = roots;
        by_angle_ = Eigen::MatrixXcd::Ones(1, 1);
        if (roots.cols() > 1) {
            weights_ = orthonormal_basis(roots, neglected);
            weights_.conservativeResize(Eigen::NoChange, std::min<Eigen::Index>(weights_.cols(), max_rank));
            if (weights_.cols() == 0) weights_ = roots.col(0);
            by_angle_ = product(weights_.adjoint(), roots);
        }
        const Eigen::MatrixXcd reflections = roots.array().square();
        power_ = shares.transpose().lazyProduct(reflections.cwiseAbs2());
        if (roots.cols() == 1) return;
        const Eigen::MatrixXcd shared = shares.asDiagonal() * roots;
        const Eigen::MatrixXcd squares = roots.cwiseAbs2().cast<Complex>();
        spread_ = product(squares.transpose(), shares.asDiagonal() * squares).real() -
                  product(roots.transpose(), shared).cwiseAbs2();
    }

    int rank() const { return static_cast<int>(weights_.cols()); }
    bool depends_on_the_angle() const { return by_angle_.cols() > 1; }
    const Eigen::MatrixXcd& weights() const { return weights_; }

    void fill(const Vec3& direction, const CVec2& polarization, CVec2* patterns) const {
        if (!depends_on_the_angle()) {
            *patterns = polarization;
            return;
        }
        const auto [step, rest] = place_of(direction);
        for (int q = 0; q < rank(); ++q)
            patterns[q] = ((1 - rest) * by_angle_(q, step) + rest * by_angle_(q, step + 1)) * polarization;
    }

    /// The layout's mean |reflection|^2.
    double power(const Vec3& direction) const {
        if (!depends_on_the_angle()) return power_[0];
        const auto [step, rest] = place_of(direction);
        return std::lerp(power_[step], power_[step + 1], rest);
    }

    /// The mirror lobe takes the square of the layout's mean reflection, and leaves the other lobes its variance. Where
    /// the states lie closer together at one of the two angles, that variance bounds the lobes. Otherwise they would
    /// create power, in one direction or the other.
    double contrast(const Vec3& from, const Vec3& to) const {
        if (!depends_on_the_angle()) return 1;
        const auto spread = [&](const Vec3& one, const Vec3& other) {
            const auto [i, s] = place_of(one);
            const auto [j, t] = place_of(other);
            return 1e-9 + std::lerp(std::lerp(spread_(i, j), spread_(i, j + 1), t),
                                    std::lerp(spread_(i + 1, j), spread_(i + 1, j + 1), t), s);
        };
        return std::sqrt(std::min(1.0, std::min(spread(from, from), spread(to, to)) / spread(from, to)));
    }

private:
    static constexpr int angle_steps = 90;
    static constexpr int max_rank = AntennaArray::max_channels / 2;

    static std::pair<int, double> place_of(const Vec3& direction) {
        const double steps = std::acos(std::min(direction.z, 1.0)) / (pi / 2) * angle_steps;
        const int whole = std::min(static_cast<int>(steps), angle_steps - 1);
        return {whole, steps - whole};
    }

    // One column if no state depends on the angle. Each root follows its reflection continuously.
    static Eigen::MatrixXcd roots_of(const Reflection& reflection, double frequency, const Eigen::VectorXd& shares) {
        const auto table = [&](int stride) {
            Eigen::MatrixXcd roots = Eigen::MatrixXcd::Zero(shares.size(), angle_steps / stride + 1);
            for (int state = 0; state < shares.size(); ++state) {
                for (int i = 0; shares[state] > 0 && i < roots.cols(); ++i) {
                    const Complex root = std::sqrt(reflection(state, frequency, pi / 2 * i * stride / angle_steps));
                    roots(state, i) = i > 0 && std::real(root * std::conj(roots(state, i - 1))) < 0 ? -root : root;
                }
            }
            return roots;
        };
        const Eigen::MatrixXcd coarse = table(10);
        return (coarse.colwise() - coarse.col(0)).isZero(1e-12) ? coarse.col(0) : table(1);
    }

    Eigen::MatrixXcd weights_, by_angle_;
    Eigen::RowVectorXd power_;
    Eigen::MatrixXd spread_;  // the layout's variance, by the two angles
};

Eigen::VectorXd shares_of(const ElementLayout& layout, int states) {
    Eigen::VectorXd shares = Eigen::VectorXd::Zero(states);
    for (const int state : layout.states) ++shares[state];
    return shares / static_cast<double>(layout.states.size());
}

class UncoupledArray final : public AntennaArray {
public:
    UncoupledArray(const Aperture& aperture, double design_frequency, const ElementStates& states,
                   std::shared_ptr<const ElementLayout> layout)
        : layout_(std::move(layout)),
          x_(states.reflection, aperture.frequency, shares_of(*layout_, states.count)),
          y_(states.tm_reflection
                 ? RootsOfTheStates(states.tm_reflection, aperture.frequency, shares_of(*layout_, states.count))
                 : x_) {
        // Pieces of a mirror are a wavelength long, or so long that a side has a few hundred.
        constexpr double most_pieces = 512;
        const double wavelength = speed_of_light / design_frequency;
        const auto pieces = [&](double side, int elements) {
            return static_cast<int>(std::ceil(side / elements / std::max(wavelength, side / most_pieces) - 1e-9));
        };
        pieces_ = {pieces(aperture.size.x, layout_->rows), pieces(aperture.size.y, layout_->columns)};
        is_flat_ = {aperture.size.x / layout_->rows > wavelength * (1 + 1e-9),
                    aperture.size.y / layout_->columns > wavelength * (1 + 1e-9)};
        grid_ = {layout_->rows * pieces_.x, layout_->columns * pieces_.y, {}, aperture.wavenumber()};
        grid_.pitch = {aperture.size.x / grid_.rows, aperture.size.y / grid_.columns};
        step_ = grid_.lobe_step();
    }

    const AntennaGrid& grid() const override { return grid_; }
    int channels() const override { return x_.rank() + y_.rank(); }
    double pattern_width() const override {
        return std::min({1.0, step_.x / 2, step_.y / 2}) * (sends_by_incidence() ? 0.5 : 1);
    }
    bool sends_by_incidence() const override {
        return is_flat_.x || is_flat_.y || x_.depends_on_the_angle() || y_.depends_on_the_angle();
    }

    void receiving(const Vec3& from, Patterns& patterns) const override { fill(from, 1, 1, patterns); }

    void sending(const Vec3& from, const Vec3& to, Patterns& patterns) const override {
        const Vec2 turn = (from + to).xy();
        const double flat =
            (is_flat_.x ? sinc(pi * turn.x / step_.x) : 1) * (is_flat_.y ? sinc(pi * turn.y / step_.y) : 1);
        fill(to, flat * x_.contrast(from, to), flat * y_.contrast(from, to), patterns);
    }

    Eigen::MatrixXcd respond(Eigen::MatrixXcd waves, double /*tolerance*/) const override {
        for (int antenna = 0; antenna < grid_.count(); ++antenna) {
            const int state = layout_->states[element_of(antenna)];
            for (int first = 0; const RootsOfTheStates* roots : {&x_, &y_}) {
                Complex sum;
                for (int q = 0; q < roots->rank(); ++q) sum += roots->weights()(state, q) * waves(antenna, first + q);
                for (int q = 0; q < roots->rank(); ++q) waves(antenna, first + q) = roots->weights()(state, q) * sum;
                first += roots->rank();
            }
        }
        return waves;
    }

    ElementLosses losses(const Vec3& from, const CVec2& field, const Eigen::MatrixXcd& /*sent*/) const override {
        return {lobe_share(from) * (1 - *sent_on_at_most(from, field))};
    }

    std::optional<double> sent_on_at_most(const Vec3& from, const CVec2& field) const override {
        return std::norm(field.x) * x_.power(from) + std::norm(field.y) * y_.power(from);
    }

    int element_of(int antenna) const override {
        if (pieces_ == Vector2<int>{1, 1}) return antenna;
        return antenna / grid_.columns / pieces_.x * layout_->columns + antenna % grid_.columns / pieces_.y;
    }

private:
    // An array cannot tell a direction from its grating lobes, so they share one antenna's power (Hannan's limit). Each
    // has the weight of an evenly lit cell's pattern.
    double lobe_share(const Vec3& direction) const {
        const auto reach = [](bool is_flat, double cosine, double step) {
            return is_flat ? 0 : static_cast<int>((1 + std::abs(cosine)) / step);
        };
        const Vector2<int> most{reach(is_flat_.x, direction.x, step_.x), reach(is_flat_.y, direction.y, step_.y)};
        if (most == Vector2<int>{}) return 1;
        const auto weight = [&](int i, int j) {
            const Vec2 cosines = direction.xy() + Vec2{i * step_.x, j * step_.y};
            const double pattern =
                (is_flat_.x ? 1 : sinc(pi * cosines.x / step_.x)) * (is_flat_.y ? 1 : sinc(pi * cosines.y / step_.y));
            return square(pattern) * std::sqrt(std::max(0.0, 1 - dot(cosines, cosines)));
        };
        double all = 1e-300;
        for (int i = -most.x; i <= most.x; ++i) {
            for (int j = -most.y; j <= most.y; ++j) all += weight(i, j);
        }
        return weight(0, 0) / all;
    }

    void fill(const Vec3& direction, double in_x, double in_y, Patterns& patterns) const {
        const double root = std::sqrt(lobe_share(direction));
        x_.fill(direction, {root * in_x, 0}, patterns.data());
        y_.fill(direction, {0, root * in_y}, &patterns[x_.rank()]);
    }

    std::shared_ptr<const ElementLayout> layout_;
    RootsOfTheStates x_, y_;
    Vector2<int> pieces_;  // of an element
    Vector2<bool> is_flat_;
    AntennaGrid grid_;
    Vec2 step_;
};

}  // namespace

std::shared_ptr<const AntennaArray> uncoupled_array(const Aperture& aperture, double design_frequency,
                                                    const ElementStates& states,
                                                    std::shared_ptr<const ElementLayout> layout) {
    return std::make_shared<UncoupledArray>(aperture, design_frequency, states, std::move(layout));
}

}  // namespace risray
