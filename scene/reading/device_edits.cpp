#include "scene/reading/device_edits.hpp"

#include <fmt/core.h>

#include "scene/description/bearings.hpp"
#include "scene/reading/scene_edits.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray::edits {
namespace {

// What messages name in place of a file.
Location edit_of(const std::string& name) { return Location::in(fmt::format("the edit of '{}'", printable(name))); }

Node::Pointer number_node(double value, const Location& where) { return scalar_node(fmt::format("{}", value), where); }

template <class Number>
Node::Pointer list_node(const std::vector<Number>& numbers, const Location& where) {
    Node list{Node::Kind::list, where};
    for (const Number number : numbers) list.items.push_back(number_node(number, where));
    return std::make_shared<Node>(std::move(list));
}

Node::Pointer vector_node(const Vec3& v, const Location& where) { return list_node<double>({v.x, v.y, v.z}, where); }

Node::Pointer parsed(const std::string& yaml, const Location& where) {
    Messages errors;
    Node::Pointer node = parse_yaml(yaml, where, errors);
    if (!errors.empty()) throw InputError(errors.lines()[0]);
    return node;
}

Node::Pointer without_keys(Node::Pointer mapping, const Keys& keys) {
    for (const std::string& key : keys) mapping = with_entry(*mapping, key, {});
    return mapping;
}

template <class Change>
SceneFile::Edit changing(const std::string& name, const Keys& sections, Change change) {
    return [=](const Node::Pointer& root) {
        return with_changed_entry(*root, {*scalar_node(name, edit_of(name)), "name"}, sections, change);
    };
}

Node::Pointer with_antenna_towards(const Node& device, const Vec3& direction, const Location& where) {
    const Node::Entry* given = device.find("antenna");
    Node::Pointer antenna = without_keys(as_mapping(given != nullptr ? given->value : scalar_node("isotropic", where)),
                                         {"look_at", "bearing"});
    antenna = with_entry(*antenna, "azimuth", number_node(azimuth_deg(direction), where));
    antenna = with_entry(*antenna, "downtilt", number_node(0 - elevation_deg(direction), where));
    return with_entry(device, "antenna", antenna);
}

}  // namespace

SceneFile::Edit move(const std::string& name, const Vec3& position) {
    return changing(name, {"transmitters", "receivers", "ris", "repeaters"},
                    [=](const Node::Pointer& entry, const std::string& /*section*/) {
                        if (entry->find("position") == nullptr)
                            throw InputError(edit_of(name),
                                             "it stands for many receivers, so it has no position to change");
                        return with_entry(*entry, "position", vector_node(position, edit_of(name)));
                    });
}

SceneFile::Edit turn(const std::string& name, const Vec3& direction) {
    if (!(length(direction) > 0)) throw InputError(edit_of(name), "a direction needs a length");
    return changing(
        name, {"transmitters", "receivers", "ris"}, [=](const Node::Pointer& entry, const std::string& section) {
            return section == "ris"
                       ? with_entry(*without_keys(entry, {"look_at"}), "normal", vector_node(direction, edit_of(name)))
                       : with_antenna_towards(*entry, direction, edit_of(name));
        });
}

SceneFile::Edit set_power(const std::string& name, double dbm) {
    return changing(name, {"transmitters"}, [=](const Node::Pointer& entry, const std::string& /*section*/) {
        return with_entry(*entry, "power", number_node(dbm, edit_of(name)));
    });
}

SceneFile::Edit set_profile(const std::string& name, const std::string& yaml) {
    return changing(name, {"ris"}, [=](const Node::Pointer& entry, const std::string& /*section*/) {
        return with_entry(*entry, "profile", parsed(yaml, edit_of(name)));
    });
}

SceneFile::Edit set_states(const std::string& name, const std::vector<std::vector<int>>& rows) {
    Node layout{Node::Kind::list, edit_of(name)};
    for (const std::vector<int>& row : rows) layout.items.push_back(list_node(row, layout.where));
    return changing(name, {"ris"}, [=](const Node::Pointer& entry, const std::string& /*section*/) {
        const Node::Pointer profile = as_mapping(entry->find("profile")->value);
        if (lower(profile->find("type")->value->text) != "elements")
            throw InputError(layout.where, "only a tile of type 'elements' has states");
        const Keys steering{"from", "to", "incidence", "reflection", "focus", "track", "grid", "control", "codebook"};
        return with_entry(*entry, "profile",
                          with_entry(*without_keys(profile, steering), "layout", std::make_shared<Node>(layout)));
    });
}

SceneFile::Edit add(const std::string& section, const std::string& name, const Vec3& position,
                    const std::string& yaml) {
    const Location where = edit_of(name);
    Node entry = *parsed(yaml.empty() ? "{}" : yaml, where);
    if (entry.kind != Node::Kind::mapping || entry.find("name") != nullptr || entry.find("position") != nullptr)
        throw InputError(where, "expected the keys other than 'name' and 'position', as in {power: 20 dBm}");
    entry.entries.insert(entry.entries.begin(), {{"name", where, scalar_node(name, where)},
                                                 {"position", where, vector_node(position, where)}});
    return [=](const Node::Pointer& root) { return with_entries(*root, section, std::make_shared<Node>(entry)); };
}

SceneFile::Edit remove(const std::string& name) {
    return [=](const Node::Pointer& root) {
        return with_lost_places(without_entry(root, {*scalar_node(name, edit_of(name)), "name"}), root);
    };
}

}  // namespace risray::edits
