#include "scene/reading/land/geojson.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "scene/description/limits.hpp"
#include "scene/reading/gdal/projection.hpp"
#include "scene/reading/text/strings.hpp"
#include "scene/reading/text/text_file.hpp"

namespace risray {
namespace {

using Json = nlohmann::json;

// Null if `object` has no such member, in any letter case.
const Json& member(const Json& object, const std::string& key) {
    static const Json missing;
    for (auto entry = object.begin(); object.is_object() && entry != object.end(); ++entry) {
        if (lower(trim(entry.key())) == key) return *entry;
    }
    return missing;
}

// `part` lies within `text`.
Json parse_json(std::string_view part, const std::string& text, const Location& file) {
    const auto within_limit = [&](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
        if (depth > static_cast<int>(limits::nesting))
            throw InputError(file, fmt::format("nesting is limited to {} levels", limits::nesting));
        return true;
    };
    try {
        return Json::parse(part, within_limit, true, true);
    } catch (const Json::parse_error& error) {
        const std::string_view what = error.what();
        throw InputError(locate(file, text, part.data() - text.data() + error.byte - 1),
                         "this is not valid JSON:" + printable(what.substr(what.find(':') + 1), 160));
    } catch (const Json::out_of_range&) {
        throw InputError(file, "a number is too large");
    }
}

std::vector<std::string_view> documents_in(const std::string& text) {
    if (text.starts_with('\x1E')) return words(text, "\x1E");
    std::vector<std::string_view> lines = words(text, "\n");
    std::erase_if(lines, [](std::string_view line) { return trim(line).empty(); });
    const bool is_a_sequence = lines.size() > 1 && trim(lines[0]).ends_with('}') && trim(lines[1]).starts_with('{');
    return is_a_sequence ? lines : std::vector<std::string_view>{text};
}

std::string system_named(const Json& crs, const Location& file) {
    const Json& properties = member(crs, "properties");
    const Json& name = member(properties, "name");
    std::string code = name.is_string() ? name.get<std::string>() : member(properties, "code").dump();
    if (code.ends_with("CRS84")) return gdal::longitude_and_latitude(file);
    const std::string authority = lower(code).find("esri") != std::string::npos ? "ESRI:" : "EPSG:";
    code.erase(0, code.find_last_not_of("0123456789") + 1);
    try {
        return code.empty() ? "" : gdal::named_system(authority + code, file);
    } catch (const InputError&) {
        return "";
    }
}

}  // namespace

GeoJson check_geojson(const std::string& text, const Location& file) {
    GeoJson result{R"({"type": "FeatureCollection", "features": [)"};
    const auto add = [&](const Json& feature) {
        const bool is_bare = !member(feature, "coordinates").is_null() || !member(feature, "geometries").is_null();
        Json properties = member(feature, "properties").is_object() ? member(feature, "properties") : Json::object();
        if (const Json& id = member(feature, "id"); id.is_string() || id.is_number()) properties.emplace("id", id);
        const Json plain{{"type", "Feature"},
                         {"properties", std::move(properties)},
                         {"geometry", is_bare ? feature : member(feature, "geometry")}};
        result.text +=
            (result.text.ends_with('[') ? "" : ",") + plain.dump(-1, ' ', false, Json::error_handler_t::replace);
    };
    for (const std::string_view document : documents_in(text)) {
        const Json root = parse_json(document, text, file);
        if (!result.coordinate_system && member(root, "crs").is_object())
            result.coordinate_system = system_named(member(root, "crs"), file);
        const Json& features = root.is_array() ? root : member(root, "features");
        if (!features.is_array()) add(root);
        for (auto feature = features.begin(); features.is_array() && feature != features.end(); ++feature)
            add(*feature);
    }
    result.text += "]}";
    return result;
}

}  // namespace risray
