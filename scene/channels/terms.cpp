#include "scene/channels/terms.hpp"

#include <Eigen/Core>

namespace risray {
namespace {

using RowMajor = Eigen::Matrix<Complex, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

constexpr double term_tolerance = 1e-3;  // of what a typical element adds to that link

Eigen::Map<const RowMajor> as_rows(const Tensor<Complex>& tensor) {
    const auto columns = static_cast<Eigen::Index>(tensor.shape.back());
    return {tensor.values.data(), std::ssize(tensor.values) / columns, columns};
}

// By power iteration. It lies among the rows, so taking it out lowers the rank by one however far it has converged.
Eigen::VectorXcd strongest_direction(const Eigen::MatrixXcd& matrix) {
    constexpr int rounds = 6;
    Eigen::Index row = 0;
    if (!(matrix.rowwise().squaredNorm().maxCoeff(&row) > 0)) return Eigen::VectorXcd::Unit(matrix.cols(), 0);
    Eigen::VectorXcd direction = matrix.row(row).adjoint().normalized();
    for (int round = 0; round < rounds; ++round) {
        const Eigen::VectorXcd image = matrix.lazyProduct(direction).normalized();
        direction = matrix.adjoint().lazyProduct(image).normalized();
    }
    return direction;
}

}  // namespace

void split_into_terms(const Tensor<Complex>& cascade, const Tensor<Complex>& incident, bool one_term,
                      ElementChannels& channels) {
    const auto receivers = static_cast<Eigen::Index>(cascade.shape[0]);
    const auto senders = static_cast<Eigen::Index>(cascade.shape[1]);
    const auto parts = as_rows(cascade);
    const Eigen::VectorXd norms = parts.rowwise().norm() / std::sqrt(parts.cols());
    const Eigen::ArrayXXd typical = norms.reshaped(senders, receivers).transpose();
    const Eigen::VectorXd scales = typical.rowwise().maxCoeff().max(1e-150);  // so that a weak receiver counts alike
    std::vector<Eigen::VectorXcd> columns;
    for (Eigen::Index element = 0; element < parts.cols(); ++element) {
        Eigen::MatrixXcd rest = Eigen::VectorXcd(parts.col(element)).reshaped(senders, receivers).transpose();
        const Eigen::RowVectorXcd wave = as_rows(incident).row(element);
        for (Eigen::Index left = one_term ? 1 : std::min(receivers, senders); left > 0; --left) {
            const Eigen::VectorXcd direction = strongest_direction(scales.cwiseInverse().asDiagonal() * rest);
            const Complex size = std::max(wave.norm(), 1e-30) * lag(-std::arg(wave.lazyProduct(direction)(0)));
            const Eigen::RowVectorXcd row = size * direction.adjoint();
            rest -= columns.emplace_back(rest.lazyProduct(direction) / size).lazyProduct(row);
            channels.to_elements.values.insert(channels.to_elements.values.end(), row.begin(), row.end());
            channels.element.values.push_back(static_cast<std::int32_t>(element));
            if ((rest.array().abs() <= term_tolerance * typical + 1e-12 * scales.array().replicate(1, senders)).all())
                break;
        }
    }
    channels.element.shape = {columns.size()};
    channels.to_elements.shape = {columns.size(), cascade.shape[1]};
    channels.from_elements.shape = {cascade.shape[0], columns.size()};
    for (Eigen::Index receiver = 0; receiver < receivers; ++receiver) {
        for (const Eigen::VectorXcd& column : columns) channels.from_elements.values.push_back(column[receiver]);
    }
}

double largest_error(const ElementChannels& channels, const Tensor<Complex>& cascade, std::span<const Complex> links) {
    const auto senders = static_cast<Eigen::Index>(cascade.shape[1]);
    double largest = 0;
    for (Eigen::Index link = 0; link < std::ssize(links); ++link) {
        Complex sum = channels.direct.values[link];
        const double scale = std::max({std::abs(links[link]), std::abs(sum), as_rows(cascade).row(link).norm(), 1e-15});
        for (Eigen::Index term = 0; const std::int32_t element : channels.element.values) {
            sum += as_rows(channels.from_elements)(link / senders, term) * channels.reflections.values[element] *
                   as_rows(channels.to_elements)(term, link % senders);
            ++term;
        }
        largest = std::max(largest, std::abs(sum - links[link]) / scale);
    }
    return largest;
}

}  // namespace risray
