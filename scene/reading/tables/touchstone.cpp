#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/tables/element_tables.hpp"
#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/number_lines.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

class TouchstoneReader {
public:
    TouchstoneReader(std::string_view text, const Location& file) : lines_(text, file, "!"), file_(file.at(1)) {
        // HFSS writes 'R 50' even so.
        is_raw_ = lower(text).find("not renormalized") != std::string::npos;
    }

    TouchstoneState read() {
        for (; !lines_.at_end(); lines_.advance()) {
            const std::string line = lower(lines_.line());
            if (line.starts_with("[noise data") || line.starts_with("[end]")) break;
            if (line.starts_with('#')) {
                read_options(words(line, " \t#"));
            } else if (line.starts_with('[')) {
                read_keyword(line);
            } else {
                add_numbers(line);
            }
        }
        if (!row_.empty()) throw InputError(lines_.where(), "the last frequency lacks some of its numbers");
        if (state_.te.empty()) throw InputError(file_, "the file has no data");
        if (is_raw_) state_.reference = 0;
        return state_;
    }

private:
    double number(std::string_view word) const {
        const std::optional<double> value = parse_decimal(word);
        if (!value) throw InputError(lines_.where(), fmt::format("'{}' is not a number", printable(word)));
        return *value;
    }

    void read_options(const std::vector<std::string_view>& parts) {
        const std::map<std::string_view, double> units{{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}};
        for (const std::string_view word : parts) {
            if (units.contains(word)) {
                hertz_ = units.at(word);
            } else if (word == "ma" || word == "db" || word == "ri") {
                format_ = std::string(word);
            } else if (parse_decimal(word)) {
                state_.reference = number(word);
            } else if (word != "s" && word != "r") {
                throw InputError(lines_.where(),
                                 fmt::format("'{}' is not supported; export S-parameters", printable(word)));
            }
        }
    }

    void read_keyword(const std::string& line) {
        const std::string_view rest =
            trim(std::string_view(line).substr(std::min(line.find(']'), line.size() - 1) + 1));
        if (line.starts_with("[number of ports]")) {
            if (number(rest) != 1 && number(rest) != 2) throw too_many_ports();
            ports_ = static_cast<std::size_t>(number(rest));
        }
        if ((line.starts_with("[matrix format]") && rest != "full") || line.starts_with("[mixed-mode"))
            throw InputError(lines_.where(), "only a full matrix of single-ended ports is read; export it so");
        references_left_ = line.starts_with("[reference]") ? std::max<std::size_t>(ports_, 1) : 0;
        if (references_left_ > 0) add_numbers(std::string(rest));
    }

    InputError too_many_ports() const {
        return {lines_.where(), "expected one port, or two for a Floquet port's TE and TM modes; export only those"};
    }

    void add_numbers(const std::string& line) {
        const std::vector<std::string_view> parts = words(line);
        for (const std::string_view word : parts) {
            if (references_left_ == 0) {
                row_.push_back(number(word));
                continue;
            }
            if (references_left_-- < ports_ && number(word) != state_.reference)
                throw InputError(lines_.where(),
                                 "the two ports have different references; export them without renormalizing");
            state_.reference = number(word);
        }
        if (row_.empty()) return;
        const bool is_declared = ports_ > 0 && (state_.te.empty() || is_declared_);
        is_declared_ = is_declared;
        if (ports_ == 0) ports_ = row_.size() == 3 ? 1 : 2;
        const std::size_t wanted = 1 + 2 * ports_ * ports_;
        if (row_.size() < wanted && is_declared) return;  // version 2 may wrap its rows
        if (row_.size() != wanted) throw too_many_ports();
        add_row();
        row_.clear();
    }

    Complex entry(std::size_t index) const {
        const double a = row_[1 + 2 * index];
        const double b = row_[2 + 2 * index];
        const Complex value =
            format_ == "ri" ? Complex{a, b} : (format_ == "db" ? std::pow(10, a / 20) : a) * lag(-radians(b));
        if (!(std::abs(value) <= 100)) throw InputError(lines_.where(), "the magnitude is out of range");
        return value;
    }

    void add_row() {
        const double frequency = row_[0] * hertz_;
        if (!(frequency >= 0 && frequency < 1e15)) throw InputError(lines_.where(), "the frequency is out of range");
        if (!state_.te.empty() && frequency <= state_.te.rbegin()->first)
            throw InputError(lines_.where(), "the frequencies must rise");
        state_.te[frequency][any_value] = entry(0);
        if (ports_ == 1) return;
        state_.tm[frequency][any_value] = entry(3);
        state_.transmissions[frequency] = {entry(1), entry(2)};
        state_.coupling = std::max({state_.coupling, std::norm(entry(1)), std::norm(entry(2))});
    }

    NumberLines lines_;
    Location file_;
    bool is_raw_;
    double hertz_ = 1e9;  // these defaults are the format's own
    std::string format_ = "ma";
    std::size_t ports_ = 0;  // until it is known
    bool is_declared_ = false;
    std::size_t references_left_ = 0;
    std::vector<double> row_;
    TouchstoneState state_;
};

}  // namespace

TouchstoneState parse_touchstone(std::string_view text, const Location& file) {
    return TouchstoneReader(text, file).read();
}

// The impedance in series is the chain matrix's B, and the admittance of a shunt is its C. A part in series has
// S11 + S21 = 1, and a shunt has S21 - S11 = 1.
MeasuredLoad as_a_load(const TouchstoneState& state, const Location& file) {
    if (!(state.reference > 0))
        throw InputError(file.at(1), "a load needs a reference impedance; export it renormalized");
    MeasuredLoad load{state.te, state.reference};
    double as_in_series = 0;
    double as_a_shunt = 0;
    for (const auto& [frequency, through] : state.transmissions) {
        as_in_series += std::abs(through[0] + state.te.at(frequency).at(any_value) - 1.0);
        as_a_shunt += std::abs(through[0] - state.te.at(frequency).at(any_value) - 1.0);
    }
    load.is_a_shunt = as_a_shunt < as_in_series;
    load.is_lumped = std::min(as_in_series, as_a_shunt) <= 0.2 * static_cast<double>(state.transmissions.size());
    const double sign = load.is_a_shunt ? -1 : 1;
    for (const auto& [frequency, through] : state.transmissions) {
        Complex& own = load.reflection[frequency][any_value];
        const Complex chain =
            (1.0 + sign * own) * (1.0 + sign * state.tm.at(frequency).at(any_value)) - through[0] * through[1];
        own = sign * (chain - through[0] - through[1]) / (chain + through[0] + through[1]);
        if (!std::isfinite(std::abs(own))) throw InputError(file.at(1), "this is no part in series and no shunt");
    }
    return load;
}

StateSamples against_free_space(StateSamples samples, double reference) {
    const double step = (free_space_impedance - reference) / (free_space_impedance + reference);
    for (auto& [frequency, by_angle] : samples) {
        for (auto& [angle, reflection] : by_angle) reflection = (reflection - step) / (1.0 - step * reflection);
    }
    return samples;
}

}  // namespace risray
