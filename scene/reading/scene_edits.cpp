#include "scene/reading/scene_edits.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scene/description/bearings.hpp"
#include "scene/reading/context.hpp"
#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

using Places = std::map<std::string, Node::Pointer>;

std::vector<Node::Pointer> entries_of(const Node& root, const std::string& section) {
    const Node::Entry* list = root.find(section);
    return list != nullptr ? list->value->items : std::vector<Node::Pointer>{};
}

Node::Pointer with_section(const Node& root, const std::string& section, std::vector<Node::Pointer> entries) {
    if (entries.empty()) return with_entry(root, section, {});
    return with_entry(root, section,
                      std::make_shared<Node>(Node{Node::Kind::list, root.where, {}, std::move(entries)}));
}

std::string name_in(const Node& entry) { return entry.find("name") != nullptr ? entry.find("name")->value->text : ""; }

Places places_of(const Node::Pointer& root) {
    const Node::Pointer named = with_names(root);
    Places places;
    for (const auto& [section, stem] : named_sections) {
        for (const Node::Pointer& entry : entries_of(*named, section)) {
            if (const Node::Entry* position = entry->find("position")) places[name_in(*entry)] = position->value;
        }
    }
    return places;
}

Node::Pointer with_points_for(const Places& lost, const Node::Pointer& node) {
    const Keys pointing{"look_at", "steer", "from", "to"};
    if (node->kind == Node::Kind::scalar) return node;
    Node changed = *node;
    for (Node::Pointer& item : changed.items) item = with_points_for(lost, item);
    for (Node::Entry& entry : changed.entries) {
        const bool is_lost = std::ranges::count(pointing, lower(entry.key)) > 0 && lost.contains(entry.value->text);
        entry.value = is_lost ? lost.at(entry.value->text) : with_points_for(lost, entry.value);
    }
    const bool is_same = changed.items == node->items && std::ranges::equal(changed.entries, node->entries, {},
                                                                            &Node::Entry::value, &Node::Entry::value);
    return is_same ? node : std::make_shared<Node>(std::move(changed));
}

Node::Pointer placed_entry(const Node& request, const Placement& placement, const PlacedDevice& device) {
    const Location& where = request.where;
    const auto number = [&](double value) { return scalar_node(fmt::format("{:.10g}", value + 0.0), where); };
    Node entry{Node::Kind::mapping, where};
    const auto add = [&](const char* key, const Node::Pointer& value) { entry.entries.push_back({key, where, value}); };
    add("name", scalar_node(device.name, where));
    add("position", point_node(device.position, where));
    if (placement.tile) {
        add("normal", point_node(device.normal, where));
        add("size", request.find("size")->value);
        add("profile", placed_profile(request, scalar_node(device.source, where), device.target));
    } else {
        add("power", number(placement.access_point->power_dbm));
        if (const Node::Entry* antenna = request.find("antenna")) {
            const Node::Pointer azimuth = number(azimuth_deg(device.normal));
            add("antenna", placement.faces_from_its_wall ? with_entry(*as_mapping(antenna->value), "azimuth", azimuth)
                                                         : antenna->value);
        }
    }
    return std::make_shared<Node>(std::move(entry));
}

}  // namespace

Node::Pointer as_mapping(const Node::Pointer& value) {
    return value->kind == Node::Kind::mapping ? value : with_entry({Node::Kind::mapping, value->where}, "type", value);
}

Node::Pointer point_node(const Vec3& point, const Location& where) {
    Node list{Node::Kind::list, where};
    for (int axis = 0; axis < 3; ++axis)
        list.items.push_back(scalar_node(fmt::format("{:.12g}", std::round(point[axis] * 1e7) / 1e7 + 0.0), where));
    return std::make_shared<Node>(std::move(list));
}

Node::Pointer with_names(Node::Pointer root) {
    for (const auto& [section, stem] : named_sections) {
        std::vector<Node::Pointer> entries = entries_of(*root, section);
        for (std::size_t i = 0; i < entries.size(); ++i) {
            if (entries[i]->kind == Node::Kind::mapping && entries[i]->find("name") == nullptr)
                entries[i] = with_entry(*entries[i], "name", scalar_node(stem + std::to_string(i + 1), root->where));
        }
        if (!entries.empty()) root = with_section(*root, section, std::move(entries));
    }
    return root;
}

Node::Pointer without_entry(const Node::Pointer& root, const Value& name) {
    return with_changed_entry(*root, name, {"transmitters", "repeaters", "ris", "receivers", "geometry"},
                              [](const Node::Pointer& /*entry*/, const std::string& /*section*/) { return nullptr; });
}

Node::Pointer with_changed_entry(
    const Node& root, const Value& name, const Keys& sections,
    const std::function<Node::Pointer(const Node::Pointer& entry, const std::string& section)>& change) {
    const std::string wanted = name.name();
    Keys names;
    for (const std::string& section : sections) {
        std::vector<Node::Pointer> entries = entries_of(root, section);
        bool is_here = false;
        for (Node::Pointer& entry : entries) {
            is_here |= names.emplace_back(name_in(*entry)) == wanted;
            if (names.back() == wanted) entry = change(entry, section);
        }
        std::erase(entries, nullptr);
        if (is_here) return with_section(root, section, std::move(entries));
    }
    std::erase(names, "");
    throw name.error(fmt::format("nothing under '{}' is named '{}'; {}", fmt::join(sections, "' or '"), wanted,
                                 suggestion(wanted, names)));
}

Node::Pointer with_entries(const Node& root, const std::string& section, const Node::Pointer& entries) {
    std::vector<Node::Pointer> all = entries_of(root, section);
    const std::vector<Node::Pointer> added = entries->kind == Node::Kind::list ? entries->items : std::vector{entries};
    all.insert(all.end(), added.begin(), added.end());
    return with_section(root, section, std::move(all));
}

Node::Pointer with_lost_places(const Node::Pointer& changed, const Node::Pointer& original) {
    Places lost = places_of(original);
    for (const auto& [name, position] : places_of(changed)) lost.erase(name);
    return lost.empty() ? changed : with_points_for(lost, changed);
}

Node::Pointer placed_profile(const Node& placement, const Node::Pointer& from, const Vec3& to) {
    const Node::Entry* given = placement.find("profile");
    const Node::Pointer profile =
        as_mapping(given != nullptr ? given->value : scalar_node("cotangent", placement.where));
    return with_entry(*with_entry(*profile, "from", from), "to", point_node(to, placement.where));
}

Node::Pointer with_placed(const Node::Pointer& root, const Placement& placement,
                          std::span<const PlacedDevice> devices) {
    const Node& request = *root->find("placement")->value;
    Node::Pointer changed = placement.tile ? with_entry(*root, "ris", {}) : root;
    for (const PlacedDevice& device : devices)
        changed =
            with_entries(*changed, placement.tile ? "ris" : "transmitters", placed_entry(request, placement, device));
    if (const Node::Entry* study = root->find("study"); study != nullptr && placement.tile) {
        Node::Pointer kept = study->value;  // its changes were meant for the old tiles
        for (const char* key : {"variants", "sweep", "baseline"}) kept = with_entry(*kept, key, {});
        changed = with_entry(*changed, "study", kept);
    }
    return with_lost_places(changed, root);
}

}  // namespace risray
