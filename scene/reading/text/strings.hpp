#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace risray {

/// ASCII letters only.
std::string lower(std::string_view text);

/// Without surrounding white space, no-break spaces included.
std::string_view trim(std::string_view text);

/// The pieces between any of the `separators`, without the empty ones.
std::vector<std::string_view> words(std::string_view text, std::string_view separators = " \t\n");

/// Takes the first line off `text`.
std::string_view take_line(std::string_view& text);

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t valid_utf8_length(std::string_view text);

/// Fit for one line of a message: valid UTF-8, without control characters, and cut to `max_bytes`.
std::string printable(std::string_view text, std::size_t max_bytes = 80);

/// Takes a finite decimal number off the front of `text`.
std::optional<double> take_number(std::string_view& text);

/// The finite decimal number that is all of `text`.
std::optional<double> parse_number(std::string_view text);

/// "'a', 'b' and 3 more", with each name once.
std::string listed(const std::vector<std::string>& names, std::size_t most = 3);

/// "did you mean 'x'?" if one of `choices` is close to `word`, and otherwise a list of them.
std::string suggestion(std::string_view word, const std::vector<std::string>& choices);

}  // namespace risray
