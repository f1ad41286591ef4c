#include <fmt/core.h>

#include <algorithm>

#include "scene/description/measured_patterns.hpp"
#include "scene/reading/antennas/pattern_files.hpp"
#include "scene/reading/text/number_lines.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

constexpr double dipole_dbi = 2.15;

struct NsmaCut {
    Location where;
    double frequency;
    bool is_vertical;
    std::string polarization;  // "v/v": the antenna's, and the probe's
    double announced = 0;
    std::map<double, double> values;  // by the file's angle

    bool is_copolar() const {
        const std::vector<std::string_view> ends = words(polarization, "/");
        return ends.size() < 2 || ends[0] == ends[1];
    }
};

class NsmaReader {
public:
    NsmaReader(std::string_view text, const Location& file, Messages& warnings)
        : lines_(text, file, "!"), file_(file.at(1)), warnings_(warnings) {}

    std::vector<MeasuredPattern> read() {
        for (; !lines_.at_end(); lines_.advance()) read_line(lower(lines_.line()));
        const std::vector<std::string_view> units = words(units_, "/ ");
        if (!gain_) throw InputError(file_, "there is no MDGAIN line");
        if (units.size() != 2 || (units[0] != "dbi" && units[0] != "dbd") ||
            std::ranges::count(std::array{"dbr", "dbi", "dbd", "lin"}, units[1]) == 0)
            throw InputError(file_, "GUNITS must give the units of the gain and of the cuts, as in GUNITS:,DBI/DBR");
        *gain_ += units[0] == "dbd" ? dipole_dbi : 0;
        cut_unit_ = units[1];
        std::erase_if(cuts_, [](const NsmaCut& cut) { return !cut.is_copolar(); });
        std::vector<MeasuredPattern> patterns;
        for (const NsmaCut& cut : cuts_) {
            if (!cut.is_vertical && (patterns.empty() || patterns.back().frequency != cut.frequency))
                patterns.push_back(pattern_with(cut));
        }
        if (patterns.empty()) throw InputError(file_, "there is no co-polar horizontal cut");
        return patterns;
    }

private:
    double number(std::string_view word, double limit) const {
        const std::optional<double> value = parse_number(trim(word));
        if (value && std::abs(*value) <= limit) return *value;
        throw InputError(lines_.where(), fmt::format("'{}' is not a number of at most {:g}", printable(word), limit));
    }

    void read_line(const std::string& line) {
        const std::vector<std::string_view> parts = words(line, ":,\t");
        const std::string_view value = parts.size() > 1 ? trim(parts[1]) : "";
        if (parts.empty()) return;
        if (line.find(':') == std::string::npos) {
            if (cuts_.empty()) throw InputError(lines_.where(), "expected a keyword, as in MDGAIN:,17");
            if (std::ranges::count(line, ',') > 2)
                throw InputError(lines_.where(), "expected an angle, a level and at most a phase");
            cuts_.back().values[number(parts[0], 360)] = number(value, 1000);
        } else if (parts[0] == "gunits") {
            units_ = value;
        } else if (parts[0] == "mdgain") {
            gain_ = number(value, 100);
        } else if (parts[0] == "eltilt" && parse_number(value)) {
            downtilt_ = *parse_number(value);
        } else if (parts[0] == "patfre") {
            frequency_ = value.empty() ? 0 : 1e6 * number(value, 1e7);
        } else if (parts[0] == "patcut") {
            if (value != "az" && value != "h" && value != "el" && value != "v")
                throw InputError(
                    lines_.where(),
                    "only the cuts AZ, EL, H and V are read; give a whole pattern as a CSV of theta, phi and gain");
            cuts_.push_back({lines_.where(), frequency_, value == "el" || value == "v"});
        } else if (parts[0] == "polari" && !cuts_.empty()) {
            cuts_.back().polarization = value;
        } else if (parts[0] == "nupoin" && !cuts_.empty()) {
            cuts_.back().announced = number(value, 1e6);
        }
    }

    PatternCut losses_of(const NsmaCut& cut) const {
        PatternCut losses;
        for (const auto& [angle, value] : cut.values) {
            const double loss = cut_unit_ == "dbr"   ? -value
                                : cut_unit_ == "lin" ? -20 * std::log10(std::max(value, 1e-6))
                                                     : *gain_ - value - (cut_unit_ == "dbd" ? dipole_dbi : 0);
            if (loss < -1)
                throw InputError(
                    cut.where,
                    fmt::format("at {:g} degrees this cut is {:.1f} dB above MDGAIN; check GUNITS", angle, -loss));
            // The vertical cut rises with its angle, where a PatternCut falls.
            losses[std::fmod(std::round((cut.is_vertical ? -angle : angle) * 1e3) / 1e3 + 360, 360)] = loss;
        }
        if (losses.size() < 3 || static_cast<double>(cut.values.size()) < cut.announced)
            throw InputError(cut.where, fmt::format("this cut has {} angles, but needs {:g}", cut.values.size(),
                                                    std::max(3.0, cut.announced)));
        return losses;
    }

    MeasuredPattern pattern_with(const NsmaCut& level) const {
        const auto belongs = [&](const NsmaCut& cut) {
            return cut.frequency == level.frequency && cut.polarization == level.polarization;
        };
        const auto upright =
            std::ranges::find_if(cuts_, [&](const NsmaCut& cut) { return cut.is_vertical && belongs(cut); });
        if (upright == cuts_.end())
            throw InputError(level.where,
                             "this horizontal cut has no vertical one with its frequency and polarization");
        if (std::ranges::any_of(
                cuts_, [&](const NsmaCut& cut) { return cut.frequency == level.frequency && !belongs(cut); })) {
            warnings_.add(level.where,
                          fmt::format("only the cuts for '{}' are used; to use the other port's, put them first",
                                      printable(level.polarization)));
        }
        const PatternCut horizontal = losses_of(level);
        PatternCut vertical = losses_of(*upright);
        if (vertical.upper_bound(90.5) ==
            vertical.lower_bound(269.5)) {  // only the front; the back is like it, but weaker
            const double behind = loss_at(horizontal, 180);
            for (const auto& [angle, loss] : PatternCut(vertical))
                vertical.emplace(std::fmod(540 - angle, 360), std::max(loss, behind));
        }
        if (std::abs(downtilt_) >= 2 &&
            loss_at(vertical, -std::abs(downtilt_)) + 1 < loss_at(vertical, std::abs(downtilt_))) {
            warnings_.add(
                upright->where,
                "the file has a tilt, and this cut peaks above the horizon, so the beam points upwards; if it "
                "should point down, reverse the signs of this cut's angles");
        }
        return {pattern_of_cuts(*gain_, horizontal, vertical), level.frequency,
                level.polarization.substr(0, level.polarization.find('/'))};
    }

    NumberLines lines_;
    Location file_;
    Messages& warnings_;
    std::string units_, cut_unit_;
    std::optional<double> gain_;
    double downtilt_ = 0;
    double frequency_ = 0;
    std::vector<NsmaCut> cuts_;
};

}  // namespace

std::vector<MeasuredPattern> parse_nsma(std::string_view text, const Location& file, Messages& warnings) {
    return NsmaReader(text, file, warnings).read();
}

}  // namespace risray
