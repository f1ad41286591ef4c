#include "plugin/floquet/fourier_series.hpp"

#include <algorithm>

namespace risray {

FourierSeries::FourierSeries(std::span<const Complex> samples, double offset)
    : reach_(static_cast<int>(samples.size() / 2)) {
    constexpr double noise = 1e-13;
    const int count = static_cast<int>(samples.size());
    std::vector<Complex> turns;
    for (int i = 0; i < count; ++i) {
        turns.push_back(lag(-2 * pi * i / count));
        size_ += std::norm(samples[i]) / count;
    }
    size_ = std::sqrt(size_);
    for (int p = -reach_; p <= reach_; ++p) {
        Complex sum;
        for (int i = 0; i < count; ++i) sum += samples[i] * turns[(p + count) * i % count];
        const double share = 2 * std::abs(p) == count ? 0.5 : 1;  // the two highest terms look alike at the samples
        sum *= share / count * lag(-2 * pi * p * offset / count);
        terms_.push_back(std::abs(sum) > noise * size_ ? sum : 0);
    }
}

Complex FourierSeries::operator()(double position) const {
    const Complex turn = lag(2 * pi * position);
    Complex sum;
    for (int p = reach_; p >= -reach_; --p) sum = sum * turn + term(p);
    return sum * lag(-2 * pi * reach_ * position);
}

int FourierSeries::bandwidth(double share) const {
    int p = reach_;
    while (p > 0 && std::max(std::abs(term(p)), std::abs(term(-p))) <= share * size_) --p;
    return p;
}

bool FourierSeries::is_one_sided() const {
    const auto is_zero = [](Complex term) { return term == 0.0; };
    return std::ranges::all_of(std::span(terms_).first(reach_), is_zero) ||
           std::ranges::all_of(std::span(terms_).last(reach_), is_zero);
}

}  // namespace risray
