#include "scene/output/mat_file.hpp"

#include <array>

namespace risray {
namespace {

// The codes of MathWorks' "MAT-File Format".
enum DataType : std::uint8_t { int8 = 1, int32 = 5, uint32 = 6, single = 7, real64 = 9, matrix = 14 };
constexpr std::uint32_t double_class = 6;
constexpr std::uint32_t single_class = 7;
constexpr std::uint32_t complex_flag = 0x800;

template <class Number>
std::string raw(std::span<const Number> values) {
    return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

std::string data_element(DataType type, const std::string& data) {
    const std::array<std::uint32_t, 2> tag{type, static_cast<std::uint32_t>(data.size())};
    return raw<std::uint32_t>(tag) + data + std::string((8 - data.size() % 8) % 8, '\0');
}

// Where each column-major place lies in row-major order.
std::size_t transposed(std::size_t place, std::span<const std::size_t> shape) {
    std::size_t other = 0;
    for (const std::size_t side : shape) {
        other = other * side + place % side;
        place /= side;
    }
    return other;
}

}  // namespace

MatFile::MatFile() : bytes_("MATLAB 5.0 MAT-file, written by risray") {
    bytes_.resize(116, ' ');
    bytes_.resize(124, '\0');
    bytes_ += raw<std::uint16_t>(std::array<std::uint16_t, 2>{0x0100, 0x4D49});  // the version, and the byte order
}

template <class Number>
void MatFile::add(const std::string& name, const Tensor<Number>& tensor) {
    using Real = decltype(std::real(Number{}));
    constexpr bool is_single = std::is_same_v<Real, float>;
    constexpr bool is_complex = !std::is_arithmetic_v<Number>;
    std::vector<std::int32_t> sides(tensor.shape.begin(), tensor.shape.end());
    if (sides.size() < 2) sides.push_back(1);
    const std::array<std::uint32_t, 2> flags{
        (is_single ? single_class : double_class) | (is_complex ? complex_flag : 0), 0};
    std::string body = data_element(uint32, raw<std::uint32_t>(flags)) + data_element(int32, raw<std::int32_t>(sides)) +
                       data_element(int8, name);
    std::vector<Real> parts(tensor.values.size());
    for (int part = 0; part < (is_complex ? 2 : 1); ++part) {
        for (std::size_t i = 0; i < parts.size(); ++i) {
            const Number value = tensor.values[transposed(i, tensor.shape)];
            parts[i] = part == 0 ? std::real(value) + (std::is_integral_v<Number> ? 1 : 0) : std::imag(value);
        }
        body += data_element(is_single ? single : real64, raw<Real>(parts));
    }
    bytes_ += data_element(matrix, body);
}

template void MatFile::add(const std::string&, const Tensor<std::int32_t>&);
template void MatFile::add(const std::string&, const Tensor<float>&);
template void MatFile::add(const std::string&, const Tensor<double>&);
template void MatFile::add(const std::string&, const Tensor<std::complex<float>>&);
template void MatFile::add(const std::string&, const Tensor<Complex>&);

}  // namespace risray
