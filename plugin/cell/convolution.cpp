// The transforms run on a strip at a time, with a column in each lane.
#include "plugin/cell/convolution.hpp"

#include <algorithm>
#include <utility>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "plugin/cell/convolution.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/highway.h>

#include "plugin/tile/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace risray::HWY_NAMESPACE {
namespace {

constexpr std::ptrdiff_t row_size = Strips::row_size;

HWY_INLINE Phasor load(const float* real) { return {hn::LoadU(Tag(), real), hn::LoadU(Tag(), real + Strips::lanes)}; }

HWY_INLINE void store(Phasor value, float* real) {
    hn::StoreU(value.re, Tag(), real);
    hn::StoreU(value.im, Tag(), real + Strips::lanes);
}

HWY_INLINE Phasor everywhere(Complex value) { return {all(value.real()), all(value.imag())}; }

/// Calls `visit` with the offset of each vector among so many floats.
template <class Visit>
HWY_INLINE void for_each_vector(std::size_t size, const Visit& visit) {
    for (std::size_t row = 0; row < size; row += row_size) {
        for (std::size_t lane = 0; lane < Strips::lanes; lane += hn::Lanes(Tag())) visit(row + lane);
    }
}

template <bool is_inverse, std::size_t radix>
HWY_INLINE std::array<Phasor, radix> butterfly(const std::array<Phasor, radix>& x) {
    const auto pair = [](Phasor even, Phasor odd, Phasor& first, Phasor& last) HWY_ATTR {
        first = is_inverse ? even + times_j(odd) : even - times_j(odd);
        last = is_inverse ? even - times_j(odd) : even + times_j(odd);
    };
    std::array<Phasor, radix> y;
    if constexpr (radix == 2) {
        y = {x[0] + x[1], x[0] - x[1]};
    } else if constexpr (radix == 3) {
        y[0] = x[0] + x[1] + x[2];
        pair(multiply_add(all(-0.5), x[1] + x[2], x[0]), all(0.8660254037844386) * (x[1] - x[2]), y[1], y[2]);
    } else if constexpr (radix == 4) {
        y[0] = (x[0] + x[2]) + (x[1] + x[3]);
        y[2] = (x[0] + x[2]) - (x[1] + x[3]);
        pair(x[0] - x[2], x[1] - x[3], y[1], y[3]);
    } else {
        const Real cos1 = all(0.30901699437494745);  // of one fifth of a turn, and of two
        const Real cos2 = all(-0.8090169943749473);
        const Real sin1 = all(0.9510565162951535);
        const Real sin2 = all(0.5877852522924732);
        y[0] = x[0] + (x[1] + x[4]) + (x[2] + x[3]);
        pair(multiply_add(cos1, x[1] + x[4], multiply_add(cos2, x[2] + x[3], x[0])),
             multiply_add(sin1, x[1] - x[4], sin2 * (x[2] - x[3])), y[1], y[4]);
        pair(multiply_add(cos2, x[1] + x[4], multiply_add(cos1, x[2] + x[3], x[0])),
             multiply_add(sin2, x[1] - x[4], sin1 * (x[3] - x[2])), y[2], y[3]);
    }
    return y;
}

/// The powers of the twiddle factor at `index`.
template <bool is_inverse, std::size_t radix>
HWY_INLINE std::array<Phasor, radix> twiddles_of(const FourierPlan& plan, std::size_t index) {
    std::array<Phasor, radix> twiddles;
#pragma GCC unroll 5
    for (std::size_t p = 0; p < radix; ++p) {
        const std::complex<float> turn = plan.twiddles[p * index];
        twiddles[p] = {hn::Set(Tag(), turn.real()), hn::Set(Tag(), is_inverse ? -turn.imag() : turn.imag())};
    }
    return twiddles;
}

// Decimation in frequency on blocks of `block` rows. The inverse undoes it, but for the factor `radix`.
template <bool is_inverse, std::size_t radix>
void run_pass(const FourierPlan& plan, std::size_t block, float* strip) {
    const std::size_t size = plan.twiddles.size();
    const std::size_t span = block / radix;
    for (std::size_t j = 0; j < span; ++j) {
        const std::array twiddles = twiddles_of<is_inverse, radix>(plan, j * (size / block));
        for (std::size_t row = j; row < size; row += block) {
            for (std::size_t lane = 0; lane < Strips::lanes; lane += hn::Lanes(Tag())) {
                float* first = strip + row * row_size + lane;
                std::array<Phasor, radix> x;
#pragma GCC unroll 5
                for (std::size_t p = 0; p < radix; ++p) {
                    x[p] = load(first + p * span * row_size);
                    if (is_inverse && p > 0) x[p] = x[p] * twiddles[p];
                }
                x = butterfly<is_inverse>(x);
#pragma GCC unroll 5
                for (std::size_t p = 0; p < radix; ++p)
                    store(!is_inverse && p > 0 ? x[p] * twiddles[p] : x[p], first + p * span * row_size);
            }
        }
    }
}

template <bool is_inverse>
void transform(const FourierPlan& plan, float* strip) {
    constexpr std::array passes{run_pass<is_inverse, 2>, run_pass<is_inverse, 3>, run_pass<is_inverse, 4>,
                                run_pass<is_inverse, 5>};
    std::size_t block = is_inverse ? 1 : plan.twiddles.size();
    for (std::size_t i = 0; i < plan.radices.size(); ++i) {
        const int radix = plan.radices[is_inverse ? plan.radices.size() - 1 - i : i];
        if (is_inverse) block *= radix;
        passes[radix - 2](plan, block, strip);
        if (!is_inverse) block /= radix;
    }
}

// Of a square of as many rows as a strip has lanes, in squares of four.
HWY_INLINE void transpose(const float* from, float* to) {
    for (const int part : {0, Strips::lanes}) {
#if HWY_TARGET == HWY_SCALAR
        for (int i = 0; i < Strips::lanes * Strips::lanes; ++i)
            to[i % Strips::lanes * row_size + i / Strips::lanes + part] =
                from[i / Strips::lanes * row_size + i % Strips::lanes + part];
#else
        const hn::Full128<float> four;
        for (int i = 0; i < Strips::lanes * Strips::lanes / 16; ++i) {
            const std::ptrdiff_t row = i / 4 * 4;
            const std::ptrdiff_t column = i % 4 * 4;
            const auto at = [&](int below)
                                HWY_ATTR { return hn::LoadU(four, from + (row + below) * row_size + column + part); };
            float* first = to + column * row_size + row + part;
            const auto interleave = [&](auto even, auto odd, float* rows) HWY_ATTR {
                hn::StoreU(hn::InterleaveLower(four, even, odd), four, rows);
                hn::StoreU(hn::InterleaveUpper(four, even, odd), four, rows + row_size);
            };
            interleave(hn::InterleaveLower(four, at(0), at(2)), hn::InterleaveLower(four, at(1), at(3)), first);
            interleave(hn::InterleaveUpper(four, at(0), at(2)), hn::InterleaveUpper(four, at(1), at(3)),
                       first + 2 * row_size);
        }
#endif
    }
}

class Convolver {
public:
    explicit Convolver(const Convolution& own)
        : own_(own),
          halfway_(own.layers, own.down.size(), own.cells.y),
          spectra_(own.layers + 1, own.along.size(), Strips::lanes) {}

    /// In place. Columns beyond the last must be zero, and come back with any values.
    void convolve(Strips& waves) {
        const std::ptrdiff_t floats = own_.cells.x * row_size;
        const int strips = own_.layers * waves.count();
        for (int strip = 0; strip < strips; ++strip) {
            float* padded = halfway_.strip(0, strip);
            std::fill(std::copy_n(waves.strip(0, strip), floats, padded), padded + own_.down.size() * row_size, 0.0F);
            transform<false>(own_.down, padded);
        }
        for (int strip = 0; strip < own_.kernels.count(); ++strip) convolve_along_the_rows(strip);
        for (int strip = 0; strip < strips; ++strip) {
            transform<true>(own_.down, halfway_.strip(0, strip));
            std::copy_n(halfway_.strip(0, strip), floats, waves.strip(0, strip));
        }
    }

private:
    static constexpr std::ptrdiff_t square_size = Strips::lanes * row_size;

    void convolve_along_the_rows(int strip) {
        const std::ptrdiff_t floats = own_.along.size() * row_size;
        for (int layer = 0; layer < own_.layers; ++layer) {
            float* spectrum = spectra_.strip(layer, 0);
            for (int i = 0; i < halfway_.count(); ++i)
                transpose(halfway_.strip(layer, i) + strip * square_size, spectrum + i * square_size);
            std::fill(spectrum + halfway_.count() * square_size, spectrum + floats, 0.0F);
            transform<false>(own_.along, spectrum);
        }
        float* sum = spectra_.strip(own_.layers, 0);
        for (int to = 0; to < own_.layers; ++to) {
            for (int from = 0; from < own_.layers; ++from) {
                const float* kernel = own_.kernels.strip(to * own_.layers + from, strip);
                const float* spectrum = spectra_.strip(from, 0);
                for_each_vector(floats, [&](std::size_t at) HWY_ATTR {
                    store(multiply_add(load(kernel + at), load(spectrum + at), from == 0 ? zero() : load(sum + at)),
                          sum + at);
                });
            }
            transform<true>(own_.along, sum);
            for (int i = 0; i < halfway_.count(); ++i)
                transpose(sum + i * square_size, halfway_.strip(to, i) + strip * square_size);
        }
    }

    const Convolution& own_;
    Strips halfway_;  // transformed down the columns
    Strips spectra_;  // of one strip of that, with a last layer for their sum
};

/// Restarted GMRES (Saad and Schultz, 1986). Methods with short recurrences break down here, since the square of an
/// oblique wave sums to zero.
class Gmres {
public:
    Gmres(const Convolution& convolution, const Strips& diagonal, const Strips& factors)
        : convolver_(convolution), diagonal_(diagonal), factors_(factors) {}

    bool solve(const Strips& right, double tolerance, Strips& solution) {
        constexpr int max_restarts = 300;
        const double goal = tolerance * norm(right);
        for (int restart = 0; restart < max_restarts; ++restart) {
            Strips residual = right;
            if (norm(solution) > 0) add(residual, -1, times_matrix(solution));
            if (improve(solution, std::move(residual), goal)) return true;
        }
        return false;
    }

private:
    static constexpr std::size_t restart_after = 30;

    /// Givens's.
    struct Rotation {
        Complex cosine, sine;

        void apply(Complex& upper, Complex& lower) const {
            const Complex before = std::exchange(upper, std::conj(cosine) * upper + std::conj(sine) * lower);
            lower = cosine * lower - sine * before;
        }
    };

    static Complex inner(const Strips& a, const Strips& b) {
        Phasor sum = zero();
        for_each_vector(a.size(), [&](std::size_t at) HWY_ATTR {
            const Phasor own = load(a.data() + at);
            sum = sum + Phasor{own.re, hn::Neg(own.im)} * load(b.data() + at);
        });
        return sum_of_lanes(sum);
    }

    static double norm(const Strips& waves) { return std::sqrt(inner(waves, waves).real()); }

    static void add(Strips& sum, Complex factor, const Strips& waves) {
        for_each_vector(sum.size(), [&, by = everywhere(factor)](std::size_t at) HWY_ATTR {
            store(multiply_add(by, load(waves.data() + at), load(sum.data() + at)), sum.data() + at);
        });
    }

    Strips times_matrix(const Strips& waves) {
        Strips image = waves;
        convolver_.convolve(image);
        for_each_vector(image.size(), [&](std::size_t at) HWY_ATTR {
            store(load(diagonal_.data() + at) * load(waves.data() + at) -
                      load(factors_.data() + at) * load(image.data() + at),
                  image.data() + at);
        });
        return image;
    }

    // One cycle. True if it reaches the goal.
    bool improve(Strips& solution, Strips next, double goal) {
        std::vector<Strips> basis;
        std::vector<std::vector<Complex>> columns;  // of the Hessenberg matrix, rotated to a triangle
        std::vector<Rotation> rotations;
        double length = norm(next);
        std::vector<Complex> right{length};
        while (std::abs(right.back()) > goal && basis.size() < restart_after) {
            for_each_vector(next.size(), [&, by = all(1 / length)](std::size_t at)
                                             HWY_ATTR { store(by * load(next.data() + at), next.data() + at); });
            next = times_matrix(basis.emplace_back(std::move(next)));
            std::vector<Complex>& column = columns.emplace_back();
            for (const Strips& earlier : basis) add(next, -column.emplace_back(inner(earlier, next)), earlier);
            length = norm(next);
            for (std::size_t i = 0; i < rotations.size(); ++i) rotations[i].apply(column[i], column[i + 1]);
            const double size = std::hypot(std::abs(column.back()), length);
            rotations.push_back({std::exchange(column.back(), size) / size, length / size});
            right.emplace_back();
            rotations.back().apply(right[right.size() - 2], right.back());
        }
        for (std::size_t i = basis.size(); i-- > 0;) {
            const Complex share = right[i] / columns[i][i];
            for (std::size_t j = 0; j < i; ++j) right[j] -= share * columns[i][j];
            add(solution, share, basis[i]);
        }
        return std::abs(right.back()) <= goal;
    }

    Convolver convolver_;
    const Strips& diagonal_;
    const Strips& factors_;
};

}  // namespace

void convolve_in_lanes(const Convolution& convolution, Strips& waves) { Convolver(convolution).convolve(waves); }

bool solve_in_lanes(const Convolution& convolution, const Strips& diagonal, const Strips& factors, const Strips& right,
                    double tolerance, Strips& solution) {
    return Gmres(convolution, diagonal, factors).solve(right, tolerance, solution);
}

}  // namespace risray::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace risray {

HWY_EXPORT(convolve_in_lanes);
HWY_EXPORT(solve_in_lanes);

FourierPlan::FourierPlan(int size) {
    for (int i = 0; i < size; ++i) twiddles.emplace_back(lag(2 * pi * i / size));
    for (const int radix : {5, 3, 4, 2}) {
        for (; size % radix == 0; size /= radix) radices.push_back(radix);
    }
}

int FourierPlan::frequency_at(int place) const {
    int frequency = 0;
    for (int span = size(), digit = 1; const int radix : radices) {
        span /= radix;
        frequency += place / span % radix * digit;
        digit *= radix;
    }
    return frequency;
}

Convolution::Convolution(int layer_count, Vector2<int> grid, Vector2<int> period, const Complex* spectra)
    : layers(layer_count), cells(grid), down(period.x), along(period.y), kernels(layers * layers, period.y, period.x) {
    for (int pair = 0; pair < layers * layers; ++pair) {
        for (int j = 0; j < period.y; ++j) {
            const Complex* own =
                spectra + static_cast<std::ptrdiff_t>(pair * period.y + along.frequency_at(j)) * period.x;
            for (int i = 0; i < period.x; ++i)
                kernels.set(pair, j, i, own[down.frequency_at(i)] / (1.0 * period.x * period.y));
        }
    }
}

Strips Convolution::operator*(const Strips& waves) const {
    Strips result = waves;
    HWY_DYNAMIC_DISPATCH(convolve_in_lanes)(*this, result);
    return result;
}

bool Convolution::solve(const Strips& diagonal, const Strips& factors, const Strips& right, double tolerance,
                        Strips& solution) const {
    return HWY_DYNAMIC_DISPATCH(solve_in_lanes)(*this, diagonal, factors, right, tolerance, solution);
}

}  // namespace risray
#endif
