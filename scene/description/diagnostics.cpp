#include "scene/description/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace risray {

Location Location::in(std::string file, int line, int column) {
    return {std::make_shared<const std::string>(std::move(file)), line, column};
}

std::string Location::describe(const std::string& message) const {
    if (!file) return message;
    if (line == 0) return fmt::format("{}: {}", *file, message);
    return fmt::format("{}:{}:{}: {}", *file, line, std::max(column, 1), message);
}

void Messages::add(const std::string& message) {
    constexpr std::size_t max_lines = 100;
    if (overflowed_ || std::ranges::find(lines_, message) != lines_.end()) return;
    overflowed_ = lines_.size() == max_lines;
    lines_.push_back(overflowed_ ? "further messages are left out" : message);
}

void Messages::add(const Messages& others) {
    for (const std::string& line : others.lines_) add(line);
}

}  // namespace risray
