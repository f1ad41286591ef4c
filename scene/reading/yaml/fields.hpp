// Typed access to a YAML tree. Faults are collected, so that one run reports them all.
#pragma once

#include <functional>
#include <optional>

#include "plugin/vectors.hpp"
#include "scene/reading/text/quantity.hpp"
#include "scene/reading/yaml/document.hpp"

namespace risray {

using Keys = std::vector<std::string>;

/// Leaves a part of the scene whose fault has been reported already.
struct AlreadyReported : std::exception {};

/// Runs `step`, and turns its InputError into an entry of `errors`. False if it failed.
bool attempt(Messages& errors, const std::function<void()>& step);

struct Range {
    double low = -1e300;
    double high = 1e300;
};

/// Lengths that a value may be a multiple of; m.
struct Yardsticks {
    double wavelength = 0;
    std::optional<double> period;
};

/// A node and the key that it belongs to. Each conversion throws InputError if the node does not fit.
class Value {
public:
    Value(const Node& node, std::string key) : node_(&node), key_(std::move(key)) {}

    const Node& node() const { return *node_; }
    const Location& where() const { return node_->where; }
    bool is_list() const { return node_->kind == Node::Kind::list; }
    bool is_mapping() const { return node_->kind == Node::Kind::mapping; }
    InputError error(const std::string& message) const;

    std::string text() const;
    /// One line of valid text.
    std::string name() const;
    /// One of `choices`, given in any letter case.
    std::string choice(const Keys& choices) const;
    bool boolean() const;
    int integer(int low, int high) const;
    double number(Dimension dimension, Range range = {}) const;
    double positive(Dimension dimension, double high = 1e300) const;
    /// A positive length, which may also be "20 wavelengths" or "5 periods".
    double length_or_multiple(const Yardsticks& yardsticks) const;
    double coordinate() const;
    double frequency() const;
    Vec2 point2() const;
    Vec3 point3() const;
    /// Scaled to unit length.
    Vec3 direction() const;

    std::vector<Value> items() const;
    /// `form` shows the expected list in the error, as in "[x, y]".
    std::vector<Value> items(std::size_t count, const std::string& form) const;

private:
    const Node* node_;
    std::string key_;
};

/// A mapping with a fixed set of keys.
class Fields {
public:
    /// Reports each key that is not in `known`.
    Fields(const Value& mapping, const Keys& known, Messages& errors);

    const Value& value() const { return mapping_; }
    bool has(const std::string& key) const { return mapping_.node().find(key) != nullptr; }
    std::optional<Value> find(const std::string& key) const;
    /// Throws if the key is missing.
    Value operator[](const std::string& key) const;

    /// Calls `read` if the key is there. A fault is reported, and the other keys can still be read.
    void optional(const std::string& key, const std::function<void(const Value&)>& read);
    void required(const std::string& key, const std::function<void(const Value&)>& read);
    /// Reports it if both keys are there.
    void exclusive(const std::string& one, const std::string& other);

    /// Throws AlreadyReported after any fault. Call it before using what was read.
    void finish() const;

private:
    Value mapping_;
    Messages& errors_;
    Keys misspelt_;  // keys that were suggested for unknown ones
    bool failed_ = false;
};

}  // namespace risray
