#include <fmt/core.h>

#include <algorithm>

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
    explicit MsiReader(Location file) : here_(std::move(file)) {}

    MeasuredPattern read(std::string_view text) {
        for (here_.line = 1; !text.empty(); ++here_.line) {
            const std::string line = lower(trim(take_line(text)));
            const std::vector<std::string_view> parts = words(line, " \t;");
            if (!parts.empty()) read_line(parts);
        }
        if (!gain_) throw InputError(here_.at(1), "there is no GAIN line");
        check(horizontal_, "HORIZONTAL");
        check(vertical_, "VERTICAL");
        return {pattern_of_cuts(*gain_, horizontal_.losses, vertical_.losses), frequency_};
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
            *cut_ = {{}, value.empty() ? 0 : static_cast<std::size_t>(std::abs(number(value, 1e5))), 0, here_.line};
        } else if (cut_ != nullptr && parse_decimal(parts[0])) {
            read_point(parts);
        } else if (parts[0] == "gain") {
            if (gain_) throw InputError(here_, "GAIN is given twice");
            const bool isotropic = value.ends_with("dbi");  // without a unit, the format means dBd
            gain_ = number(value.substr(0, value.size() - (isotropic || value.ends_with("dbd") ? 3 : 0)), 100) +
                    (isotropic ? 0 : 2.15);
        } else if (parts[0] == "frequency") {
            std::ranges::replace(value, ',', '.');
            std::string_view unit = value;
            frequency_ = take_number(unit).value_or(0) * (unit.ends_with("ghz") ? 1e9 : 1e6);
        }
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
        if (cut.losses.size() < 4 || cut.given < cut.announced || cut.losses.size() + 1 < cut.given) {
            throw InputError(here_.at(cut.line),
                             fmt::format("the {} cut has {} different angles, but needs {}", name, cut.losses.size(),
                                         std::max({cut.announced, cut.given, std::size_t{4}})));
        }
    }

    Location here_;
    std::optional<double> gain_;
    double frequency_ = 0;
    Cut horizontal_;
    Cut vertical_;
    Cut* cut_ = nullptr;
};

}  // namespace

MeasuredPattern parse_msi(std::string_view text, const Location& file) { return MsiReader(file).read(text); }

}  // namespace risray
