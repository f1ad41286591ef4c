#include "scene/reading/yaml/editing.hpp"

#include <fmt/core.h>
#include <yaml-cpp/emitter.h>

#include <algorithm>

#include "scene/reading/text/strings.hpp"

namespace risray {
namespace {

Node::Pointer with_items(const Node& list, std::string_view path, const Node::Pointer& value, const Location& where) {
    Node changed{Node::Kind::list, list.where};
    std::vector<std::string> names;
    bool found = false;
    for (std::size_t i = 0; i < list.items.size(); ++i) {
        const Node::Entry* name = list.items[i]->find("name");
        names.push_back(name != nullptr ? name->value->text : std::to_string(i));
        const std::array<std::string, 3> labels{names.back(), std::to_string(i), "*"};
        const auto* label =
            std::ranges::find_if(labels, [&](const std::string& l) { return path == l || path.starts_with(l + "."); });
        found |= label != labels.end();
        if (label == labels.end()) {
            changed.items.push_back(list.items[i]);
        } else if (path != *label) {
            changed.items.push_back(with_path(*list.items[i], path.substr(label->size() + 1), value, where));
        } else if (value->kind != Node::Kind::null) {
            changed.items.push_back(value);
        }
    }
    const std::string_view step = path.substr(0, path.find('.'));
    if (!found)
        throw InputError(where,
                         fmt::format("the list has no entry '{}'; {}", printable(step), suggestion(step, names)));
    return std::make_shared<Node>(std::move(changed));
}

int depth_of(const Node& node) {
    int deepest = 0;
    for (const Node::Pointer& item : node.items) deepest = std::max(deepest, depth_of(*item));
    for (const Node::Entry& entry : node.entries) deepest = std::max(deepest, depth_of(*entry.value));
    return node.kind == Node::Kind::mapping ? 100 : deepest + 1;
}

void emit(const Node& node, const std::function<std::string(const Node&)>& text_of, YAML::Emitter& out) {
    if (node.kind == Node::Kind::null) out << YAML::Null;
    if (node.kind == Node::Kind::scalar) out << (text_of ? text_of(node) : node.text);
    if (node.kind == Node::Kind::list) {
        out << (depth_of(node) <= 3 ? YAML::Flow : YAML::Block) << YAML::BeginSeq;
        for (const Node::Pointer& item : node.items) emit(*item, text_of, out);
        out << YAML::EndSeq;
    }
    if (node.kind == Node::Kind::mapping) {
        out << YAML::BeginMap;
        for (const Node::Entry& entry : node.entries)
            emit(*entry.value, text_of, out << YAML::Key << entry.key << YAML::Value);
        out << YAML::EndMap;
    }
}

}  // namespace

Node::Pointer scalar_node(std::string text, const Location& where) {
    return std::make_shared<Node>(Node{Node::Kind::scalar, where, std::move(text)});
}

Node::Pointer with_entry(const Node& mapping, const std::string& key, const Node::Pointer& value) {
    Node changed{Node::Kind::mapping, mapping.where, {}, {}, mapping.entries};
    auto place =
        std::ranges::find(changed.entries, lower(key), [](const Node::Entry& entry) { return lower(entry.key); });
    if (place != changed.entries.end()) place = changed.entries.erase(place);
    if (value && value->kind != Node::Kind::null) changed.entries.insert(place, {key, value->where, value});
    return std::make_shared<Node>(std::move(changed));
}

Node::Pointer with_path(const Node& root, std::string_view path, const Node::Pointer& value, const Location& where) {
    if (root.kind == Node::Kind::list) return with_items(root, path, value, where);
    const std::string key(path.substr(0, path.find('.')));
    if (root.kind == Node::Kind::scalar) {
        throw InputError(where, fmt::format("'{}' is a single value, so it has no '{}'; set it as a whole",
                                            printable(root.text), printable(key)));
    }
    if (key == path) return with_entry(root, key, value);
    if (std::ranges::count(path, '.') > 16) throw InputError(where, "the path is too long");
    const Node::Entry* entry = root.find(key);
    const Node empty{Node::Kind::mapping, where};
    return with_entry(root, key,
                      with_path(entry != nullptr ? *entry->value : empty, path.substr(key.size() + 1), value, where));
}

std::string yaml_text(const Node& root, const std::function<std::string(const Node&)>& text_of) {
    YAML::Emitter out;
    emit(root, text_of, out);
    return std::string(out.c_str()) + "\n";
}

}  // namespace risray
