#pragma once

#include <string_view>

#include "scene/description/diagnostics.hpp"

namespace risray {

/// Goes through a text's lines that are not blank. Each method throws InputError with the line and the cause.
class NumberLines {
public:
    /// Whatever follows `comment` in a line is skipped.
    NumberLines(std::string_view text, Location file, std::string_view comment = "");

    bool at_end() const { return line_.empty(); }
    /// The present line, trimmed.
    std::string_view line() const { return line_; }
    const Location& where() const { return where_; }
    void advance();

    /// The present line, which is then left. `what` names the numbers in the error.
    std::vector<double> take(std::size_t count, const char* what);
    /// A whole number from 1 to the limit of a pattern's samples.
    std::size_t as_count(double value) const;

private:
    std::string_view rest_, line_, comment_;
    Location where_;
};

}  // namespace risray
