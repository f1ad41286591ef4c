#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/sections.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/tiles.hpp"
#include "scene/reading/yaml/editing.hpp"

namespace risray {
namespace {

constexpr std::size_t max_variants = 1000;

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

class StudyReader {
public:
    StudyReader(Node::Pointer root, ReadContext& context) : root_(std::move(root)), context_(context) {}

    Study study;

    void add_profile(const Value& profile) {
        const std::string name = profile_name(profile);
        if (!profile.is_mapping() && name == "none")
            return add({name, {}, [](const Scene&) { return std::pair(std::vector<Tile>{}, std::string("none")); }},
                       profile);
        check_profile_keys(profile, context_);
        const auto tiles = [root = root_, folder = context_.folder, models = context_.models,
                            other = profile](const Scene& scene) {
            if (scene.tiles.empty()) throw other.error("there is no tile to give this profile; add one under 'ris'");
            ReadContext context = ReadContext::resuming(scene, *root, folder, models);
            attempt(context.errors, [&] {
                for (std::size_t i = 0; i < scene.tiles.size(); ++i) {
                    const Value own(*root->find("ris")->value->items[i]->find("profile")->value, "profile");
                    context.scene.tiles.push_back(with_profile(scene.tiles[i], own, other, context));
                }
            });
            context.throw_any_errors();
            return std::pair(std::move(context.scene.tiles), context.files.add(yaml_text(other.node())).text());
        };
        add({name, {}, tiles}, profile);
    }

    void add_variant(const Value& entry) {
        Fields fields(entry, {"name", "set"}, context_.errors);
        Node::Pointer changed = plain_root();
        if (const std::optional<Value> changes = fields.find("set")) {
            if (!changes->is_mapping())
                throw changes->error("expected paths with their new values, as in {ris.panel.size: 0.5}");
            for (const Node::Entry& change : changes->node().entries)
                changed = with_path(*changed, change.key, change.value, change.where);
        }
        add_scene(fields["name"].name(), changed, entry);
    }

    // Every combination of the values.
    void add_sweep(const Value& sweep) {
        if (!sweep.is_mapping() || sweep.node().entries.empty())
            throw sweep.error("expected paths with lists of values, as in {ris.panel.size: [0.2, 0.4]}");
        std::vector<std::pair<std::string, Node::Pointer>> scenes{{"", plain_root()}};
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
        for (const auto& [name, root] : scenes) add_scene(name, root, sweep);
    }

private:
    Node::Pointer plain_root() const { return with_entry(*with_entry(*root_, "study", {}), "placement", {}); }

    void add_scene(const std::string& name, const Node::Pointer& root, const Value& entry) {
        const auto scene = [root, path = *context_.scene.where.file, models = context_.models] {
            return read_document(root, path, models);
        };
        add({name, scene, [](const Scene& own) { return std::pair(own.tiles, std::string()); }}, entry);
    }

    void add(StudyEntry entry, const Value& at) {
        if (std::ranges::count(study.entries, entry.name, &StudyEntry::name) > 0)
            throw at.error("'" + entry.name + "' is listed twice; give one of them another 'name'");
        if (study.entries.size() == max_variants)
            throw at.error(fmt::format("a study is limited to {} variants", max_variants));
        study.entries.push_back(std::move(entry));
    }

    Node::Pointer root_;
    ReadContext& context_;
};

}  // namespace

void read_study(const Value& mapping, ReadContext& context) {
    Fields fields(mapping, {"profiles", "variants", "sweep", "baseline", "threshold"}, context.errors);
    StudyReader reader(context.root, context);
    Study& study = reader.study;
    const std::size_t errors_before = context.errors.lines().size();
    fields.optional("threshold",
                    [&](const Value& v) { study.threshold_dbm = v.number(Dimension::power, {-300, 200}); });
    fields.optional("profiles",
                    [&](const Value& list) { context.each(list, [&](const Value& v) { reader.add_profile(v); }); });
    fields.optional("variants",
                    [&](const Value& list) { context.each(list, [&](const Value& v) { reader.add_variant(v); }); });
    fields.optional("sweep", [&](const Value& v) { reader.add_sweep(v); });
    if (context.errors.lines().size() > errors_before) throw AlreadyReported();

    Keys names;
    for (const StudyEntry& entry : study.entries) names.push_back(entry.name);
    const std::string baseline = fields.has("baseline") ? fields["baseline"].text() : "none";
    const auto found = std::ranges::find(names, baseline);
    if (found != names.end()) study.baseline = found - names.begin();
    if (found == names.end() && fields.has("baseline"))
        throw fields["baseline"].error("no variant has this name; " + suggestion(baseline, names));
    context.scene.study = std::move(study);
}

}  // namespace risray
