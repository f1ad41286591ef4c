// C++ values as plain Python objects. Every function needs the GIL.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <nlohmann/json.hpp>

#include "scene/api/workspace.hpp"
#include "scene/output/json.hpp"

namespace risray::python {

namespace nb = nanobind;

/// File names in messages need not be UTF-8.
inline nb::object text(const std::string& bytes) {
    return nb::steal(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

inline nb::list texts(const Messages& messages) {
    nb::list lines;
    for (const std::string& line : messages.lines()) lines.append(text(line));
    return lines;
}

/// Unlike JSON's text, this keeps infinities and NaN apart.
inline nb::object plain(const Json& json) {
    if (json.is_object()) {
        nb::dict entries;
        for (const auto& [key, value] : json.items()) entries[key.c_str()] = plain(value);
        return entries;
    }
    if (json.is_array()) {
        nb::list items;
        for (const Json& item : json) items.append(plain(item));
        return items;
    }
    if (json.is_string()) return text(json.get_ref<const std::string&>());
    if (json.is_boolean()) return nb::bool_(json.get<bool>());
    if (json.is_number_integer()) return nb::int_(json.get<std::int64_t>());
    if (json.is_number()) return nb::float_(json.get<double>());
    return nb::none();
}

/// A NumPy array that takes over `values`, each of which is one or more of `Number`.
template <class Number, class Value>
nb::object array_of(std::vector<Value> values, std::span<const std::size_t> shape) {
    values.reserve(1);  // an empty array still needs an address
    auto* kept = new std::vector<Value>(std::move(values));
    const nb::capsule owner(kept, [](void* pointer) noexcept { delete static_cast<std::vector<Value>*>(pointer); });
    return nb::cast(nb::ndarray<nb::numpy, Number>(kept->data(), shape.size(), shape.data(), owner));
}

inline nb::object plain(const Vec3& vector) { return nb::make_tuple(vector.x, vector.y, vector.z); }

inline nb::object plain(const MountedTile& tile) {
    nb::dict entries;
    entries["name"] = text(tile.name);
    entries["position"] = plain(tile.position);
    entries["axes"] = nb::make_tuple(plain(tile.frame.x), plain(tile.frame.y), plain(tile.frame.z));
    entries["size_m"] = nb::make_tuple(tile.surface->summary().size.y, tile.surface->summary().size.x);
    return entries;
}

inline nb::object plain(CoverageMap map) {
    const std::array shape{map.rows, map.columns};
    nb::dict entries;
    for (auto& [name, layer] : map.layers) entries[name.c_str()] = array_of<float>(std::move(layer), shape);
    entries["cell_class"] = array_of<std::uint8_t>(std::move(map.cell_class), shape);
    entries["corner"] = nb::make_tuple(map.corner.x, map.corner.y);
    entries["cell_m"] = map.cell;
    entries["height_m"] = map.height;
    entries["above_ground"] = map.summary.settings.above_ground;
    if (const std::string& crs = map.summary.settings.coordinate_system; !crs.empty()) entries["crs"] = text(crs);
    entries["warnings"] = texts(map.warnings);
    entries["transmitters"] = plain(Json(map.summary.transmitters));
    return entries;
}

using Vectors = nb::ndarray<const double, nb::shape<-1, 3>, nb::c_contig, nb::device::cpu>;

inline std::vector<Vec3> vectors_of(const Vectors& rows) {
    std::vector<Vec3> vectors;
    for (std::size_t i = 0; i < rows.shape(0); ++i) vectors.push_back({rows(i, 0), rows(i, 1), rows(i, 2)});
    return vectors;
}

// Python has had the warnings from reading the scene already, so its documents go without.
template <class Results>
nb::object document_of(const Results& results) {
    return plain(to_json(results, {}).values());
}

}  // namespace risray::python
