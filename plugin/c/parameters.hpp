#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "plugin/risray.h"

namespace risray {

/// A description's named numbers. Whatever does not fit throws std::invalid_argument with the name.
class Parameters {
public:
    explicit Parameters(std::span<const risray_parameter> given);

    bool has(const std::string& name) const { return unread_.contains(name); }

    /// Each of these reads a parameter once. A `count` of 0 takes any number of values.
    std::span<const double> list(const std::string& name, std::size_t count = 0);
    /// Zeros, if it is left out.
    std::vector<double> list_or_zeros(const std::string& name, std::size_t count);
    double number(const std::string& name) { return list(name, 1)[0]; }
    int integer(const std::string& name, int low, int high) { return whole(name, number(name), low, high); }
    /// For 0 or 1, which may be left out.
    bool is_set(const std::string& name) { return has(name) && integer(name, 0, 1) == 1; }

    static int whole(const std::string& name, double value, int low, int high);

    /// Throws if any parameter was not read.
    void finish() const;

private:
    std::map<std::string, std::span<const double>> unread_;
};

}  // namespace risray
