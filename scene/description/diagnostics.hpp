#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace risray {

/// A place in an input file. Lines and columns count from 1; 0 means unknown.
struct Location {
    std::shared_ptr<const std::string> file;
    int line = 0;
    int column = 0;

    static Location in(std::string file, int line = 0, int column = 0);
    Location at(int other_line, int other_column = 1) const { return {file, other_line, other_column}; }

    /// "file:line:column: message"
    std::string describe(const std::string& message) const;
};

/// Input that cannot be used. `what()` has one line for each fault, with its place and cause.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const Location& where, const std::string& message) : runtime_error(where.describe(message)) {}
};

/// Messages in the order in which they arose, each kept once.
class Messages {
public:
    void add(const std::string& message);
    void add(const Location& where, const std::string& message) { add(where.describe(message)); }
    void add(const Messages& others);

    const std::vector<std::string>& lines() const { return lines_; }
    bool empty() const { return lines_.empty(); }

private:
    std::vector<std::string> lines_;
    bool overflowed_ = false;
};

}  // namespace risray
