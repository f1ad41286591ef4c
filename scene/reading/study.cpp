#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/scene_edits.hpp"
#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/tiles.hpp"

namespace risray {
namespace {

constexpr std::size_t max_variants = 1000;
constexpr std::size_t max_floors = 100;

std::string profile_name(const Value& profile) {
    if (!profile.is_mapping()) return lower(profile.name());
    if (const Node::Entry* name = profile.node().find("name")) return Value(*name->value, "name").name();
    std::string name;
    for (const Node::Entry& entry : profile.node().entries) {
        if (entry.value->kind != Node::Kind::scalar) continue;
        name += (name.empty() ? "" : ", ") + (lower(entry.key) == "type" ? "" : entry.key + " ") + entry.value->text;
    }
    return printable(name, 200);
}

Floor read_floor(const Value& entry, ReadContext& context) {
    const auto by_height = [](double height) { return Floor{fmt::format("{:g} m", height), height}; };
    if (!entry.is_mapping()) return by_height(entry.coordinate());
    Fields fields(entry, {"name", "height", "polygon"}, context.errors);
    Floor floor = by_height(fields["height"].coordinate());
    fields.optional("name", [&](const Value& v) { floor.name = v.name(); });
    fields.optional("polygon", [&](const Value& v) { floor.polygon = read_outline(v, context); });
    return floor;
}

std::vector<Floor> read_floors(const Value& list, ReadContext& context) {
    std::vector<Floor> floors;
    if (list.items().size() > max_floors) throw list.error(fmt::format("a study is limited to {} floors", max_floors));
    context.each(list, [&](const Value& entry) {
        Floor floor = read_floor(entry, context);
        if (std::ranges::count(floors, floor.name, &Floor::name) > 0)
            throw entry.error("'" + floor.name + "' is listed twice");
        floors.push_back(std::move(floor));
    });
    return floors;
}

class StudyReader {
public:
    explicit StudyReader(ReadContext& context)
        : context_(context), plain_root_(with_entry(*with_entry(*context.root, "study", {}), "placement", {})) {}

    Study study;

    void add_profile(const Value& profile) { add(profile_name(profile), {{}, checked_profile(profile)}, profile); }

    void add_variant(const Value& entry) {
        Fields fields(entry, {"name", "set", "add", "remove", "profile"}, context_.errors);
        Node::Pointer changed = fields.has("remove") ? with_names(plain_root_) : plain_root_;
        fields.optional("remove", [&](const Value& names) {
            for (const Value& name : names.is_list() ? names.items() : std::vector{names})
                changed = without_entry(changed, name);
        });
        fields.optional("add", [&](const Value& sections) { changed = with_additions(changed, sections); });
        fields.optional("set", [&](const Value& changes) {
            if (!changes.is_mapping())
                throw changes.error("expected paths with their new values, as in {ris.panel.size: 0.5}");
            for (const Node::Entry& change : changes.node().entries)
                changed = with_path(*changed, change.key, change.value, change.where);
        });
        VariantSource source{with_lost_places(changed, plain_root_)};
        fields.optional("profile", [&](const Value& profile) { source.profile = checked_profile(profile); });
        add(fields["name"].name(), source, entry);
    }

    // Every combination of the values.
    void add_sweep(const Value& sweep) {
        if (!sweep.is_mapping() || sweep.node().entries.empty())
            throw sweep.error("expected paths with lists of values, as in {ris.panel.size: [0.2, 0.4]}");
        std::vector<std::pair<std::string, Node::Pointer>> scenes{{"", plain_root_}};
        for (const Node::Entry& axis : sweep.node().entries) {
            const std::vector<Node::Pointer>& values = axis.value->items;
            if (values.empty()) throw Value(*axis.value, axis.key).error("expected a list of values");
            if (scenes.size() * values.size() > max_variants)
                throw sweep.error(fmt::format("a study is limited to {} variants", max_variants));
            decltype(scenes) crossed;
            for (const auto& [name, root] : scenes) {
                for (const Node::Pointer& value : values) {
                    const std::string label =
                        fmt::format("{}{}{} {}", name, name.empty() ? "" : ", ",
                                    axis.key.substr(axis.key.rfind('.') + 1), trim(yaml_text(*value)));
                    crossed.emplace_back(printable(label, 200), with_path(*root, axis.key, value, axis.where));
                }
            }
            scenes = std::move(crossed);
        }
        for (const auto& [name, root] : scenes) add(name, {root}, sweep);
    }

private:
    Node::Pointer checked_profile(const Value& profile) const {
        if (!removes_the_tiles(profile.node())) check_profile_keys(profile, context_);
        return {context_.root, &profile.node()};
    }

    Node::Pointer with_additions(Node::Pointer root, const Value& sections) const {
        Fields(sections, {"transmitters", "repeaters", "ris", "receivers", "geometry"}, context_.errors).finish();
        for (const Node::Entry& section : sections.node().entries)
            root = with_entries(*root, section.key, section.value);
        return root;
    }

    void add(const std::string& name, const VariantSource& source, const Value& at) {
        if (std::ranges::count(study.variants, name) > 0)
            throw at.error("'" + name + "' is listed twice; give one of them another 'name'");
        if (study.variants.size() == max_variants)
            throw at.error(fmt::format("a study is limited to {} variants", max_variants));
        study.variants.push_back(name);
        context_.variants.push_back(source);
    }

    ReadContext& context_;
    Node::Pointer plain_root_;
};

}  // namespace

void read_study(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"profiles", "variants", "sweep", "baseline", "threshold", "floors", "range"},
                  context.errors);
    StudyReader reader(context);
    Study& study = reader.study;
    const std::size_t errors_before = context.errors.lines().size();
    fields.optional("threshold",
                    [&](const Value& v) { study.threshold_dbm = v.number(Dimension::power, {-300, 200}); });
    fields.optional("profiles",
                    [&](const Value& list) { context.each(list, [&](const Value& v) { reader.add_profile(v); }); });
    fields.optional("variants",
                    [&](const Value& list) { context.each(list, [&](const Value& v) { reader.add_variant(v); }); });
    fields.optional("sweep", [&](const Value& v) { reader.add_sweep(v); });
    fields.optional("floors", [&](const Value& v) { study.floors = read_floors(v, context); });
    fields.optional("range", [&](const Value& v) { study.has_range = v.boolean(); });
    if (context.errors.lines().size() > errors_before) throw AlreadyReported();

    const Keys& names = study.variants;
    const std::string baseline = fields.has("baseline") ? fields["baseline"].text() : "none";
    const auto found = std::ranges::find(names, baseline);
    if (found != names.end()) study.baseline = found - names.begin();
    if (found == names.end() && fields.has("baseline"))
        throw fields["baseline"].error("no variant has this name; " + suggestion(baseline, names));
    context.scene.study = std::move(study);
}

}  // namespace risray
