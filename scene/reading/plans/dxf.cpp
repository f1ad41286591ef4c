#include "scene/reading/plans/dxf.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/reading/gdal/features.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

// By the value of $INSUNITS, in Autodesk's DXF reference.
std::optional<double> unit_of_code(double code) {
    const std::map<double, double> metres{{1, 0.0254}, {2, 0.3048}, {3, 1609.344}, {4, 1e-3},          {5, 1e-2},
                                          {6, 1},      {7, 1e3},    {9, 2.54e-5},  {10, 0.9144},       {13, 1e-6},
                                          {14, 0.1},   {15, 10},    {16, 100},     {21, 1200.0 / 3937}};
    return metres.contains(code) ? std::optional(metres.at(code)) : std::nullopt;
}

bool is_among(std::string_view word, std::string_view list) { return std::ranges::count(words(list), word) > 0; }

/// A DXF file is pairs of lines: a group code, and its value. Code 0 starts a record.
class DxfSurveyor {
public:
    explicit DxfSurveyor(Location file) : here_(std::move(file)) {}

    DxfSurvey survey(std::string_view text) {
        for (here_.line = 1; trim(text.substr(0, text.find('\n'))).empty() && !text.empty(); ++here_.line)
            take_line(text);
        for (; !text.empty() && kind_ != "EOF"; here_.line += 2) {
            const std::string_view code = trim(take_line(text));
            if (code.empty() || code.size() > 4 || code.find_first_not_of("-0123456789") != std::string_view::npos)
                throw InputError(
                    here_, fmt::format("this is not a DXF drawing: '{}' should be a group code", printable(code, 30)));
            add(static_cast<int>(parse_number(code).value_or(-1)), take_line(text));
        }
        end_record();
        if (!has_entities_) throw InputError(here_.at(1), "the drawing has no ENTITIES section");
        if (!section_.empty())
            throw InputError(here_, fmt::format("the drawing is cut short, in its {} section", printable(section_)));
        return std::move(survey_);
    }

private:
    void add(int code, std::string_view whole) {
        constexpr int comment = 999;
        const std::string_view value = trim(whole);
        constexpr int has_attributes = 66;
        if (code == comment || (code == has_attributes && kind_ == "INSERT")) return;
        if (code == 0) begin_record(value);
        record_ += fmt::format("{}\n{}\n", code, code == 1 || code == 3 ? whole : value);
        if (code >= 10 && code < 60 && is_drawn() && !parse_number(value))
            throw InputError(here_.at(here_.line + 1),
                             fmt::format("'{}' is not a finite number with a decimal point", printable(value)));
        if (code == 2 && kind_ == "SECTION" && section_.empty()) section_ = value;
        if (code == 8) layer_ = printable(value, 255);
        if (code == 9) variable_ = value;
        if (code == 67) is_on_paper_ = value == "1";
        if (code == 70 && variable_ == "$INSUNITS") survey_.unit = unit_of_code(parse_number(value).value_or(0));
        if (code == 1 && kind_ == "BLOCK" && !value.empty()) survey_.references.push_back(printable(value));
    }

    bool is_in_the_drawing() const { return section_ == "ENTITIES" || section_ == "BLOCKS"; }
    bool is_drawn() const {
        return is_in_the_drawing() && is_among(kind_,
                                               "LINE LWPOLYLINE POLYLINE VERTEX SEQEND ARC CIRCLE ELLIPSE SPLINE MLINE "
                                               "HATCH SOLID TRACE 3DFACE INSERT");
    }

    void begin_record(std::string_view kind) {
        end_record();
        has_entities_ |= section_ == "ENTITIES";
        if (kind == "ENDSEC") section_.clear();
        // An insert's attributes are left out, and so is the record that ends them.
        ends_attributes_ = kind == "SEQEND" && kind_ == "ATTRIB";
        kind_ = kind;
        layer_ = "0";
        variable_.clear();
        is_on_paper_ = false;
    }

    void end_record() {
        const bool is_frame = !is_in_the_drawing() || is_among(kind_, "SECTION BLOCK ENDBLK");
        const bool is_note = is_among(kind_,
                                      "TEXT MTEXT ATTDEF ATTRIB DIMENSION ARC_DIMENSION LARGE_RADIAL_DIMENSION LEADER "
                                      "MLEADER MULTILEADER TOLERANCE "
                                      "POINT VIEWPORT WIPEOUT ACAD_TABLE XLINE RAY RTEXT LIGHT");
        // GDAL takes an empty block for a missing one.
        if (kind_ == "ENDBLK") survey_.text += "0\nPOINT\n10\n0\n20\n0\n";
        if (is_frame || (is_drawn() && !ends_attributes_)) survey_.text += record_;
        if (!is_frame && !is_drawn() && !is_note && !is_on_paper_)
            survey_.unread_kinds[layer_].insert(printable(kind_, 40));
        record_.clear();
    }

    Location here_;
    DxfSurvey survey_;
    std::string section_, kind_, layer_, variable_, record_;
    bool has_entities_ = false;
    bool is_on_paper_ = false;
    bool ends_attributes_ = false;
};

}  // namespace

DxfSurvey survey_dxf(std::string_view text, const Location& file) { return DxfSurveyor(file).survey(text); }

std::map<std::string, DxfLayer> read_dxf_layers(const DxfSurvey& drawing, const Location& file, Messages& warnings,
                                                const std::function<bool(const std::string&)>& is_wanted) {
    gdal::Job job(file);
    job.add_file("plan.dxf", drawing.text);
    job.set_option("DXF_INLINE_BLOCKS", "TRUE");
    job.set_option("DXF_MERGE_BLOCK_GEOMETRIES", "FALSE");
    job.set_option("DXF_FEATURE_LIMIT_PER_BLOCK", "-1");
    job.set_option("OGR_ARC_STEPSIZE", "4");
    job.set_option("OGR_GEOMETRY_ACCEPT_UNCLOSED_RING", "YES");
    // Other text is in the code page that the drawing names.
    if (valid_utf8_length(drawing.text) == drawing.text.size()) job.set_option("DXF_ENCODING", "UTF-8");
    std::map<std::string, DxfLayer> layers;
    std::size_t entities = 0;
    std::size_t kept = 0;
    gdal::for_each_feature(job, "plan.dxf", {"DXF"}, [&](const gdal::Feature& feature) {
        if (++entities > limits::plan_entities)
            throw InputError(file, fmt::format("a drawing is limited to {} entities, with its blocks in place",
                                               limits::plan_entities));
        if (feature.field("PaperSpace") == "1") return;
        const std::string name = printable(feature.field("Layer"), 255);
        const bool is_kept = is_wanted(name);
        for (const std::vector<Vec3>& line : feature.lines()) {
            DxfLayer& layer = layers[name];
            for (std::size_t i = 1; is_kept && i < line.size(); ++i, ++kept) {
                layer.lines.push_back({line[i - 1].xy(), line[i].xy()});
                layer.lowest = std::min({layer.lowest, line[i - 1].z, line[i].z});
                layer.highest = std::max({layer.highest, line[i - 1].z, line[i].z});
            }
        }
        if (kept > limits::plan_lines)
            throw InputError(file,
                             fmt::format("a plan is limited to {} lines; name only the layers of its walls in 'layers'",
                                         limits::plan_lines));
    });
    job.warn_of_doubts(warnings);
    return layers;
}

}  // namespace risray
