// A floor plan: the layers of a drawing, raised into walls.
#include <fmt/core.h>
#include <fnmatch.h>

#include <algorithm>

#include "scene/description/limits.hpp"
#include "scene/description/outline.hpp"
#include "scene/reading/object_files.hpp"
#include "scene/reading/plans/dxf.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"
#include "scene/solids/slab.hpp"

namespace risray {
namespace {

/// What a layer's lines stand for between two heights.
struct Band {
    Material material;
    double bottom = 0, top = 0;
    Location where;
};

struct LayerRule {
    std::string pattern;
    Location where;
    std::vector<Band> bands;  // none for a layer that is left out
};

/// The entry's own keys, which serve each band that lacks them. A band's base is above the entry's.
struct Storey {
    std::optional<Value> material;
    double base = 0;
    std::optional<double> height, thickness;
};

Storey read_storey(Fields& fields) {
    Storey storey{fields.find("material")};
    fields.optional("base", [&](const Value& v) { storey.base = v.coordinate(); });
    fields.optional("height", [&](const Value& v) { storey.height = v.positive(Dimension::length, 1e4); });
    fields.optional("thickness", [&](const Value& v) { storey.thickness = v.positive(Dimension::length, 100); });
    fields.finish();
    return storey;
}

Band band_of(const Storey& own, const Storey& storey, const Value& place, ReadContext& context) {
    const std::optional<Value>& name = own.material ? own.material : storey.material;
    if (!name) throw place.error("'material' is missing");
    if (!own.height && !storey.height) throw place.error("'height' is missing");
    const double bottom = storey.base + own.base;
    Band band{find_material(name->text(), name->where(), context), bottom,
              own.height ? bottom + *own.height : storey.base + storey.height.value_or(0), place.where()};
    if (band.top <= band.bottom) throw place.error("this begins at or above the plan's 'height'; give it its own");
    if (own.thickness || storey.thickness) band.material.thickness = own.thickness ? own.thickness : storey.thickness;
    return band;
}

std::vector<Band> read_bands(const Value& value, const Storey& storey, ReadContext& context) {
    if (!value.is_list() && !value.is_mapping()) {
        if (lower(value.text()) == "none") return {};
        return {band_of({value}, storey, value, context)};
    }
    std::vector<Band> bands;
    for (const Value& item : value.is_list() ? value.items() : std::vector{value}) {
        Fields fields(item, {"material", "thickness", "base", "height"}, context.errors);
        bands.push_back(band_of(read_storey(fields), storey, item, context));
    }
    return bands;
}

std::vector<LayerRule> read_rules(Fields& fields, ReadContext& context) {
    const Storey storey = read_storey(fields);
    if (!fields.has("layers")) return {{"*", fields.value().where(), {band_of({}, storey, fields.value(), context)}}};
    if (!fields["layers"].is_mapping())
        throw fields["layers"].error("expected the drawing's layers with their materials, as in {A-WALL: brick}");
    std::vector<LayerRule> rules;
    for (const Node::Entry& entry : fields["layers"].node().entries)
        rules.push_back({entry.key, entry.where, read_bands({*entry.value, entry.key}, storey, context)});
    return rules;
}

// A layer's own name, or else the first pattern that fits it.
const LayerRule* rule_for(const std::vector<LayerRule>& rules, const std::string& layer) {
    auto found = std::ranges::find(rules, lower(layer), [](const LayerRule& rule) { return lower(rule.pattern); });
    if (found == rules.end())
        found = std::ranges::find_if(rules, [&](const LayerRule& rule) {
            return fnmatch(lower(rule.pattern).c_str(), lower(layer).c_str(), FNM_NOESCAPE) == 0;
        });
    return found == rules.end() ? nullptr : &*found;
}

class PlanReader {
public:
    PlanReader(Fields& fields, ReadContext& context)
        : fields_(fields),
          context_(context),
          rules_(read_rules(fields, context)),
          path_(context.path(fields["plan"])),
          file_(Location::in(path_.string())) {}

    std::vector<Object> read() {
        const DxfSurvey drawing = survey_dxf(read_text(), file_);
        layers_ = read_dxf_layers(drawing, file_, context_.scene.warnings,
                                  [&](const std::string& name) { return is_used(name); });
        warn_about_what_is_left_out(drawing);
        check_the_rules();
        const Transform placement = read_placing(fields_, false, unit_of(drawing));
        double thickest = 0.6;
        fields_.optional("thickest_wall", [&](const Value& v) { thickest = v.number(Dimension::length, {0, 10}); });
        for (const LayerRule& rule : rules_) raise(rule, placement, thickest);
        if (slabs_.size() > limits::slabs)
            throw fields_["plan"].error(fmt::format(
                "a plan is limited to {} walls; name only the layers of its walls in 'layers'", limits::slabs));
        join(slabs_);
        std::vector<Object> objects;
        for (const DrawnSlab& slab : slabs_) {
            Object& object = objects.emplace_back(kinds_[slab.source]);
            if (!object.material.thickness && slab.thickness > 0)
                object.material.thickness = std::round(1e3 * slab.thickness) / 1e3;
            object.triangles = slab.triangles();
        }
        return objects;
    }

private:
    bool is_used(const std::string& layer) const {
        const LayerRule* rule = rule_for(rules_, layer);
        return rule != nullptr && !rule->bands.empty();
    }

    void warn(const std::string& message) { context_.scene.warnings.add(fields_["plan"].where(), message); }

    // A drawing from before 2007 is in the code page that it names, which GDAL decodes.
    std::string read_text() {
        std::string bytes = read_bytes(path_, limits::data_file_bytes, fields_["plan"].where());
        context_.files.add(bytes);
        refuse_foreign_format(bytes, file_);
        if (valid_utf8_length(bytes) == bytes.size() || bytes.find('\0') != std::string::npos ||
            bytes.find('\n') == std::string::npos)
            return decode_text(std::move(bytes), file_, context_.scene.warnings);
        std::erase(bytes, '\r');
        return bytes;
    }

    void warn_about_what_is_left_out(const DxfSurvey& drawing) {
        Keys unnamed;
        for (const auto& [name, layer] : layers_) {
            if (rule_for(rules_, name) == nullptr) unnamed.push_back(name);
        }
        if (!unnamed.empty())
            warn(fmt::format(
                "these layers are left out, so waves pass through whatever is on them: {}; give each a material, or "
                "end 'layers' with \"*\": none",
                listed(unnamed, 40)));
        for (const auto& [layer, kinds] : drawing.unread_kinds) {
            if (rule_for(rules_, layer) != nullptr && !is_used(layer)) continue;
            warn(
                fmt::format("layer '{}' has entities that are not lines and are left out ({}); if they are walls, "
                            "explode them in the CAD program",
                            layer, listed({kinds.begin(), kinds.end()})));
        }
        if (!drawing.references.empty())
            warn(fmt::format(
                "the drawing shows others, which are left out: {}; bind them to it, or give each its own 'plan'",
                listed(drawing.references)));
    }

    void check_the_rules() const {
        Keys names;
        for (const auto& [name, layer] : layers_) names.push_back(name);
        if (names.empty()) throw InputError(file_, "the drawing's model has no lines");
        for (const LayerRule& rule : rules_) {
            if (rule.bands.empty() ||
                std::ranges::any_of(names, [&](const std::string& name) { return rule_for(rules_, name) == &rule; }))
                continue;
            throw InputError(rule.where,
                             fmt::format("the drawing has no lines on a layer '{}'; those with lines are {}",
                                         printable(rule.pattern), listed(names, 40)));
        }
        if (std::ranges::none_of(names, [&](const std::string& name) { return is_used(name); }))
            throw fields_["layers"].error("no layer has a material");
    }

    // The unit that a drawing states is often only its template's.
    double unit_of(const DxfSurvey& drawing) {
        if (fields_.has("scale")) return fields_["scale"].positive(Dimension::length, 1e6);
        std::vector<Vec2> ends;
        for (const auto& [name, layer] : layers_) {
            for (const PlanLine& line : layer.lines) ends.insert(ends.end(), line.begin(), line.end());
        }
        const auto [low, high] = bounds_of(ends);
        if (!drawing.unit)
            throw fields_["plan"].error(fmt::format(
                "the drawing states no unit, and is {:.4g} by {:.4g} of its own; give one, as in scale: 1 mm",
                high.x - low.x, high.y - low.y));
        const Vec2 size = *drawing.unit * (high - low);
        if (length(size) < 2 || length(size) > 500)
            warn(
                fmt::format("in the unit that it states, the drawing is {:.4g} m by {:.4g} m, which is odd for a "
                            "floor; give the true unit, as in scale: 1 mm",
                            size.x, size.y));
        return *drawing.unit;
    }

    // Layers under one rule are paired together, since an outline and its hatching often have one each.
    void raise(const LayerRule& rule, const Transform& placement, double thickest) {
        std::vector<PlanLine> lines;
        std::string name;
        for (const auto& [layer_name, layer] : layers_) {
            if (rule_for(rules_, layer_name) != &rule || layer.lines.empty()) continue;
            name = name.empty() ? layer_name : printable(path_.filename().string());
            for (const auto& [a, b] : layer.lines)
                lines.push_back({placement({a.x, a.y, 0}).xy(), placement({b.x, b.y, 0}).xy()});
            if (length(placement.z) * (layer.highest - layer.lowest) > 1)
                warn(
                    fmt::format("layer '{}' is drawn in 3D, but only its outline from above is used; to keep its "
                                "heights, export it as a mesh",
                                layer_name));
        }
        if (!std::ranges::all_of(
                lines, [](const PlanLine& line) { return length(line[0]) + length(line[1]) < 2 * limits::coordinate; }))
            throw fields_["plan"].error(
                fmt::format("the drawing reaches beyond the limit of {:g} m", limits::coordinate));
        const std::vector<PlanWall> walls = walls_of(lines, thickest);
        for (const Band& band : rule.bands) {
            const double bottom = band.bottom + placement.origin.z;
            const double top = band.top + placement.origin.z;
            double single = 0;
            for (const auto& [middle, thickness] : walls) {
                const auto& [a, b] = middle;
                const Convex<Vec3> piece{{a.x, a.y, bottom}, {b.x, b.y, bottom}, {b.x, b.y, top}, {a.x, a.y, top}};
                slabs_.push_back(
                    {Plane::through(piece[0], unit(Vec3{b.y - a.y, a.x - b.x, 0})), {piece}, thickness, kinds_.size()});
                if (thickness == 0) single += length(b - a);
            }
            kinds_.push_back({name, band.material});
            if (single > 0 && !band.material.thickness && band.material.name != "metal")
                context_.scene.warnings.add(band.where, fmt::format("{:.3g} m of '{}' is single lines, which have no "
                                                                    "thickness and so are opaque; give a 'thickness', "
                                                                    "or for walls over {:g} m a larger 'thickest_wall'",
                                                                    single, name, thickest));
        }
    }

    Fields& fields_;
    ReadContext& context_;
    std::vector<LayerRule> rules_;
    std::filesystem::path path_;
    Location file_;
    std::map<std::string, DxfLayer> layers_;
    std::vector<Object> kinds_;  // by a slab's source, without triangles
    std::vector<DrawnSlab> slabs_;
};

}  // namespace

std::vector<Object> read_plan(Fields& fields, ReadContext& context) { return PlanReader(fields, context).read(); }

}  // namespace risray
