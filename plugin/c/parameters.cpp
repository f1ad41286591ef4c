#include "plugin/c/parameters.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace risray {
namespace {

std::invalid_argument bad_parameter(const std::string& name, const std::string& cause) {
    return std::invalid_argument("parameter '" + name + "' " + cause);
}

}  // namespace

Parameters::Parameters(std::span<const risray_parameter> given) {
    for (const auto& [name, values, count] : given) {
        if (name == nullptr) throw std::invalid_argument("a parameter has no name");
        if (values == nullptr || count == 0) throw bad_parameter(name, "has no values");
        if (!std::all_of(values, values + count, [](double value) { return std::isfinite(value); }))
            throw bad_parameter(name, "is not finite");
        if (!unread_.emplace(name, std::span(values, count)).second) throw bad_parameter(name, "is given twice");
    }
}

std::span<const double> Parameters::list(const std::string& name, std::size_t count) {
    const auto entry = unread_.extract(name);
    if (!entry) throw bad_parameter(name, "is missing");
    if (count > 0 && entry.mapped().size() != count) {
        throw bad_parameter(
            name, "has " + std::to_string(entry.mapped().size()) + " values, and needs " + std::to_string(count));
    }
    return entry.mapped();
}

std::vector<double> Parameters::list_or_zeros(const std::string& name, std::size_t count) {
    if (!has(name)) return std::vector<double>(count);
    const std::span<const double> values = list(name, count);
    return {values.begin(), values.end()};
}

int Parameters::whole(const std::string& name, double value, int low, int high) {
    if (value != std::round(value) || value < low || value > high) {
        throw bad_parameter(name, "must be a whole number from " + std::to_string(low) + " to " + std::to_string(high));
    }
    return static_cast<int>(value);
}

void Parameters::finish() const {
    if (!unread_.empty()) throw bad_parameter(unread_.begin()->first, "is unknown, or does not go with the others");
}

}  // namespace risray
