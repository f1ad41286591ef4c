#include <fmt/core.h>

#include <algorithm>
#include <ranges>

#include "scene/description/measured_patterns.hpp"
#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

struct Cut {
    PatternCut losses;
    std::size_t announced = 0;
    std::size_t given = 0;
    int line = 0;
};

class MsiReader {
public:
    MsiReader(Location file, Messages& warnings) : here_(std::move(file)), warnings_(warnings) {}

    MeasuredPattern read(std::string_view text) {
        for (here_.line = 1; !text.empty(); ++here_.line) {
            const std::string line = lower(trim(take_line(text)));
            const std::vector<std::string_view> parts = words(line, " \t;:=");
            if (!parts.empty()) read_line(parts);
        }
        if (!gain_) throw InputError(here_.at(1), "there is no GAIN line");
        check(horizontal_, "HORIZONTAL");
        check(vertical_, "VERTICAL");
        return {pattern_of_cuts(*gain_, horizontal_.losses, vertical_.losses), frequency_, polarization_};
    }

private:
    double number(std::string_view word, double limit) const {
        const std::optional<double> value = parse_decimal(word);
        if (!value || std::abs(*value) > limit) {
            throw InputError(here_, fmt::format("'{}' is not a number of at most {:g}", printable(word), limit));
        }
        return *value;
    }

    void read_line(const std::vector<std::string_view>& parts) {
        std::string value;
        for (std::size_t i = 1; i < parts.size(); ++i) value += parts[i];
        if (parts[0] == "horizontal" || parts[0] == "vertical") {
            cut_ = parts[0] == "horizontal" ? &horizontal_ : &vertical_;
            if (cut_->line != 0)
                throw InputError(here_, fmt::format("this cut is already given on line {}", cut_->line));
            *cut_ = {{}, value.empty() ? 0 : static_cast<std::size_t>(std::abs(number(parts[1], 1e5))), 0, here_.line};
        } else if (cut_ != nullptr && parse_decimal(parts[0])) {
            read_point(parts);
        } else if (parts[0] == "gain" || parts[0].starts_with("gain(")) {
            if (gain_) throw InputError(here_, "GAIN is given twice");
            gain_ = gain_in(std::string(parts[0]) + value);
        } else if (parts[0].starts_with("polari")) {
            polarization_ = value;
        } else if (parts[0] == "mechanical_tilt" && parse_decimal(value).value_or(0) != 0) {
            warnings_.add(
                here_,
                "this tilt is not applied, so the beam is where the cuts have it; if they lack it, give 'downtilt'");
        } else if (parts[0].starts_with("frequency")) {
            std::ranges::replace(value, ',', '.');
            std::string_view digits =
                std::string_view(value).substr(std::min(value.size(), value.find_first_of("0123456789")));
            frequency_ = take_number(digits).value_or(0) * (value.find("ghz") != std::string::npos ? 1e9 : 1e6);
        }
    }

    // The unit may stand before the number or after it. Without one, the format means dBd.
    double gain_in(std::string words) const {
        const bool isotropic = words.find("dbi") != std::string::npos;
        for (const std::string_view part : {"gain", "dbi", "dbd", "(", ")", "[", "]"}) {
            if (const std::size_t at = words.find(part); at != std::string::npos) words.erase(at, part.size());
        }
        return number(words, 100) + (isotropic ? 0 : 2.15);
    }

    void read_point(const std::vector<std::string_view>& parts) {
        if (parts.size() != 2) throw InputError(here_, "expected an angle and a loss");
        const double angle = number(parts[0], 360);
        const double loss = number(parts[1], 1000);
        if (loss < -0.5)
            throw InputError(here_, "this is the loss below the peak, so it is written without a minus sign");
        cut_->losses[std::fmod(std::round(angle * 1e3) / 1e3 + 360, 360)] = loss;
        ++cut_->given;
    }

    void check(const Cut& cut, const char* name) const {
        if (cut.line == 0) throw InputError(here_.at(1), fmt::format("there is no {} cut", name));
        const double least = cut.losses.empty() ? 0 : std::ranges::min(cut.losses | std::views::values);
        if (&cut == &vertical_ && std::min(least, std::ranges::min(horizontal_.losses | std::views::values)) > 1)
            warnings_.add(here_.at(cut.line),
                          "neither cut reaches 0 dB, so the antenna never has its GAIN; check that the cuts are losses "
                          "below the peak");
        if (cut.losses.size() < 4 || cut.given < cut.announced || cut.losses.size() + 1 < cut.given) {
            throw InputError(here_.at(cut.line),
                             fmt::format("the {} cut has {} different angles, but needs {}", name, cut.losses.size(),
                                         std::max({cut.announced, cut.given, std::size_t{4}})));
        }
    }

    Location here_;
    Messages& warnings_;
    std::string polarization_;
    std::optional<double> gain_;
    double frequency_ = 0;
    Cut horizontal_;
    Cut vertical_;
    Cut* cut_ = nullptr;
};

}  // namespace

MeasuredPattern parse_msi(std::string_view text, const Location& file, Messages& warnings) {
    return MsiReader(file, warnings).read(text);
}

}  // namespace risray
