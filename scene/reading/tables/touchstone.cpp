#include <fmt/core.h>

#include "scene/reading/tables/element_tables.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

/// The option line. These defaults are the format's own.
struct TouchstoneOptions {
    double hertz = 1e9;
    std::string format = "ma";

    void read(const std::vector<std::string_view>& parts, const Location& where) {
        const std::map<std::string_view, double> units{{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}};
        for (const std::string_view word : parts) {
            if (units.contains(word)) {
                hertz = units.at(word);
            } else if (word == "ma" || word == "db" || word == "ri") {
                format = std::string(word);
            } else if (word != "s" && word != "r" && !parse_decimal(word)) {
                throw InputError(where, fmt::format("'{}' is not supported; export S-parameters", printable(word)));
            }
        }
    }

    Complex value(double a, double b) const {
        if (format == "ri") return {a, b};
        return (format == "db" ? std::pow(10, a / 20) : a) * lag(-radians(b));
    }
};

}  // namespace

StateSamples parse_touchstone(std::string_view text, const Location& file) {
    TouchstoneOptions options;
    StateSamples samples;
    for (int number = 1; !text.empty(); ++number) {
        const std::string_view whole = take_line(text);
        const std::string line = lower(trim(whole.substr(0, whole.find('!'))));
        const std::vector<std::string_view> parts = words(line, " \t#");
        if (line.starts_with('#')) options.read(parts, file.at(number));
        const bool reference =
            line.starts_with('[') || (parts.size() == 1 && samples.empty() && parse_decimal(parts[0]));
        if (parts.empty() || line.starts_with('#') || reference) continue;
        std::vector<double> values;
        for (const std::string_view word : parts) {
            const std::optional<double> value = parse_decimal(word);
            if (!value) throw InputError(file.at(number), fmt::format("'{}' is not a number", printable(word)));
            values.push_back(*value);
        }
        if (values.size() != 3)
            throw InputError(file.at(number), "expected a frequency and two numbers, as in a one-port file");
        const double frequency = values[0] * options.hertz;
        const Complex reflection = options.value(values[1], values[2]);
        if (!(frequency >= 0 && frequency < 1e15 && std::abs(reflection) <= 100))
            throw InputError(file.at(number), "the frequency or the magnitude is out of range");
        if (!samples.empty() && frequency <= samples.rbegin()->first)
            throw InputError(file.at(number), "the frequencies must rise");
        samples[frequency][any_value] = reflection;
    }
    if (samples.empty()) throw InputError(file.at(1), "the file has no data");
    return samples;
}

}  // namespace risray
