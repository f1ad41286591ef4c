#pragma once

#include <cstdint>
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

    std::string text() const { return std::to_string(value_); }

private:
    std::uint64_t value_ = 0;
};

}  // namespace risray
