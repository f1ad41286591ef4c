#include "scene/reading/yaml/fields.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

bool contains(const Keys& keys, const std::string& key) { return std::ranges::find(keys, key) != keys.end(); }

}  // namespace

bool attempt(Messages& errors, const std::function<void()>& step) {
    try {
        step();
        return true;
    } catch (const InputError& error) {
        errors.add(error.what());
        return false;
    } catch (const AlreadyReported&) {
        return false;
    }
}

InputError Value::error(const std::string& message) const {
    return {where(), key_.empty() ? message : printable(key_) + ": " + message};
}

std::string Value::text() const {
    if (node_->kind == Node::Kind::null) throw error("the value is missing");
    if (node_->kind != Node::Kind::scalar) throw error("expected a single value, not a list or a mapping");
    return std::string(trim(node_->text));
}

std::string Value::name() const {
    constexpr std::size_t max_bytes = 200;
    std::string name = text();
    if (name.empty() || printable(name, max_bytes) != name) {
        throw error(fmt::format("a name is one line of 1 to {} bytes, without control characters", max_bytes));
    }
    return name;
}

std::string Value::choice(const Keys& choices) const {
    std::string word = lower(text());
    if (!contains(choices, word)) {
        throw error(fmt::format("'{}' is not known; {}", printable(text()), suggestion(word, choices)));
    }
    return word;
}

bool Value::boolean() const {
    const std::string word = lower(text());
    if (contains({"true", "yes", "on"}, word)) return true;
    if (contains({"false", "no", "off"}, word)) return false;
    throw error(fmt::format("expected true or false, not '{}'", printable(text())));
}

int Value::integer(int low, int high) const {
    const double value = number(Dimension::none, {1.0 * low, 1.0 * high});
    if (value != std::floor(value)) throw error(fmt::format("expected a whole number, not {}", value));
    return static_cast<int>(value);
}

double Value::number(Dimension dimension, Range range) const {
    double value = 0;
    try {
        value = parse_quantity(text(), dimension);
    } catch (const std::invalid_argument& fault) {
        throw error(fault.what());
    }
    if (value < range.low) throw error(fmt::format("{} is below the limit of {:g}", printable(text()), range.low));
    if (value > range.high) throw error(fmt::format("{} is above the limit of {:g}", printable(text()), range.high));
    return value;
}

double Value::positive(Dimension dimension, double high) const {
    const double value = number(dimension, {.high = high});
    if (value <= 0) throw error(fmt::format("must be above zero, not {}", printable(text())));
    return value;
}

double Value::length_or_multiple(const Yardsticks& yardsticks) const {
    const std::string whole = text();
    std::string_view rest = whole;
    const std::optional<double> count = take_number(rest);
    const std::string word = lower(trim(rest));
    const bool periods = contains({"period", "periods"}, word);
    if (!count || !(periods || contains({"wavelength", "wavelengths", "lambda", "λ"}, word))) {
        return positive(Dimension::length, limits::coordinate);
    }
    if (*count <= 0) throw error(fmt::format("must be above zero, not {}", printable(whole)));
    if (!periods) return *count * yardsticks.wavelength;
    if (!yardsticks.period) throw error("there is no period to count here; give metres or wavelengths");
    return *count * *yardsticks.period;
}

double Value::coordinate() const { return number(Dimension::length, {-limits::coordinate, limits::coordinate}); }

double Value::frequency() const {
    const double hertz = positive(Dimension::frequency);
    if (hertz >= 1e6 && hertz <= 1e13) return hertz;
    throw error(
        fmt::format("{:g} Hz is outside 1 MHz to 10 THz; a bare number is in hertz, so give the unit, as in "
                    "'28 GHz' or '3500 MHz'",
                    hertz));
}

Vec2 Value::point2() const {
    const std::vector<Value> parts = items(2, "[x, y]");
    return {parts[0].coordinate(), parts[1].coordinate()};
}

Vec3 Value::point3() const {
    const std::vector<Value> parts = items(3, "[x, y, z]");
    return {parts[0].coordinate(), parts[1].coordinate(), parts[2].coordinate()};
}

Vec3 Value::direction() const {
    const Vec3 vector = point3();
    if (length(vector) < 1e-12) throw error("a direction cannot be zero");
    return unit(vector);
}

std::vector<Value> Value::items() const {
    if (!is_list() && node_->kind != Node::Kind::null) {
        throw error("expected a list: put it in [ ], or start each entry with '- '");
    }
    std::vector<Value> values;
    values.reserve(node_->items.size());
    for (const Node::Pointer& item : node_->items) values.emplace_back(*item, key_);
    return values;
}

std::vector<Value> Value::items(std::size_t count, const std::string& form) const {
    if (!is_list()) throw error("expected " + form);
    if (node_->items.size() != count) {
        throw error(fmt::format("expected {}, but the list has {} values{}", form, node_->items.size(),
                                node_->items.size() > count ? " (decimals take a point, not a comma)" : ""));
    }
    return items();
}

Fields::Fields(const Value& mapping, const Keys& known, Messages& errors) : mapping_(mapping), errors_(errors) {
    if (!mapping.is_mapping() && mapping.node().kind != Node::Kind::null) {
        throw mapping.error(fmt::format("expected keys with values, as in {{{}: ...}}", known.front()));
    }
    for (const Node::Entry& entry : mapping.node().entries) {
        // Keys that start with "x-" are the user's own: notes, or a home for anchors.
        if (contains(known, lower(entry.key)) || lower(entry.key).starts_with("x-")) continue;
        const bool split_number = !entry.key.empty() && entry.key[0] >= '0' && entry.key[0] <= '9';
        const std::string advice = split_number ? "decimals take a point, not a comma" : suggestion(entry.key, known);
        errors.add(entry.where, fmt::format("unknown key '{}'; {}", printable(entry.key), advice));
        for (const std::string& key : known) {
            if (advice.ends_with("'" + key + "'?")) misspelt_.push_back(key);
        }
    }
}

std::optional<Value> Fields::find(const std::string& key) const {
    const Node::Entry* entry = mapping_.node().find(key);
    return entry != nullptr ? std::optional<Value>({*entry->value, key}) : std::nullopt;
}

Value Fields::operator[](const std::string& key) const {
    if (std::optional<Value> value = find(key)) return *value;
    if (contains(misspelt_, key)) throw AlreadyReported();
    throw mapping_.error(fmt::format("'{}' is missing", key));
}

void Fields::optional(const std::string& key, const std::function<void(const Value&)>& read) {
    if (has(key)) required(key, read);
}

void Fields::required(const std::string& key, const std::function<void(const Value&)>& read) {
    if (!attempt(errors_, [&] { read((*this)[key]); })) failed_ = true;
}

void Fields::exclusive(const std::string& one, const std::string& other) {
    if (!has(one)) return;
    optional(other,
             [&](const Value& value) { throw value.error(fmt::format("give '{}' or '{}', not both", one, other)); });
}

void Fields::finish() const {
    if (failed_ || !misspelt_.empty()) throw AlreadyReported();
}

}  // namespace risray
