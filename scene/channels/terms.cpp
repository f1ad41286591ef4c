#include "scene/channels/terms.hpp"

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

Terms split_into_terms(const Tensor<Complex>& cascade, const Tensor<Complex>& incident,
                       std::span<const std::int32_t> elements, std::span<const Complex> reflections, bool one_term) {
    const auto receivers = static_cast<Eigen::Index>(cascade.shape[0]);
    const auto senders = static_cast<Eigen::Index>(cascade.shape[1]);
    const auto parts = as_rows(cascade);
    const Eigen::VectorXd norms = parts.rowwise().norm() / std::sqrt(parts.cols());
    const Eigen::ArrayXXd typical = norms.reshaped(senders, receivers).transpose();
    const Eigen::VectorXd scales = typical.rowwise().maxCoeff().max(1e-150);  // so that a weak receiver counts alike
    std::vector<Eigen::VectorXcd> columns;
    std::vector<Eigen::RowVectorXcd> rows;
    Terms terms;
    for (Eigen::Index element = 0; element < parts.cols(); ++element) {
        Eigen::MatrixXcd rest = Eigen::VectorXcd(parts.col(element)).reshaped(senders, receivers).transpose();
        const Eigen::RowVectorXcd wave = as_rows(incident).row(element);
        for (Eigen::Index left = one_term ? 1 : std::min(receivers, senders); left > 0; --left) {
            const Eigen::VectorXcd direction = strongest_direction(scales.cwiseInverse().asDiagonal() * rest);
            const Complex size = std::max(wave.norm(), 1e-30) * lag(-std::arg(wave.lazyProduct(direction)(0)));
            rest -= columns.emplace_back(rest.lazyProduct(direction) / size)
                        .lazyProduct(rows.emplace_back(size * direction.adjoint()));
            terms.element.push_back(elements[element]);
            if ((rest.array().abs() <= term_tolerance * typical + 1e-12 * scales.array().replicate(1, senders)).all())
                break;
        }
    }
    terms.layer.resize(rows.size());
    terms.from_elements.resize(receivers, std::ssize(rows));
    terms.to_elements.resize(std::ssize(rows), senders);
    terms.sent_back.resizeLike(terms.to_elements);
    for (Eigen::Index term = 0; term < std::ssize(rows); ++term) {
        terms.from_elements.col(term) = columns[term];
        terms.to_elements.row(term) = rows[term];
        terms.sent_back.row(term) = reflections[terms.element[term]] * rows[term];
    }
    return terms;
}

void join_terms(std::span<const Terms> parts, std::span<const Complex> links, ElementChannels& channels) {
    const auto append = [](auto& tensor, const auto& values) {
        tensor.values.insert(tensor.values.end(), values.begin(), values.end());
    };
    const auto direct = as_rows(channels.direct);
    Eigen::MatrixXcd sums = direct;
    Eigen::MatrixXd powers = Eigen::MatrixXd::Zero(direct.rows(), direct.cols());
    for (const Terms& part : parts) {
        sums += part.from_elements.lazyProduct(part.sent_back);
        powers += part.from_elements.cwiseAbs2().lazyProduct(part.to_elements.cwiseAbs2());
        append(channels.element, part.element);
        append(channels.layer, part.layer);
        append(channels.to_elements, part.to_elements.reshaped<Eigen::RowMajor>());
    }
    for (Eigen::Index receiver = 0; receiver < direct.rows(); ++receiver) {
        for (const Terms& part : parts) append(channels.from_elements, part.from_elements.row(receiver));
    }
    const std::size_t terms = channels.element.values.size();
    channels.element.shape = channels.layer.shape = {terms};
    channels.from_elements.shape = {channels.direct.shape[0], terms};
    channels.to_elements.shape = {terms, channels.direct.shape[1]};

    const Eigen::Map<const RowMajor> own(links.data(), direct.rows(), direct.cols());
    const Eigen::ArrayXXd scales = own.array().abs().max(direct.array().abs()).max(powers.array().sqrt()).max(1e-15);
    channels.error = ((sums - own).array().abs() / scales).maxCoeff();
}

}  // namespace risray
