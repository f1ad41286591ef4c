#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

namespace risray {

/// A 64-bit digest that tells whether inputs have changed. It is no defence against forgery.
class Fingerprint {
public:
    Fingerprint& add(std::string_view bytes) {
        value_ = (value_ ^ std::hash<std::string_view>()(bytes)) * 0x9E3779B97F4A7C15U + bytes.size();
        value_ ^= value_ >> 32U;
        return *this;
    }

    /// For types without padding or pointers.
    template <class T>
    Fingerprint& add_values(std::span<const T> values) {
        return add({reinterpret_cast<const char*>(values.data()), values.size_bytes()});
    }

    /// Each is such a type, or an optional one.
    template <class... T>
    Fingerprint& add_each(const T&... values) {
        (add_one(values), ...);
        return *this;
    }

    std::uint64_t value() const { return value_; }
    std::string text() const { return std::to_string(value_); }

private:
    template <class T>
    void add_one(const T& value) {
        static_assert(std::is_trivially_copyable_v<T> && !std::is_pointer_v<T>);
        add_values<T>({&value, 1});
    }
    template <class T>
    void add_one(const std::optional<T>& value) {
        value ? add_one(*value) : add_one(false);
    }
    std::uint64_t value_ = 0;
};

}  // namespace risray
