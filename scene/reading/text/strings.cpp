#include "scene/reading/text/strings.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>

namespace risray {
namespace {

// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::vector<std::size_t>> cost(a.size() + 1, std::vector<std::size_t>(b.size() + 1));
    for (std::size_t i = 0; i <= a.size(); ++i) {
        for (std::size_t j = 0; j <= b.size(); ++j) {
            cost[i][j] = i == 0 || j == 0 ? i + j
                                          : std::min({cost[i - 1][j] + 1, cost[i][j - 1] + 1,
                                                      cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = std::min(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[a.size()][b.size()];
}

// The bytes in the first character, or 0 if it is malformed (RFC 3629).
std::size_t character_length(std::string_view text) {
    const auto byte = [&](std::size_t i) -> unsigned {
        return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
    };
    const unsigned lead = byte(0);
    if (lead < 0x80) return 1;
    if (lead < 0xC2 || lead > 0xF4) return 0;
    if ((lead == 0xE0 && byte(1) < 0xA0) || (lead == 0xED && byte(1) > 0x9F)) return 0;
    if ((lead == 0xF0 && byte(1) < 0x90) || (lead == 0xF4 && byte(1) > 0x8F)) return 0;
    const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
    for (std::size_t i = 1; i < length; ++i) {
        if ((byte(i) & 0xC0U) != 0x80) return 0;
    }
    return length;
}

}  // namespace

std::string lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    return result;
}

std::string_view trim(std::string_view text) {
    constexpr std::array<std::string_view, 7> spaces{" ", "\t", "\n", "\r", "\u00A0", "\u2009", "\u202F"};
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : spaces) {
            if (text.starts_with(space)) text.remove_prefix(space.size());
            if (text.ends_with(space)) text.remove_suffix(space.size());
        }
    }
    return text;
}

std::vector<std::string_view> words(std::string_view text, std::string_view separators) {
    std::vector<std::string_view> pieces;
    for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        pieces.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    return pieces;
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    return line;
}

std::size_t valid_utf8_length(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size()) {
        const std::size_t length = character_length(text.substr(at));
        if (length == 0) break;
        at += length;
    }
    return at;
}

std::string printable(std::string_view text, std::size_t max_bytes) {
    std::string result;
    while (!text.empty() && result.size() < max_bytes) {
        const std::size_t length = character_length(text);
        const bool control = static_cast<unsigned char>(text[0]) < 0x20 || text[0] == 0x7F ||
                             (length == 2 && text[0] == '\xC2' && static_cast<unsigned char>(text[1]) < 0xA0);
        result += length == 0 || control ? "?" : text.substr(0, length);
        text.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text.empty() ? result : result + "...";
}

std::optional<double> take_number(std::string_view& text) {
    constexpr std::string_view typeset_minus = "\u2212";
    std::string_view digits = text;
    const bool negative = digits.starts_with('-') || digits.starts_with(typeset_minus);
    if (digits.starts_with(typeset_minus)) {
        digits.remove_prefix(typeset_minus.size());
    } else if (negative || digits.starts_with('+')) {
        digits.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || !std::isfinite(value) || digits.starts_with('-')) return std::nullopt;
    text = digits.substr(end - digits.data());
    return negative ? -value : value;
}

std::optional<double> parse_number(std::string_view text) {
    text = trim(text);
    const std::optional<double> value = take_number(text);
    return text.empty() ? value : std::nullopt;
}

std::string listed(const std::vector<std::string>& names, std::size_t most) {
    std::set<std::string> seen;
    std::string text;
    for (const std::string& name : names) {
        if (seen.insert(name).second && seen.size() <= most) text += (text.empty() ? "'" : ", '") + name + "'";
    }
    return seen.size() > most ? text + " and " + std::to_string(seen.size() - most) + " more" : text;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& choices) {
    constexpr std::size_t max_listed = 32;
    constexpr std::size_t max_compared = 64;
    if (choices.empty()) return "there is none to choose from";
    const std::string typed = lower(word.substr(0, max_compared));
    const auto distance = [&](const std::string& choice) {
        return edit_distance(typed, lower(choice.substr(0, max_compared)));
    };
    const std::string& nearest = *std::ranges::min_element(choices, {}, distance);
    if (distance(nearest) <= 1 + typed.size() / 4) return "did you mean '" + printable(nearest) + "'?";
    std::string list = "choose from ";
    for (std::size_t i = 0; i < std::min(choices.size(), max_listed); ++i) {
        list += (i > 0 ? ", " : "") + printable(choices[i]);
    }
    return choices.size() > max_listed ? list + ", ..." : list;
}

}  // namespace risray
