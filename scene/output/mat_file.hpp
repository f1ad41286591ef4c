// MATLAB's level 5 MAT-file, uncompressed. Octave and SciPy read it too.
#pragma once

#include <span>

#include "scene/channels/channel_results.hpp"

namespace risray {

class MatFile {
public:
    MatFile();

    /// A vector becomes a column. Whole numbers are taken for indices, and so count from 1 there.
    template <class Number>
    void add(const std::string& name, const Tensor<Number>& tensor);

    const std::string& bytes() const { return bytes_; }

private:
    std::string bytes_;
};

}  // namespace risray
