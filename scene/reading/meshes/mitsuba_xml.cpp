#include "scene/reading/meshes/mitsuba_xml.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {

MitsubaXml::MitsubaXml(const std::string& text, Location file) : file_(std::move(file)) {
    for (std::size_t at = 0; at != std::string::npos; at = text.find('\n', at + 1)) line_starts_.push_back(at);
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
    if (!parsed)
        throw InputError(locate(file_, text, parsed.offset),
                         fmt::format("this is not valid XML: {}", parsed.description()));
    if (!scene()) throw InputError(file_.at(1), "this is not a Mitsuba scene: it has no <scene>");
    for (const pugi::xml_node node : scene().children("default"))
        defaults_.emplace(node.attribute("name").value(), node.attribute("value").value());
    defaults_.erase("");
    scene().find_node([&](const pugi::xml_node& node) {
        const std::string_view kind = node.name();
        if (kind == "include") throw error(node, "<include> is not followed; import that file from the scene instead");
        if (kind == "alias") ids_.emplace(attribute(node, "as"), with_id(attribute(node, "id")));
        if (kind == "bsdf" || kind == "shape") ids_.emplace(attribute(node, "id"), node);
        return false;
    });
    ids_.erase("");
}

pugi::xml_node MitsubaXml::with_id(const std::string& id) const {
    return ids_.contains(id) ? ids_.at(id) : pugi::xml_node();
}

Location MitsubaXml::where(const pugi::xml_node& node) const {
    const auto offset = static_cast<std::size_t>(std::max<std::ptrdiff_t>(node.offset_debug(), 1));
    const auto next = std::ranges::lower_bound(line_starts_, offset);
    return file_.at(static_cast<int>(next - line_starts_.begin()), static_cast<int>(offset - *(next - 1)) - 1);
}

std::string MitsubaXml::attribute(const pugi::xml_node& node, const char* name) const {
    std::string value;
    for (std::string_view rest = trim(node.attribute(name).value()); !rest.empty();) {
        const auto given = rest[0] != '$' ? defaults_.end() : std::ranges::find_if(defaults_, [&](const auto& entry) {
            return rest.substr(1).starts_with(entry.first);
        });
        value += given != defaults_.end() ? std::string_view(given->second) : rest.substr(0, 1);
        rest.remove_prefix(given != defaults_.end() ? 1 + given->first.size() : 1);
        if (value.size() > 1U << 16U) throw error(node, "a value is limited to 64 KiB");
    }
    return value;
}

std::string MitsubaXml::name_of(const pugi::xml_node& property) const {
    std::string name;
    for (const char c : attribute(property, "name"))
        name += c >= 'A' && c <= 'Z' && !name.empty() ? std::string{'_', c} : std::string{c};
    return lower(name);
}

pugi::xml_node MitsubaXml::property(const pugi::xml_node& node, std::string_view name) const {
    return node.find_child([&](const pugi::xml_node& child) { return name_of(child) == name; });
}

std::vector<double> MitsubaXml::numbers(const pugi::xml_node& node, const char* name,
                                        std::initializer_list<std::size_t> counts) const {
    const std::string text = attribute(node, name);
    std::vector<double> values;
    for (const std::string_view word : words(text, " ,\t\n")) {
        const std::optional<double> value = parse_number(word);
        if (!value) throw error(node, fmt::format("'{}' is not a finite number", printable(word)));
        values.push_back(*value);
    }
    if (std::ranges::count(counts, values.size()) == 0) {
        throw error(node, fmt::format("'{}' needs {} number(s), not '{}'", name, *counts.begin(), printable(text)));
    }
    return values;
}

double MitsubaXml::number(const pugi::xml_node& node, const char* name, double fallback) const {
    return node.attribute(name).empty() ? fallback : numbers(node, name, {1})[0];
}

Vec3 MitsubaXml::vector(const pugi::xml_node& node, double fallback, const char* name) const {
    if (!node.attribute(name))
        return {number(node, "x", fallback), number(node, "y", fallback), number(node, "z", fallback)};
    const std::vector<double> v = numbers(node, name, {3, 1});
    return v.size() == 1 ? Vec3{v[0], v[0], v[0]} : Vec3{v[0], v[1], v[2]};
}

Transform MitsubaXml::transform_step(const pugi::xml_node& node) const {
    const std::string_view kind = node.name();
    if (kind == "translate") return Transform::translation(vector(node, 0));
    if (kind == "scale") return Transform::scaling(vector(node, 1));
    if (kind == "rotate") {
        if (length(vector(node, 0)) == 0) throw error(node, "the rotation has no axis");
        return Transform::rotation(unit(vector(node, 0)), radians(numbers(node, "angle", {1})[0]));
    }
    if (kind == "matrix") {
        const std::vector<double> m = numbers(node, "value", {16, 9});
        if (m.size() == 16 && length(Vec3{m[12], m[13], m[14]}) + std::abs(m[15] - 1) > 1e-5)
            throw error(
                node,
                "the matrix's last row is not 0 0 0 1; write it row by row, with the translation in its last column");
        const std::size_t stride = m.size() == 16 ? 4 : 3;
        const auto column = [&](std::size_t i) { return Vec3{m[i], m[stride + i], m[2 * stride + i]}; };
        return {column(0), column(1), column(2), stride == 4 ? column(3) : Vec3{}};
    }
    if (lower(kind) == "lookat") return look_at(node);
    throw error(node, fmt::format("<{}> is not a transform", printable(kind)));
}

// Without `up`, Mitsuba takes the first vector of the basis of Duff et al., "Building an orthonormal basis, revisited".
Transform MitsubaXml::look_at(const pugi::xml_node& node) const {
    const Vec3 origin = vector(node, 0, "origin");
    const Vec3 forward = unit(vector(node, 0, "target") - origin);
    Vec3 up = vector(node, 0, "up");
    if (length(up) == 0) {
        const double sign = std::copysign(1.0, forward.z);
        up = Vec3{1, 0, 0} - sign * forward.x / (sign + forward.z) * (forward + Vec3{0, 0, sign});
    }
    const Vec3 left = unit(cross(up, forward));
    if (!std::isfinite(length(left))) throw error(node, "'origin', 'target' and 'up' give no orientation");
    return {left, cross(forward, left), forward, origin};
}

Transform MitsubaXml::to_world(const pugi::xml_node& shape) const {
    Transform placed;
    for (const pugi::xml_node step : shape.child("transform").children()) {
        if (step.type() == pugi::node_element) placed = placed.then(transform_step(step));
    }
    return placed;
}

}  // namespace risray
