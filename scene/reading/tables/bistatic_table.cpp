#include "scene/reading/tables/bistatic_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "scene/reading/text/csv.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

using Samples = std::map<std::pair<double, double>, CVec2>;        // by theta and phi
using WaveKey = std::tuple<double, double, double, Polarization>;  // frequency, incidence, azimuth

class TableReader {
public:
    TableReader(std::string_view text, const Location& file)
        : table_(text, file, {{"incidence"}, {"theta"}, {"phi"}, {"rcs"}}) {
        if (!rcs_.unit.empty() && !rcs_.unit.starts_with("db"))
            throw InputError(table_.header(), "the cross-section must be in dBsm");
    }

    std::vector<BistaticPattern> read() {
        for (std::size_t row = 0; row < table_.size(); ++row) read_row(row);
        std::vector<BistaticPattern> patterns;
        for (const auto& [wave, samples] : waves_) {
            patterns.push_back(on_grid(wave, samples));
            if (polarization_) continue;
            patterns.push_back(patterns.back());
            patterns.back().wave.polarization = Polarization::tm;
        }
        return patterns;
    }

private:
    Complex field(std::size_t row, const std::optional<CsvTable::Column>& level,
                  const std::optional<CsvTable::Column>& phase) const {
        if (!level) return 0;
        const double dbsm = table_.number(row, *level);
        if (dbsm > 150) throw InputError(table_.where(row), "the cross-section is above 150 dBsm");
        return std::sqrt(std::pow(10, dbsm / 10) / (4 * pi)) * lag(phase ? -table_.angle(row, *phase) : 0);
    }

    void read_row(std::size_t row) {
        const std::string name = polarization_ ? lower(table_.text(row, *polarization_)) : "te";
        if (name != "te" && name != "tm") throw InputError(table_.where(row), "the polarization is te or tm");
        const double incidence = table_.angle(row, incidence_);
        const double theta = table_.angle(row, theta_);
        if (std::abs(incidence) >= pi / 2 || theta < 0 || theta > pi) {
            throw InputError(table_.where(row),
                             "the incidence lies between -90 and 90 degrees, and theta starts from 0");
        }
        if (theta > pi / 2 + 1e-9) return;  // solvers export the back too
        const WaveKey wave{frequency_ ? table_.frequency(row, *frequency_) : 0, incidence,
                           azimuth_ ? table_.angle(row, *azimuth_) : 0,
                           name == "te" ? Polarization::te : Polarization::tm};
        const double turns = table_.angle(row, phi_) / (2 * pi);
        const double phi = radians(std::fmod(std::round((turns - std::floor(turns)) * 360e5), 360e5) / 1e5);
        const CVec2 value{field(row, rcs_, phase_), field(row, cross_, cross_phase_)};
        const auto [known, fresh] = waves_[wave].emplace(std::pair(theta, phi), value);
        if (!fresh && squared_norm(known->second - value) > 0.01 * squared_norm(value) + 1e-12) {
            throw InputError(table_.where(row), "an earlier row gives this direction another value");
        }
    }

    BistaticPattern on_grid(const WaveKey& wave, const Samples& samples) const {
        std::set<double> thetas;
        std::set<double> phis;
        for (const auto& [direction, value] : samples) {
            thetas.insert(direction.first);
            phis.insert(direction.second);
        }
        const auto& [frequency, incidence, azimuth, polarization] = wave;
        BistaticPattern pattern{
            {incidence, azimuth, polarization}, frequency, {thetas.begin(), thetas.end()}, {phis.begin(), phis.end()}};
        const bool gap = std::ranges::adjacent_find(pattern.phis, [](double a, double b) {
                             return b - a > pi / 2 + 1e-6;
                         }) != pattern.phis.end();
        if (samples.size() != thetas.size() * phis.size() || gap || *phis.rbegin() - *phis.begin() < 1.5 * pi - 1e-6 ||
            *thetas.begin() > 1e-9 || *thetas.rbegin() < radians(80)) {
            throw InputError(
                table_.header(),
                fmt::format("at incidence {:g}, the rows are not a full grid of theta (0 to at least 80 degrees) "
                            "and phi (a whole turn)",
                            degrees(incidence)));
        }
        for (const auto& [direction, value] : samples) pattern.fields.push_back(value);
        return pattern;
    }

    CsvTable table_;
    CsvTable::Column incidence_ = table_.column({"incidence"});
    CsvTable::Column theta_ = table_.column({"theta"});
    CsvTable::Column phi_ = table_.column({"phi"});
    CsvTable::Column rcs_ = table_.column({"rcs"});
    std::optional<CsvTable::Column> frequency_ = table_.find({"frequency", "freq"});
    std::optional<CsvTable::Column> azimuth_ = table_.find({"azimuth"});
    std::optional<CsvTable::Column> polarization_ = table_.find({"polarization"});
    std::optional<CsvTable::Column> phase_ = table_.find({"phase"});
    std::optional<CsvTable::Column> cross_ = table_.find({"xrcs"});
    std::optional<CsvTable::Column> cross_phase_ = table_.find({"xphase"});
    std::map<WaveKey, Samples> waves_;
};

}  // namespace

std::vector<BistaticPattern> parse_bistatic_csv(std::string_view text, const Location& file) {
    return TableReader(text, file).read();
}

}  // namespace risray
