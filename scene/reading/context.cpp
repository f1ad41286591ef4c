#include "scene/reading/context.hpp"

#include <fmt/core.h>

#include "scene/description/limits.hpp"
#include "scene/geometry/ground.hpp"
#include "scene/reading/land/places.hpp"
#include "scene/reading/text/formats.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {

ReadContext ReadContext::resuming(const ReadContext& read) {
    ReadContext context;
    context.scene = {.where = read.scene.where,
                     .frequency = read.scene.frequency,
                     .coordinate_system = read.scene.coordinate_system};
    context.root = read.root;
    context.models = read.models;
    context.folder = read.folder;
    context.origin = read.origin;
    context.resumed_ = &read.scene;
    context.ground_ = read.ground_;
    context.places_ = read.places_;
    return context;
}

const Ground& ReadContext::ground() {
    if (!ground_) ground_ = std::make_shared<const Ground>(objects());
    return *ground_;
}

void ReadContext::throw_any_errors() const {
    std::string all;
    for (const std::string& line : errors.lines()) all += (all.empty() ? "" : "\n") + line;
    if (!all.empty()) throw InputError(all);
}

void ReadContext::declare_places(const Node& document) {
    for (const auto& [key, prefix] : named_sections) {
        const Node::Entry* list = document.find(key);
        if (list == nullptr || list->value->kind != Node::Kind::list) continue;
        int number = 0;
        for (const Value& entry : Value(*list->value, key).items()) {
            const std::string fallback = prefix + std::to_string(++number);
            attempt(errors, [&] { declare(entry, fallback); });
        }
    }
}

void ReadContext::declare(const Value& entry, std::string name) {
    const Node::Entry* given = entry.node().find("name");
    std::string& declared = names_[&entry.node()] = name;
    if (given != nullptr) declared = name = Value(*given->value, "name").name();
    declare_place(name, std::nullopt, given != nullptr ? given->value->where : entry.where());
    if (const Node::Entry* position = entry.node().find("position"))
        places_[name].position = read_position({*position->value, "position"}, *this);
}

void ReadContext::declare_place(const std::string& name, const std::optional<Vec3>& position, const Location& where) {
    const auto [place, fresh] = places_.emplace(name, Place{where.line, position});
    if (fresh) return;
    throw InputError(where, fmt::format("the name '{}' is already used on line {}; each device and tile needs its own",
                                        name, place->second.line));
}

const std::string& ReadContext::name_of(const Value& entry) const { return names_.at(&entry.node()); }

Vec3 ReadContext::place(const Value& value) {
    const Vec3 point = value.is_list() || value.is_mapping() ? read_position(value, *this) : place_named(value);
    consulted.add_each(point);
    return point;
}

Vec3 ReadContext::place_named(const Value& value) const {
    const auto found = places_.find(value.text());
    if (found == places_.end()) {
        Keys names;
        for (const auto& entry : places_) names.push_back(entry.first);
        throw value.error(fmt::format("no device or tile is named '{}'; {}", printable(value.text()),
                                      suggestion(value.text(), names)));
    }
    const std::optional<Vec3>& position = found->second.position;
    if (!position && errors.empty())
        throw value.error(fmt::format("'{}' has no single position; give a point", printable(value.text())));
    if (!position) throw AlreadyReported();
    return *position;
}

Vec3 ReadContext::direction_to(const Value& value, const Vec3& from) {
    const Vec3 offset = place(value) - from;
    if (length(offset) < 1e-9) throw value.error("this is its own position, which gives no direction");
    return unit(offset);
}

std::filesystem::path ReadContext::path(const Value& value) {
    return named_files[&value.node()] = resolve_path(folder, value.text());
}

void ReadContext::note_file(std::string_view bytes) {
    const Fingerprint digest = Fingerprint().add(bytes);
    files.add_each(digest);
    consulted.add_each(digest);
}

std::string ReadContext::data_file(const std::filesystem::path& file, const Location& named_at) {
    std::string bytes = read_bytes(file, limits::data_file_bytes, named_at);
    note_file(bytes);
    return bytes;
}

std::string ReadContext::text_file(const std::filesystem::path& file, const Location& named_at) {
    std::string bytes = data_file(file, named_at);
    refuse_foreign_format(bytes, Location::in(file.string()));
    return decode_text(std::move(bytes), Location::in(file.string()), scene.warnings);
}

void ReadContext::each(const Value& list, const std::function<void(const Value&)>& read) {
    for (const Value& item : list.items()) {
        attempt(errors, [&] { read(item); });
    }
}

}  // namespace risray
